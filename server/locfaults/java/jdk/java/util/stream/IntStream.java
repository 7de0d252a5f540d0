interface IntStream {
    static IntStream empty() { return new IntPipeline(Pipeline.<Integer>indexed(0, i -> null)); }
    static IntStream of(int value) { return new IntPipeline(Pipeline.<Integer>indexed(1, i -> value)); }
    static IntStream of(int... values) { return new IntPipeline(Pipeline.<Integer>indexed(values.length, i -> values[i])); }
    static IntStream generate(IntSupplier next) { return new IntPipeline(Pipeline.<Integer>generated(next::getAsInt)); }
    static IntStream iterate(int seed, IntUnaryOperator next) { return iterate(seed, each -> true, next); }
    static IntStream range(int from, int to) { return from < to ? rangeClosed(from, to - 1) : empty(); }

    static IntStream rangeClosed(int first, int last) {
        Source<Integer> source = sink -> {
            for (int each = first; each < last; each++) if (!sink.accept(each)) return false;
            return first > last || sink.accept(last);
        };
        LongSupplier size = () -> first > last ? 0 : (long) last - first + 1;
        Pipeline<Integer> boxes = new Pipeline<Integer>(source, size);
        boxes.isSorted = true;
        return new IntPipeline(boxes);
    }

    static IntStream iterate(int seed, IntPredicate goesOn, IntUnaryOperator next) {
        return new IntPipeline(Pipeline.<Integer>iterated(seed, goesOn::test, next::applyAsInt));
    }

    static IntStream concat(IntStream first, IntStream second) {
        return new IntPipeline(Pipeline.<Integer>joined(Pipeline.<Integer>of(first.boxed()), Pipeline.<Integer>of(second.boxed())));
    }
}
