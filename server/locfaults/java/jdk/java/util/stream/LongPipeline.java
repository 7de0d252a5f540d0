/** A stream of `long` values, as a stream of their boxes. */
final class LongPipeline implements LongStream {
    final Pipeline<Long> boxes;

    LongPipeline(Pipeline<Long> boxes) { this.boxes = boxes; }

    static Stream<Long> boxesOf(LongStream values) { return values == null ? null : values.boxed(); }

    // Stages

    public Stream<Long> boxed() { return boxes.same(); }
    public LongStream filter(LongPredicate test) { return new LongPipeline(boxes.filter(test::test)); }
    public LongStream peek(LongConsumer action) { return new LongPipeline(boxes.peek(action::accept)); }
    public LongStream limit(long most) { return new LongPipeline(boxes.limit(most)); }
    public LongStream skip(long count) { return new LongPipeline(boxes.skip(count)); }
    public LongStream takeWhile(LongPredicate test) { return new LongPipeline(boxes.takeWhile(test::test)); }
    public LongStream dropWhile(LongPredicate test) { return new LongPipeline(boxes.dropWhile(test::test)); }
    public LongStream distinct() { return boxes.distinct().mapToLong(each -> each); }
    public LongStream sorted() { return new LongPipeline(boxes.sorted()); }
    public LongStream map(LongUnaryOperator function) { return boxes.mapToLong(function::applyAsLong); }
    public <U> Stream<U> mapToObj(LongFunction<? extends U> function) { return boxes.<U>map(function::apply); }
    public IntStream mapToInt(LongToIntFunction function) { return boxes.mapToInt(function::applyAsInt); }
    public DoubleStream mapToDouble(LongToDoubleFunction function) { return boxes.mapToDouble(function::applyAsDouble); }
    public DoubleStream asDoubleStream() { return new DoublePipeline(widened(boxes.<Double>map(each -> (double) each))); }

    public LongStream flatMap(LongFunction<? extends LongStream> function) {
        Objects.requireNonNull(function);
        return new LongPipeline(boxes.<Long>flatMap(each -> boxesOf(function.apply(each))));
    }

    /** A wider type keeps the order. */
    private <W> Pipeline<W> widened(Pipeline<W> wider) {
        wider.isSorted = boxes.isSorted;
        return wider;
    }

    // Results

    public void forEach(LongConsumer action) { boxes.forEach(action::accept); }
    public void forEachOrdered(LongConsumer action) { forEach(action); }
    public boolean allMatch(LongPredicate test) { return boxes.allMatch(test::test); }
    public boolean anyMatch(LongPredicate test) { return boxes.anyMatch(test::test); }
    public boolean noneMatch(LongPredicate test) { return boxes.noneMatch(test::test); }
    public OptionalLong findFirst() { return unboxed(boxes.findFirst()); }
    public OptionalLong findAny() { return findFirst(); }
    public long count() { return boxes.count(); }
    public long reduce(long start, LongBinaryOperator step) { return boxes.reduce(start, step::applyAsLong); }
    public OptionalLong reduce(LongBinaryOperator step) { return unboxed(boxes.reduce(step::applyAsLong)); }
    public OptionalLong min() { return reduce((a, b) -> Math.min(a, b)); }
    public OptionalLong max() { return reduce((a, b) -> Math.max(a, b)); }
    public long sum() { return reduce(0, (a, b) -> a + b); }

    public OptionalDouble average() {
        long[] count = {0};
        long sum = peek(each -> count[0]++).sum();
        return count[0] == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) sum / count[0]);
    }

    public <R> R collect(Supplier<R> start, ObjLongConsumer<R> step, BiConsumer<R, R> combiner) {
        return boxes.<R>collect(start, step::accept, combiner);
    }

    public long[] toArray() {
        List<Long> all = boxes.gathered();
        long[] array = new long[all.size()];
        for (int i = 0; i < array.length; i++) array[i] = all.get(i);
        return array;
    }

    public void close() { boxes.close(); }

    private static OptionalLong unboxed(Optional<Long> found) {
        return found.isPresent() ? OptionalLong.of(found.get()) : OptionalLong.empty();
    }
}
