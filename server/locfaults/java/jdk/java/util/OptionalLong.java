final class OptionalLong {
    /** Null in an empty one. */
    Long value;

    private OptionalLong(Long value) { this.value = value; }

    static OptionalLong empty() { return new OptionalLong(null); }
    static OptionalLong of(long value) { return new OptionalLong(value); }

    boolean isPresent() { return value != null; }
    boolean isEmpty() { return value == null; }
    long getAsLong() { return orElseThrow(); }
    long orElse(long other) { return value != null ? value : other; }
    long orElseGet(LongSupplier other) { return value != null ? value : other.getAsLong(); }

    long orElseThrow() {
        if (value == null) throw new NoSuchElementException("No value present");
        return value;
    }

    <X extends Throwable> long orElseThrow(Supplier<? extends X> exception) throws X {
        if (value == null) throw exception.get();
        return value;
    }

    void ifPresent(LongConsumer action) {
        if (value != null) action.accept(value);
    }

    boolean equals(Object other) { return other instanceof OptionalLong that && Objects.equals(value, that.value); }
    int hashCode() { return Objects.hashCode(value); }
    String toString() { return value == null ? "OptionalLong.empty" : "OptionalLong[" + value + "]"; }
}
