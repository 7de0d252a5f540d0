/** The entries of a `ReadOnlyMap`, which refuse `setValue`. */
final class ReadOnlyEntries<K, V> extends ReadOnlySet<Map.Entry<K, V>> {
    ReadOnlyEntries(Set<Map.Entry<K, V>> entries) { super(entries, false); }

    public Iterator<Map.Entry<K, V>> iterator() { return new ReadOnlyEntryIterator<K, V>(inner.iterator()); }
    public void forEach(Consumer<? super Map.Entry<K, V>> action) { iterator().forEachRemaining(action); }

    Object[] items() { return fixed(inner.toArray()); }
    Object[] members() { return fixed(Cells.copyOf(Cells.members(inner))); }

    private static Object[] fixed(Object[] entries) {
        for (int i = 0; i < entries.length; i++) entries[i] = new ReadOnlyEntry<Object, Object>((Map.Entry) entries[i]);
        return entries;
    }
}
