/** A collector for a sequential stream, which never combines two containers. */
final class Collecting<T, A, R> implements Collector<T, A, R> {
    final Supplier<A> start;
    final BiConsumer<A, T> step;
    final Function<A, R> finish;

    Collecting(Supplier<A> start, BiConsumer<A, T> step, Function<A, R> finish) {
        this.start = start;
        this.step = step;
        this.finish = finish;
    }

    /** Its container is its result. */
    static <T, A> Collecting<T, A, A> into(Supplier<A> start, BiConsumer<A, T> step) {
        return new Collecting<T, A, A>(start, step, container -> container);
    }

    static <T, A, R> Collecting<T, A, R> of(Collector<T, A, R> collector) {
        if (!(Objects.requireNonNull(collector) instanceof Collecting)) collectorOfAnotherClass();
        return (Collecting<T, A, R>) collector;
    }

    private static void collectorOfAnotherClass();
}
