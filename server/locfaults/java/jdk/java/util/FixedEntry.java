class FixedEntry<K, V> implements Map.Entry<K, V> {
    K key;
    V value;

    FixedEntry(K key, V value) {
        this.key = key;
        this.value = value;
    }

    public K getKey() { return key; }
    public V getValue() { return value; }
    public V setValue(V other) { throw new UnsupportedOperationException(); }
    public boolean equals(Object other) { return equal(this, other); }
    public int hashCode() { return hash(this); }
    public String toString() { return getKey() + "=" + getValue(); }

    static int hash(Map.Entry<?, ?> entry) {
        return Objects.hashCode(entry.getKey()) ^ Objects.hashCode(entry.getValue());
    }

    static boolean equal(Map.Entry<?, ?> entry, Object other) {
        return other instanceof Map.Entry<?, ?> that
            && Objects.equals(entry.getKey(), that.getKey()) && Objects.equals(entry.getValue(), that.getValue());
    }
}
