/** The order of its keys is not analyzed, so it has no views. */
class ConcurrentHashMap<K, V> {
    ConcurrentHashMap() { this(0); }

    ConcurrentHashMap(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException();
        base().replaceArrays(Cells.none(), Cells.none());
    }

    int size() { return base().keys.length; }
    boolean isEmpty() { return base().keys.length == 0; }
    boolean containsKey(Object key) { return indexOf(key) >= 0; }
    boolean containsValue(Object value) { return Cells.indexOf(base().values, Objects.requireNonNull(value)) >= 0; }
    V get(Object key) { return getOrDefault(key, null); }
    V getOrDefault(Object key, V fallback) { return containsKey(key) ? base().values[indexOf(key)] : fallback; }
    V put(K key, V value) { return base().putAt(indexOf(key), key, Objects.requireNonNull(value)); }
    V putIfAbsent(K key, V value) { return value != null && containsKey(key) ? get(key) : put(key, value); }
    V remove(Object key) { return containsKey(key) ? base().delete(indexOf(key)) : null; }
    void clear() { base().replaceArrays(Cells.none(), Cells.none()); }

    /** The helpers of `AbstractMap` are not inherited from another package. */
    private AbstractMap<K, V> base() { return this; }

    private int indexOf(Object key) { return Hashing.find(base().keys, Objects.requireNonNull(key)); }
    private boolean isWellFormed() { return size() == base().values.length && Hashing.areDistinct(base().keys); }
}
