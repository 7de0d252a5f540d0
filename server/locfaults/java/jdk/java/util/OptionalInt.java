final class OptionalInt {
    /** Null in an empty one. */
    Integer value;

    private OptionalInt(Integer value) { this.value = value; }

    static OptionalInt empty() { return new OptionalInt(null); }
    static OptionalInt of(int value) { return new OptionalInt(value); }

    boolean isPresent() { return value != null; }
    boolean isEmpty() { return value == null; }
    int getAsInt() { return orElseThrow(); }
    int orElse(int other) { return value != null ? value : other; }
    int orElseGet(IntSupplier other) { return value != null ? value : other.getAsInt(); }

    int orElseThrow() {
        if (value == null) throw new NoSuchElementException("No value present");
        return value;
    }

    <X extends Throwable> int orElseThrow(Supplier<? extends X> exception) throws X {
        if (value == null) throw exception.get();
        return value;
    }

    void ifPresent(IntConsumer action) {
        if (value != null) action.accept(value);
    }

    boolean equals(Object other) { return other instanceof OptionalInt that && Objects.equals(value, that.value); }
    int hashCode() { return Objects.hashCode(value); }
    String toString() { return value == null ? "OptionalInt.empty" : "OptionalInt[" + value + "]"; }
}
