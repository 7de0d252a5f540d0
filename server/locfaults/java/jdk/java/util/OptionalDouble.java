final class OptionalDouble {
    /** Null in an empty one. */
    Double value;

    private OptionalDouble(Double value) { this.value = value; }

    static OptionalDouble empty() { return new OptionalDouble(null); }
    static OptionalDouble of(double value) { return new OptionalDouble(value); }

    boolean isPresent() { return value != null; }
    boolean isEmpty() { return value == null; }
    double getAsDouble() { return orElseThrow(); }
    double orElse(double other) { return value != null ? value : other; }
    double orElseGet(DoubleSupplier other) { return value != null ? value : other.getAsDouble(); }

    double orElseThrow() {
        if (value == null) throw new NoSuchElementException("No value present");
        return value;
    }

    <X extends Throwable> double orElseThrow(Supplier<? extends X> exception) throws X {
        if (value == null) throw exception.get();
        return value;
    }

    void ifPresent(DoubleConsumer action) {
        if (value != null) action.accept(value);
    }

    boolean equals(Object other) { return other instanceof OptionalDouble that && Objects.equals(value, that.value); }
    int hashCode() { return Objects.hashCode(value); }
    String toString() { return value == null ? "OptionalDouble.empty" : "OptionalDouble[" + value + "]"; }
}
