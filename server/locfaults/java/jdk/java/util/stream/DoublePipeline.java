/** A stream of `double` values, as a stream of their boxes. */
final class DoublePipeline implements DoubleStream {
    final Pipeline<Double> boxes;

    DoublePipeline(Pipeline<Double> boxes) { this.boxes = boxes; }

    static Stream<Double> boxesOf(DoubleStream values) { return values == null ? null : values.boxed(); }

    // Stages

    public Stream<Double> boxed() { return boxes.same(); }
    public DoubleStream filter(DoublePredicate test) { return new DoublePipeline(boxes.filter(test::test)); }
    public DoubleStream peek(DoubleConsumer action) { return new DoublePipeline(boxes.peek(action::accept)); }
    public DoubleStream limit(long most) { return new DoublePipeline(boxes.limit(most)); }
    public DoubleStream skip(long count) { return new DoublePipeline(boxes.skip(count)); }
    public DoubleStream takeWhile(DoublePredicate test) { return new DoublePipeline(boxes.takeWhile(test::test)); }
    public DoubleStream dropWhile(DoublePredicate test) { return new DoublePipeline(boxes.dropWhile(test::test)); }
    public DoubleStream distinct() { return boxes.distinct().mapToDouble(each -> each); }
    public DoubleStream sorted() { return new DoublePipeline(boxes.sorted()); }
    public DoubleStream map(DoubleUnaryOperator function) { return boxes.mapToDouble(function::applyAsDouble); }
    public <U> Stream<U> mapToObj(DoubleFunction<? extends U> function) { return boxes.<U>map(function::apply); }
    public IntStream mapToInt(DoubleToIntFunction function) { return boxes.mapToInt(function::applyAsInt); }
    public LongStream mapToLong(DoubleToLongFunction function) { return boxes.mapToLong(function::applyAsLong); }

    public DoubleStream flatMap(DoubleFunction<? extends DoubleStream> function) {
        Objects.requireNonNull(function);
        return new DoublePipeline(boxes.<Double>flatMap(each -> boxesOf(function.apply(each))));
    }

    // Results

    public void forEach(DoubleConsumer action) { boxes.forEach(action::accept); }
    public void forEachOrdered(DoubleConsumer action) { forEach(action); }
    public boolean allMatch(DoublePredicate test) { return boxes.allMatch(test::test); }
    public boolean anyMatch(DoublePredicate test) { return boxes.anyMatch(test::test); }
    public boolean noneMatch(DoublePredicate test) { return boxes.noneMatch(test::test); }
    public OptionalDouble findFirst() { return unboxed(boxes.findFirst()); }
    public OptionalDouble findAny() { return findFirst(); }
    public long count() { return boxes.count(); }
    public double reduce(double start, DoubleBinaryOperator step) { return boxes.reduce(start, step::applyAsDouble); }
    public OptionalDouble reduce(DoubleBinaryOperator step) { return unboxed(boxes.reduce(step::applyAsDouble)); }
    public OptionalDouble min() { return reduce((a, b) -> Math.min(a, b)); }
    public OptionalDouble max() { return reduce((a, b) -> Math.max(a, b)); }
    public double sum() { return added().total(); }

    public OptionalDouble average() {
        DoubleSum sum = added();
        return sum.count == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum.total() / sum.count);
    }

    private DoubleSum added() {
        DoubleSum sum = new DoubleSum();
        boxes.forEach(each -> sum.add(each));
        return sum;
    }

    public <R> R collect(Supplier<R> start, ObjDoubleConsumer<R> step, BiConsumer<R, R> combiner) {
        return boxes.<R>collect(start, step::accept, combiner);
    }

    public double[] toArray() {
        List<Double> all = boxes.gathered();
        double[] array = new double[all.size()];
        for (int i = 0; i < array.length; i++) array[i] = all.get(i);
        return array;
    }

    public void close() { boxes.close(); }

    private static OptionalDouble unboxed(Optional<Double> found) {
        return found.isPresent() ? OptionalDouble.of(found.get()) : OptionalDouble.empty();
    }
}
