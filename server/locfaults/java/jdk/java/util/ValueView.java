final class ValueView<K, V> extends AbstractCollection<V> {
    AbstractMap<K, V> map;

    ValueView(AbstractMap<K, V> map) { this.map = map; }

    public int size() { return map.keys.length; }
    public void clear() { map.clear(); }
    public Iterator<V> iterator() { return new ValueWalk<K, V>(map, map.order()); }
    public void forEach(Consumer<? super V> action) { forEachChecked(action); }
    public boolean contains(Object value) { return map.containsValue(value); }

    int changes() { return map.changes; }
    Object[] items() { return Cells.inOrder(map.values, map.order()); }
    Object[] members() { return map.values; }
}
