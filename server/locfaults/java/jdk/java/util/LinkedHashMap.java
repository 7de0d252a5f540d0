class LinkedHashMap<K, V> extends HashMap<K, V> {
    boolean isInAccessOrder;

    LinkedHashMap() {}
    LinkedHashMap(int capacity) { super(capacity); }

    /** Unlike `putAll`, it does not ask `removeEldestEntry`. */
    LinkedHashMap(Map<? extends K, ? extends V> other) {
        for (Object each : other.entrySet().toArray()) {
            Map.Entry<K, V> entry = (Map.Entry<K, V>) each;
            int at = find(entry.getKey());
            if (at >= 0) store(at, entry.getValue());
            else super.insert(-1 - at, entry.getKey(), entry.getValue());
        }
    }

    LinkedHashMap(int capacity, float loadFactor, boolean isInAccessOrder) {
        super(capacity);
        if (!(loadFactor > 0)) throw new IllegalArgumentException();
        this.isInAccessOrder = isInAccessOrder;
    }

    boolean removeEldestEntry(Map.Entry<K, V> eldest) { return false; }

    /*@ helper @*/ int[] order() { return null; }
    /*@ helper @*/ void insertComputed(int at, K key, V value) { insert(at, key, value); }

    /*@ helper @*/ void insert(int at, K key, V value) {
        super.insert(at, key, value);
        if (removeEldestEntry(new LiveEntry<K, V>(this, 0))) delete(0);
    }

    /*@ helper @*/ V use(int at) {
        V value = values[at];
        int last = keys.length - 1;
        if (isInAccessOrder && at < last) {
            K[] moved = Cells.with(Cells.without(keys, at), last, keys[at]);
            replaceArrays(moved, Cells.with(Cells.without(values, at), last, value));
        }
        return value;
    }
}
