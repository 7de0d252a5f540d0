final class KeyView<K, V> extends AbstractSet<K> {
    AbstractMap<K, V> map;

    KeyView(AbstractMap<K, V> map) { this.map = map; }

    public int size() { return map.keys.length; }
    public void clear() { map.clear(); }
    public Iterator<K> iterator() { return new KeyWalk<K, V>(map, map.order()); }
    public void forEach(Consumer<? super K> action) { forEachChecked(action); }
    public boolean contains(Object key) { return map.find(key) >= 0; }

    public boolean remove(Object key) {
        int at = map.find(key);
        if (at >= 0) map.delete(at);
        return at >= 0;
    }

    int changes() { return map.changes; }
    Object[] items() { return Cells.inOrder(map.keys, map.order()); }
    Object[] members() { return map.keys; }
}
