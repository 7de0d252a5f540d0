final class EntryView<K, V> extends AbstractSet<Map.Entry<K, V>> {
    AbstractMap<K, V> map;

    EntryView(AbstractMap<K, V> map) { this.map = map; }

    public int size() { return map.keys.length; }
    public void clear() { map.clear(); }
    public Iterator<Map.Entry<K, V>> iterator() { return new EntryWalk<K, V>(map, map.order()); }
    public void forEach(Consumer<? super Map.Entry<K, V>> action) { forEachChecked(action); }
    public boolean contains(Object entry) { return indexOf(entry) >= 0; }

    public boolean remove(Object entry) {
        int at = indexOf(entry);
        if (at >= 0) map.delete(at);
        return at >= 0;
    }

    int changes() { return map.changes; }
    Object[] items() { return Cells.inOrder(members(), map.order()); }

    Object[] members() {
        Object[] entries = new Object[map.keys.length];
        for (int i = 0; i < entries.length; i++) entries[i] = new LiveEntry<K, V>(map, i);
        return entries;
    }

    private int indexOf(Object wanted) {
        if (!(wanted instanceof Map.Entry<?, ?> entry)) return -1;
        int at = map.find(entry.getKey());
        return at >= 0 && Objects.equals(map.values[at], entry.getValue()) ? at : -1;
    }
}
