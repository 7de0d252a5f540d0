interface DoubleStream {
    static DoubleStream empty() { return new DoublePipeline(Pipeline.<Double>indexed(0, i -> null)); }
    static DoubleStream of(double value) { return new DoublePipeline(Pipeline.<Double>indexed(1, i -> value)); }
    static DoubleStream of(double... values) { return new DoublePipeline(Pipeline.<Double>indexed(values.length, i -> values[i])); }
    static DoubleStream generate(DoubleSupplier next) { return new DoublePipeline(Pipeline.<Double>generated(next::getAsDouble)); }
    static DoubleStream iterate(double seed, DoubleUnaryOperator next) { return iterate(seed, each -> true, next); }

    static DoubleStream iterate(double seed, DoublePredicate goesOn, DoubleUnaryOperator next) {
        return new DoublePipeline(Pipeline.<Double>iterated(seed, goesOn::test, next::applyAsDouble));
    }

    static DoubleStream concat(DoubleStream first, DoubleStream second) {
        return new DoublePipeline(Pipeline.<Double>joined(Pipeline.<Double>of(first.boxed()), Pipeline.<Double>of(second.boxed())));
    }
}
