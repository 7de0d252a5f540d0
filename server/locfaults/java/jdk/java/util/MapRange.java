/** A view of a range of a `TreeMap`. */
final class MapRange<K, V> extends AbstractMap<K, V> implements NavigableMap<K, V> {
    TreeMap<K, V> map;
    KeyRange range;

    MapRange(TreeMap<K, V> map, KeyRange range) {
        this.map = map;
        this.range = range;
    }

    public int size() { return range.size(map.keys); }
    public boolean containsKey(Object key) { return range.has(key) && map.containsKey(key); }
    public boolean containsValue(Object value) { return values().contains(value); }
    public V get(Object key) { return range.has(key) ? map.get(key) : null; }
    public V put(K key, V value) { return map.put(range.admitted(key), value); }
    public V remove(Object key) { return range.has(key) ? map.remove(key) : null; }
    public void clear() { keySet().clear(); }
    public Comparator<? super K> comparator() { return range.order(); }

    public Set<K> keySet() { return navigableKeySet(); }
    public NavigableSet<K> navigableKeySet() { return new SetRange.OfMap<K, V>(map, range); }
    public NavigableSet<K> descendingKeySet() { return navigableKeySet().descendingSet(); }

    public Collection<V> values() {
        return new AbstractCollection<V>() {
            public int size() { return range.size(map.keys); }
            public Iterator<V> iterator() { return new ValueWalk<K, V>(map, range.indexes(map.keys)); }
        };
    }

    public Set<Map.Entry<K, V>> entrySet() {
        return new AbstractSet<Map.Entry<K, V>>() {
            public int size() { return range.size(map.keys); }
            public Iterator<Map.Entry<K, V>> iterator() { return new EntryWalk<K, V>(map, range.indexes(map.keys)); }
        };
    }

    public K firstKey() { return navigableKeySet().first(); }
    public K lastKey() { return navigableKeySet().last(); }
    public K lowerKey(K bound) { return navigableKeySet().lower(bound); }
    public K floorKey(K bound) { return navigableKeySet().floor(bound); }
    public K ceilingKey(K bound) { return navigableKeySet().ceiling(bound); }
    public K higherKey(K bound) { return navigableKeySet().higher(bound); }

    public Map.Entry<K, V> firstEntry() { return map.entry(range.first(map.keys)); }
    public Map.Entry<K, V> lastEntry() { return map.entry(range.last(map.keys)); }
    public Map.Entry<K, V> pollFirstEntry() { return map.poll(range.first(map.keys)); }
    public Map.Entry<K, V> pollLastEntry() { return map.poll(range.last(map.keys)); }
    public Map.Entry<K, V> lowerEntry(K bound) { return map.entry(range.before(map.keys, bound, false)); }
    public Map.Entry<K, V> floorEntry(K bound) { return map.entry(range.before(map.keys, bound, true)); }
    public Map.Entry<K, V> ceilingEntry(K bound) { return map.entry(range.after(map.keys, bound, true)); }
    public Map.Entry<K, V> higherEntry(K bound) { return map.entry(range.after(map.keys, bound, false)); }

    public NavigableMap<K, V> descendingMap() { return new MapRange<K, V>(map, range.reversed()); }

    public NavigableMap<K, V> headMap(K to, boolean included) {
        return new MapRange<K, V>(map, range.head(to, included));
    }

    public NavigableMap<K, V> tailMap(K from, boolean included) {
        return new MapRange<K, V>(map, range.tail(from, included));
    }

    public NavigableMap<K, V> subMap(K from, boolean withFrom, K to, boolean withTo) {
        return new MapRange<K, V>(map, range.part(from, withFrom, to, withTo));
    }

    public SortedMap<K, V> headMap(K to) { return headMap(to, false); }
    public SortedMap<K, V> tailMap(K from) { return tailMap(from, true); }
    public SortedMap<K, V> subMap(K from, K to) { return subMap(from, true, to, false); }
}
