/** A stream of `int` values, as a stream of their boxes. */
final class IntPipeline implements IntStream {
    final Pipeline<Integer> boxes;

    IntPipeline(Pipeline<Integer> boxes) { this.boxes = boxes; }

    static Stream<Integer> boxesOf(IntStream values) { return values == null ? null : values.boxed(); }

    // Stages

    public Stream<Integer> boxed() { return boxes.same(); }
    public IntStream filter(IntPredicate test) { return new IntPipeline(boxes.filter(test::test)); }
    public IntStream peek(IntConsumer action) { return new IntPipeline(boxes.peek(action::accept)); }
    public IntStream limit(long most) { return new IntPipeline(boxes.limit(most)); }
    public IntStream skip(long count) { return new IntPipeline(boxes.skip(count)); }
    public IntStream takeWhile(IntPredicate test) { return new IntPipeline(boxes.takeWhile(test::test)); }
    public IntStream dropWhile(IntPredicate test) { return new IntPipeline(boxes.dropWhile(test::test)); }
    public IntStream distinct() { return boxes.distinct().mapToInt(each -> each); }
    public IntStream sorted() { return new IntPipeline(boxes.sorted()); }
    public IntStream map(IntUnaryOperator function) { return boxes.mapToInt(function::applyAsInt); }
    public <U> Stream<U> mapToObj(IntFunction<? extends U> function) { return boxes.<U>map(function::apply); }
    public LongStream mapToLong(IntToLongFunction function) { return boxes.mapToLong(function::applyAsLong); }
    public DoubleStream mapToDouble(IntToDoubleFunction function) { return boxes.mapToDouble(function::applyAsDouble); }
    public LongStream asLongStream() { return new LongPipeline(widened(boxes.<Long>map(each -> (long) each))); }
    public DoubleStream asDoubleStream() { return new DoublePipeline(widened(boxes.<Double>map(each -> (double) each))); }

    public IntStream flatMap(IntFunction<? extends IntStream> function) {
        Objects.requireNonNull(function);
        return new IntPipeline(boxes.<Integer>flatMap(each -> boxesOf(function.apply(each))));
    }

    /** A wider type keeps the order. */
    private <W> Pipeline<W> widened(Pipeline<W> wider) {
        wider.isSorted = boxes.isSorted;
        return wider;
    }

    // Results

    public void forEach(IntConsumer action) { boxes.forEach(action::accept); }
    public void forEachOrdered(IntConsumer action) { forEach(action); }
    public boolean allMatch(IntPredicate test) { return boxes.allMatch(test::test); }
    public boolean anyMatch(IntPredicate test) { return boxes.anyMatch(test::test); }
    public boolean noneMatch(IntPredicate test) { return boxes.noneMatch(test::test); }
    public OptionalInt findFirst() { return unboxed(boxes.findFirst()); }
    public OptionalInt findAny() { return findFirst(); }
    public long count() { return boxes.count(); }
    public int reduce(int start, IntBinaryOperator step) { return boxes.reduce(start, step::applyAsInt); }
    public OptionalInt reduce(IntBinaryOperator step) { return unboxed(boxes.reduce(step::applyAsInt)); }
    public OptionalInt min() { return reduce((a, b) -> Math.min(a, b)); }
    public OptionalInt max() { return reduce((a, b) -> Math.max(a, b)); }
    public int sum() { return reduce(0, (a, b) -> a + b); }

    public OptionalDouble average() {
        IntSummaryStatistics summary = summaryStatistics();
        return summary.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(summary.getAverage());
    }

    public IntSummaryStatistics summaryStatistics() {
        IntSummaryStatistics summary = new IntSummaryStatistics();
        boxes.forEach(each -> summary.accept(each));
        return summary;
    }

    public <R> R collect(Supplier<R> start, ObjIntConsumer<R> step, BiConsumer<R, R> combiner) {
        return boxes.<R>collect(start, step::accept, combiner);
    }

    public int[] toArray() {
        List<Integer> all = boxes.gathered();
        int[] array = new int[all.size()];
        for (int i = 0; i < array.length; i++) array[i] = all.get(i);
        return array;
    }

    public void close() { boxes.close(); }

    private static OptionalInt unboxed(Optional<Integer> found) {
        return found.isPresent() ? OptionalInt.of(found.get()) : OptionalInt.empty();
    }
}
