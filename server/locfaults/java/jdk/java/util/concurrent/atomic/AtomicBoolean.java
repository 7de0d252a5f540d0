class AtomicBoolean {
    boolean value;

    AtomicBoolean() {}
    AtomicBoolean(boolean first) { value = first; }

    boolean get() { return value; }
    void set(boolean next) { value = next; }
    String toString() { return String.valueOf(value); }

    boolean getAndSet(boolean next) {
        boolean old = value;
        value = next;
        return old;
    }

    boolean compareAndSet(boolean expected, boolean next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
