interface Stream<T> {
    static <T> Stream<T> empty() { return Pipeline.<T>indexed(0, i -> null); }
    static <T> Stream<T> of(T element) { return Pipeline.<T>indexed(1, i -> element); }
    static <T> Stream<T> of(T... elements) { return Pipeline.<T>indexed(elements.length, i -> elements[i]); }
    static <T> Stream<T> ofNullable(T element) { return Pipeline.<T>indexed(element == null ? 0 : 1, i -> element); }
    static <T> Stream<T> generate(Supplier<? extends T> next) { return Pipeline.<T>generated(Objects.requireNonNull(next)); }
    static <T> Stream<T> iterate(T seed, UnaryOperator<T> next) { return Stream.<T>iterate(seed, each -> true, next); }

    static <T> Stream<T> iterate(T seed, Predicate<? super T> goesOn, UnaryOperator<T> next) {
        return Pipeline.<T>iterated(seed, Objects.requireNonNull(goesOn), Objects.requireNonNull(next));
    }

    static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        return Pipeline.<T>joined(Pipeline.<T>of(first), Pipeline.<T>of(second));
    }
}
