class AtomicLong {
    long value;

    AtomicLong() {}
    AtomicLong(long first) { value = first; }

    long get() { return value; }
    void set(long next) { value = next; }
    long incrementAndGet() { return ++value; }
    long decrementAndGet() { return --value; }
    long addAndGet(long more) { return value += more; }
    long getAndIncrement() { return value++; }
    long getAndDecrement() { return value--; }
    long getAndAdd(long more) { return getAndSet(value + more); }
    int intValue() { return (int) value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    String toString() { return String.valueOf(value); }

    long getAndSet(long next) {
        long old = value;
        value = next;
        return old;
    }

    boolean compareAndSet(long expected, long next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
