final class ReadOnlyEntry<K, V> extends FixedEntry<K, V> {
    Map.Entry<K, V> inner;

    ReadOnlyEntry(Map.Entry<K, V> inner) {
        super(inner.getKey(), null);
        this.inner = inner;
    }

    public V getValue() { return inner.getValue(); }
}
