class AtomicInteger {
    int value;

    AtomicInteger() {}
    AtomicInteger(int first) { value = first; }

    int get() { return value; }
    void set(int next) { value = next; }
    int incrementAndGet() { return ++value; }
    int decrementAndGet() { return --value; }
    int addAndGet(int more) { return value += more; }
    int getAndIncrement() { return value++; }
    int getAndDecrement() { return value--; }
    int getAndAdd(int more) { return getAndSet(value + more); }
    int intValue() { return value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    String toString() { return String.valueOf(value); }

    int getAndSet(int next) {
        int old = value;
        value = next;
        return old;
    }

    boolean compareAndSet(int expected, int next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
