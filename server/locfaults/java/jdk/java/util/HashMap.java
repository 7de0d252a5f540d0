class HashMap<K, V> extends AbstractMap<K, V> {
    /** With the size, these three say how large the JVM's table is: see `Hashing.order`. */
    int buckets;
    int largestSize;
    /** `put` enlarges the table as it adds a key, but `merge` and its kin leave that to the next call. */
    boolean growsLate;

    HashMap() {
        keys = Cells.none();
        values = Cells.none();
    }

    HashMap(int capacity) {
        this();
        buckets = Hashing.buckets(capacity);
    }

    HashMap(Map<? extends K, ? extends V> other) {
        this();
        putEntries(other);
    }

    int size() { return keys.length; }
    boolean containsValue(Object value) { return Cells.indexOf(values, value) >= 0; }
    Set<K> keySet() { return new KeyView<K, V>(this); }
    Collection<V> values() { return new ValueView<K, V>(this); }
    Set<Map.Entry<K, V>> entrySet() { return new EntryView<K, V>(this); }
    V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> f) { return merged(key, value, f); }
    V compute(K key, BiFunction<? super K, ? super V, ? extends V> f) { return computed(key, f); }
    V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> f) { return computedIfPresent(key, f); }
    V computeIfAbsent(K key, Function<? super K, ? extends V> f) { return computedIfAbsent(key, f); }
    V put(K key, V value) { return putAt(find(key), key, value); }
    void putAll(Map<? extends K, ? extends V> other) { putEntries(other); }

    V getOrDefault(Object key, V fallback) {
        int at = find(key);
        return at < 0 ? fallback : use(at);
    }

    void clear() {
        noteLoad();
        replaceArrays(Cells.none(), Cells.none());
    }

    // Unlike the defaults of `Map`, these call no `get` or `put` of a subclass, and a mismatch counts as no access.

    V putIfAbsent(K key, V value) {
        int at = find(key);
        return at >= 0 && values[at] != null ? use(at) : putAt(at, key, value);
    }

    V replace(K key, V value) {
        int at = find(key);
        return at < 0 ? null : putAt(at, key, value);
    }

    boolean replace(K key, V expected, V value) {
        int at = find(key);
        boolean matches = at >= 0 && Objects.equals(values[at], expected);
        if (matches) putAt(at, key, value);
        return matches;
    }

    boolean remove(Object key, Object expected) {
        int at = find(key);
        boolean matches = at >= 0 && Objects.equals(expected, values[at]);
        if (matches) delete(at);
        return matches;
    }

    /** A table that has never been used gets just the size that these entries need. */
    private void putEntries(Map<? extends K, ? extends V> other) {
        int wanted = other.size() + other.size() / 3 + 1;
        if (wanted > 1 && load() == 0 && !growsLate && wanted > buckets) buckets = Hashing.buckets(wanted);
        for (Object each : other.entrySet().toArray()) {
            Map.Entry<K, V> entry = (Map.Entry<K, V>) each;
            K key = entry.getKey();
            putAt(find(key), key, entry.getValue());
        }
    }

    /*@ helper @*/ int find(Object key) { return Hashing.find(keys, key); }
    /*@ helper @*/ int[] order() { return Hashing.order(keys, buckets, load()); }

    /*@ helper @*/ void insert(int at, K key, V value) {
        growsLate = false;
        super.insert(at, key, value);
    }

    /*@ helper @*/ V delete(int at) {
        noteLoad();
        return super.delete(at);
    }

    /*@ helper @*/ int findToCompute(K key) {
        if (growsLate) growsLate = false;
        if (load() == 0) largestSize = 1; // The table is in use from here on.
        return find(key);
    }

    /** A computed key comes first in its bucket. */
    /*@ helper @*/ void insertComputed(int at, K key, V value) {
        insert(0, key, value);
        growsLate = true;
    }

    private void noteLoad() {
        largestSize = load();
        growsLate = false;
    }

    private int load() { return Math.max(largestSize, growsLate ? keys.length - 1 : keys.length); }
    private boolean isWellFormed() { return keys.length == values.length && Hashing.areDistinct(keys); }
}
