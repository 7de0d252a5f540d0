class TreeMap<K, V> extends AbstractMap<K, V> {
    Comparator<? super K> comparator;

    TreeMap() {
        keys = Cells.none();
        values = Cells.none();
    }

    TreeMap(Comparator<? super K> comparator) {
        this();
        this.comparator = comparator;
    }

    TreeMap(Map<? extends K, ? extends V> other) {
        this();
        putAll(other);
    }

    TreeMap(SortedMap<K, ? extends V> other) {
        this(other.comparator());
        putAll(other);
    }

    int size() { return keys.length; }
    boolean containsValue(Object value) { return Cells.indexOf(values, value) >= 0; }
    Set<K> keySet() { return navigableKeySet(); }
    Collection<V> values() { return new ValueView<K, V>(this); }
    Set<Map.Entry<K, V>> entrySet() { return new EntryView<K, V>(this); }
    V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> f) { return merged(key, value, f); }
    V compute(K key, BiFunction<? super K, ? super V, ? extends V> f) { return computed(key, f); }
    V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> f) { return computedIfPresent(key, f); }
    V computeIfAbsent(K key, Function<? super K, ? extends V> f) { return computedIfAbsent(key, f); }
    void clear() { replaceArrays(Cells.none(), Cells.none()); }
    Comparator<? super K> comparator() { return comparator; }
    V put(K key, V value) { return putAt(find(key), key, value); }

    K firstKey() { return end(0); }
    K lastKey() { return end(keys.length - 1); }
    K lowerKey(K bound) { return key(Sorting.below(keys, bound, false, comparator)); }
    K floorKey(K bound) { return key(Sorting.below(keys, bound, true, comparator)); }
    K ceilingKey(K bound) { return key(Sorting.above(keys, bound, true, comparator)); }
    K higherKey(K bound) { return key(Sorting.above(keys, bound, false, comparator)); }

    Map.Entry<K, V> firstEntry() { return entry(0); }
    Map.Entry<K, V> lastEntry() { return entry(keys.length - 1); }
    Map.Entry<K, V> pollFirstEntry() { return poll(0); }
    Map.Entry<K, V> pollLastEntry() { return poll(keys.length - 1); }
    Map.Entry<K, V> lowerEntry(K bound) { return entry(Sorting.below(keys, bound, false, comparator)); }
    Map.Entry<K, V> floorEntry(K bound) { return entry(Sorting.below(keys, bound, true, comparator)); }
    Map.Entry<K, V> ceilingEntry(K bound) { return entry(Sorting.above(keys, bound, true, comparator)); }
    Map.Entry<K, V> higherEntry(K bound) { return entry(Sorting.above(keys, bound, false, comparator)); }

    NavigableSet<K> navigableKeySet() { return view().navigableKeySet(); }
    NavigableSet<K> descendingKeySet() { return view().descendingKeySet(); }
    NavigableMap<K, V> descendingMap() { return view().descendingMap(); }
    SortedMap<K, V> headMap(K to) { return view().headMap(to); }
    SortedMap<K, V> tailMap(K from) { return view().tailMap(from); }
    SortedMap<K, V> subMap(K from, K to) { return view().subMap(from, to); }
    NavigableMap<K, V> headMap(K to, boolean included) { return view().headMap(to, included); }
    NavigableMap<K, V> tailMap(K from, boolean included) { return view().tailMap(from, included); }

    NavigableMap<K, V> subMap(K from, boolean withFrom, K to, boolean withTo) {
        return view().subMap(from, withFrom, to, withTo);
    }

    /*@ helper @*/ int find(Object key) { return Sorting.find(keys, key, comparator); }
    /*@ helper @*/ int[] order() { return null; }

    /** The first key is compared with itself, so that one which the comparator refuses does not get in. */
    /*@ helper @*/ void insert(int at, K key, V value) {
        if (keys.length == 0) Sorting.compare(comparator, key, key);
        super.insert(at, key, value);
    }

    private MapRange<K, V> view() { return new MapRange<K, V>(this, KeyRange.all(comparator)); }
    private boolean has(int index) { return 0 <= index && index < keys.length; }
    private K key(int index) { return has(index) ? keys[index] : null; }
    private Map.Entry<K, V> entry(int at) { return has(at) ? new FixedEntry<K, V>(keys[at], values[at]) : null; }
    private Map.Entry<K, V> poll(int at) { return has(at) ? new FixedEntry<K, V>(keys[at], delete(at)) : null; }

    private K end(int index) {
        if (keys.length == 0) throw new NoSuchElementException();
        return keys[index];
    }

    private boolean isWellFormed() { return keys.length == values.length && Sorting.areAscending(keys); }
}
