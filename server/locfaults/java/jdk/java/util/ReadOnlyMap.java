/** An unmodifiable view, or the result of `Map.of`, which also refuses to look for null. */
class ReadOnlyMap<K, V> implements Map<K, V> {
    Map<K, V> inner;
    boolean rejectsNull;

    ReadOnlyMap(Map<? extends K, ? extends V> inner, boolean rejectsNull) {
        this.inner = (Map<K, V>) Objects.requireNonNull(inner);
        this.rejectsNull = rejectsNull;
    }

    /** Each key is followed by its value. */
    static <K, V> Map<K, V> of(Object[] pairs) {
        Map<K, V> map = new ShuffledMap<K, V>();
        for (int i = 0; i < pairs.length; i += 2) {
            V old = map.put((K) Objects.requireNonNull(pairs[i]), (V) Objects.requireNonNull(pairs[i + 1]));
            if (old != null) throw new IllegalArgumentException();
        }
        return new ReadOnlyMap<K, V>(map, true);
    }

    public int size() { return inner.size(); }
    public boolean isEmpty() { return inner.isEmpty(); }
    public boolean containsKey(Object key) { return inner.containsKey(allowed(key)); }
    public boolean containsValue(Object value) { return inner.containsValue(allowed(value)); }
    public V get(Object key) { return inner.get(allowed(key)); }
    public Set<K> keySet() { return new ReadOnlySet<K>(inner.keySet(), rejectsNull); }
    public Collection<V> values() { return new ReadOnlyCollection<V>(inner.values(), rejectsNull); }
    public Set<Map.Entry<K, V>> entrySet() { return new ReadOnlyEntries<K, V>(inner.entrySet()); }
    public void forEach(BiConsumer<? super K, ? super V> action) { inner.forEach(action); }
    public boolean equals(Object other) { return other == this || inner.equals(other); }
    public int hashCode() { return inner.hashCode(); }
    public String toString() { return inner.toString(); }

    public V put(K key, V value) { return refuse(); }
    public V putIfAbsent(K key, V value) { return refuse(); }
    public void putAll(Map<? extends K, ? extends V> other) { refuse(); }
    public V remove(Object key) { return refuse(); }
    public boolean remove(Object key, Object value) { throw new UnsupportedOperationException(); }
    public V replace(K key, V value) { return refuse(); }
    public boolean replace(K key, V expected, V value) { throw new UnsupportedOperationException(); }
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) { refuse(); }
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) { return refuse(); }
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) { return refuse(); }
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) { return refuse(); }
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) { return refuse(); }
    public void clear() { refuse(); }

    final V refuse() { throw new UnsupportedOperationException(); }

    private Object allowed(Object wanted) { return rejectsNull ? Objects.requireNonNull(wanted) : wanted; }
}
