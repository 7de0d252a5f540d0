class SimpleImmutableEntry<K, V> {
    K key;
    V value;

    SimpleImmutableEntry(Map.Entry<? extends K, ? extends V> other) { this(other.getKey(), other.getValue()); }

    SimpleImmutableEntry(K key, V value) {
        this.key = key;
        this.value = value;
    }

    K getKey() { return key; }
    V getValue() { return value; }
    int hashCode() { return FixedEntry.hash(this); }
    String toString() { return key + "=" + value; }
    /*@ pure @*/ boolean equals(Object other) { return FixedEntry.equal(this, other); }
    V setValue(V other) { throw new UnsupportedOperationException(); }
}
