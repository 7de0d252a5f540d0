class SimpleEntry<K, V> {
    K key;
    V value;

    SimpleEntry(Map.Entry<? extends K, ? extends V> other) { this(other.getKey(), other.getValue()); }

    SimpleEntry(K key, V value) {
        this.key = key;
        this.value = value;
    }

    K getKey() { return key; }
    V getValue() { return value; }
    int hashCode() { return FixedEntry.hash(this); }
    String toString() { return key + "=" + value; }
    /*@ pure @*/ boolean equals(Object other) { return FixedEntry.equal(this, other); }

    V setValue(V other) {
        V old = value;
        value = other;
        return old;
    }
}
