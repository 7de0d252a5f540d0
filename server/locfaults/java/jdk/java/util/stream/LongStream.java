interface LongStream {
    static LongStream empty() { return new LongPipeline(Pipeline.<Long>indexed(0, i -> null)); }
    static LongStream of(long value) { return new LongPipeline(Pipeline.<Long>indexed(1, i -> value)); }
    static LongStream of(long... values) { return new LongPipeline(Pipeline.<Long>indexed(values.length, i -> values[i])); }
    static LongStream generate(LongSupplier next) { return new LongPipeline(Pipeline.<Long>generated(next::getAsLong)); }
    static LongStream iterate(long seed, LongUnaryOperator next) { return iterate(seed, each -> true, next); }
    static LongStream range(long from, long to) { return from < to ? rangeClosed(from, to - 1) : empty(); }

    static LongStream rangeClosed(long first, long last) {
        Source<Long> source = sink -> {
            for (long each = first; each < last; each++) if (!sink.accept(each)) return false;
            return first > last || sink.accept(last);
        };
        LongSupplier size = () -> {
            if (first <= last && last - first + 1 <= 0) rangeLongerThanLong();
            return first > last ? 0 : last - first + 1;
        };
        Pipeline<Long> boxes = new Pipeline<Long>(source, size);
        boxes.isSorted = true;
        return new LongPipeline(boxes);
    }

    static LongStream iterate(long seed, LongPredicate goesOn, LongUnaryOperator next) {
        return new LongPipeline(Pipeline.<Long>iterated(seed, goesOn::test, next::applyAsLong));
    }

    static LongStream concat(LongStream first, LongStream second) {
        return new LongPipeline(Pipeline.<Long>joined(Pipeline.<Long>of(first.boxed()), Pipeline.<Long>of(second.boxed())));
    }

    private static void rangeLongerThanLong();
}
