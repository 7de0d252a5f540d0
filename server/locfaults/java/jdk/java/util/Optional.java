final class Optional<T> {
    /** Null in an empty one. */
    T value;

    private Optional(T value) { this.value = value; }

    static <T> Optional<T> empty() { return new Optional<T>(null); }
    static <T> Optional<T> of(T value) { return new Optional<T>(Objects.requireNonNull(value)); }
    static <T> Optional<T> ofNullable(T value) { return new Optional<T>(value); }

    boolean isPresent() { return value != null; }
    boolean isEmpty() { return value == null; }
    T get() { return orElseThrow(); }
    T orElse(T other) { return value != null ? value : other; }
    T orElseGet(Supplier<? extends T> other) { return value != null ? value : other.get(); }

    T orElseThrow() {
        if (value == null) throw new NoSuchElementException("No value present");
        return value;
    }

    <X extends Throwable> T orElseThrow(Supplier<? extends X> exception) throws X {
        if (value == null) throw exception.get();
        return value;
    }

    void ifPresent(Consumer<? super T> action) {
        if (value != null) action.accept(value);
    }

    void ifPresentOrElse(Consumer<? super T> action, Runnable otherwise) {
        if (value != null) action.accept(value);
        else otherwise.run();
    }

    Optional<T> filter(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return value == null || test.test(value) ? this : new Optional<T>(null);
    }

    <U> Optional<U> map(Function<? super T, ? extends U> function) {
        Objects.requireNonNull(function);
        return new Optional<U>(value == null ? null : function.apply(value));
    }

    <U> Optional<U> flatMap(Function<? super T, ? extends Optional<? extends U>> function) {
        Objects.requireNonNull(function);
        return value == null ? new Optional<U>(null) : Objects.requireNonNull((Optional<U>) function.apply(value));
    }

    Optional<T> or(Supplier<? extends Optional<? extends T>> other) {
        Objects.requireNonNull(other);
        return value != null ? this : Objects.requireNonNull((Optional<T>) other.get());
    }

    Stream<T> stream() { return Stream.ofNullable(value); }

    boolean equals(Object other) {
        return this == other || other instanceof Optional<?> that && Objects.equals(value, that.value);
    }

    int hashCode() { return Objects.hashCode(value); }
    String toString() { return value == null ? "Optional.empty" : "Optional[" + value + "]"; }
}
