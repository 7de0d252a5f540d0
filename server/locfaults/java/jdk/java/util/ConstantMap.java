/** The result of `emptyMap` and `singletonMap`, which allows a few calls if they change nothing. */
final class ConstantMap<K, V> extends ReadOnlyMap<K, V> {
    ConstantMap(Map<K, V> inner) { super(inner, false); }

    public Set<K> keySet() { return new ConstantSet<K>(Cells.copyOf(Cells.keys(inner))); }
    public Collection<V> values() { return new ConstantSet<V>(Cells.copyOf(Cells.members(inner.values()))); }
    public Set<Map.Entry<K, V>> entrySet() { return new ConstantSet<>(Cells.copyOf(Cells.members(super.entrySet()))); }
    public V remove(Object key) { return containsKey(key) ? refuse() : null; }

    public void clear() {
        if (!isEmpty()) refuse();
    }

    public void putAll(Map<? extends K, ? extends V> other) {
        if (!other.isEmpty()) refuse();
    }

    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) { clear(); }
}
