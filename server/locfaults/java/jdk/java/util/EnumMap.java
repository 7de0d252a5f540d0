class EnumMap<K extends Enum<K>, V> extends AbstractMap<K, V> {
    private EnumMap() {
        keys = Cells.none();
        values = Cells.none();
    }

    EnumMap(Class<K> type) {
        this();
        Objects.requireNonNull(type);
    }

    EnumMap(EnumMap<K, ? extends V> other) { this((Map<K, ? extends V>) other); }

    EnumMap(Map<K, ? extends V> other) {
        this();
        if (other.isEmpty() && !(other instanceof EnumMap)) throw new IllegalArgumentException();
        putAll(other);
    }

    int size() { return held().length; }
    boolean containsValue(Object value) { return Cells.indexOf(values, value) >= 0; }
    Set<K> keySet() { return new KeyView<K, V>(this); }
    Collection<V> values() { return new ValueView<K, V>(this); }
    Set<Map.Entry<K, V>> entrySet() { return new EntryView<K, V>(this); }
    V put(K key, V value) { return putAt(find(Objects.requireNonNull(key)), key, value); }
    void clear() { replaceArrays(Cells.none(), Cells.none()); }

    /*@ helper @*/ int find(Object key) { return Ordinals.find(keys, key); }
    /*@ helper @*/ int[] order() { return Ordinals.order(keys); }

    /** `keys` is no `Enum[]`, and would be cast to one wherever it is used as more than an `Object[]`. */
    private Object[] held() { return keys; }

    private boolean isWellFormed() { return size() == values.length && Ordinals.areDistinct(keys); }
}
