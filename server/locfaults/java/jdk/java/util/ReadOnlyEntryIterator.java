final class ReadOnlyEntryIterator<K, V> extends ReadOnlyIterator<Map.Entry<K, V>> {
    ReadOnlyEntryIterator(Iterator<? extends Map.Entry<K, V>> inner) { super(inner); }

    public Map.Entry<K, V> next() { return new ReadOnlyEntry<K, V>(inner.next()); }
}
