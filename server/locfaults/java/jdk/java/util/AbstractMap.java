/** A user's own subclass has no `find` or `order`, so a run that needs those is cut. */
abstract class AbstractMap<K, V> {
    /** A change of size replaces both arrays, and no two maps share one. */
    K[] keys;
    V[] values;
    /** Counts the changes that an iterator must notice. */
    int changes;

    AbstractMap() {}

    boolean isEmpty() { return size() == 0; }
    boolean containsKey(Object key) { return find(key) >= 0; }

    V get(Object key) {
        int at = find(key);
        return at < 0 ? null : use(at);
    }

    V remove(Object key) {
        int at = find(key);
        return at < 0 ? null : delete(at);
    }

    void putAll(Map<? extends K, ? extends V> other) {
        for (Object each : other.entrySet().toArray()) {
            Map.Entry<K, V> entry = (Map.Entry<K, V>) each;
            put(entry.getKey(), entry.getValue());
        }
    }

    /*@ pure @*/ boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof Map<?, ?> map) || map.size() != size()) return false;
        try {
            for (Object each : Cells.members(entrySet())) {
                Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each;
                if (!Cells.matches(entry.getValue(), map.get(entry.getKey()))) return false;
                if (entry.getValue() == null && !map.containsKey(entry.getKey())) return false;
            }
            return true;
        } catch (ClassCastException | NullPointerException cannotBeInside) {
            return false;
        }
    }

    int hashCode() { return entrySet().hashCode(); }

    String toString() {
        Object[] entries = entrySet().toArray();
        String text = "{";
        for (int i = 0; i < entries.length; i++) {
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) entries[i];
            text += (i > 0 ? ", " : "") + shown(entry.getKey()) + "=" + shown(entry.getValue());
        }
        return entries.length == 0 ? "{}" : text + "}";
    }

    private Object shown(Object part) { return part == this ? "(this Map)" : part; }

    // What a subclass may do its own way

    /** The index of the key, or else `-1 - index` for the index at which `insert` is to put it. */
    /*@ helper @*/ int find(Object key);

    /** The indexes in the order of iteration, or null if that is their own. */
    /*@ helper @*/ int[] order();

    /** The value at an index, for a call that counts as an access. */
    /*@ helper @*/ V use(int at) { return values[at]; }

    /*@ helper @*/ void insert(int at, K key, V value) {
        replaceArrays(Cells.with(keys, at, key), Cells.with(values, at, value));
    }

    /*@ helper @*/ V delete(int at) {
        V old = values[at];
        replaceArrays(Cells.without(keys, at), Cells.without(values, at));
        return old;
    }

    /*@ helper @*/ int findToCompute(K key) { return find(key); }
    /*@ helper @*/ void insertComputed(int at, K key, V value) { insert(at, key, value); }

    // For the subclasses that have `keys` and `values`

    /*@ helper @*/ final void replaceArrays(K[] otherKeys, V[] otherValues) {
        keys = otherKeys;
        values = otherValues;
        changes++;
    }

    /*@ helper @*/ final V store(int at, V value) {
        V old = values[at];
        values = values; // This write is the one that an `assignable` clause sees.
        Cells.store(values, at, value);
        return old;
    }

    /*@ helper @*/ final V putAt(int found, K key, V value) {
        if (found < 0) {
            insert(-1 - found, key, value);
            return null;
        }
        V old = store(found, value);
        use(found);
        return old;
    }

    /*@ helper @*/ final V merged(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        if (value == null || function == null) throw new NullPointerException();
        int found = findToCompute(key);
        boolean isAbsent = found < 0 || values[found] == null;
        return settled(found, changes, key, isAbsent ? value : function.apply(values[found], value));
    }

    /*@ helper @*/ final V computed(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function);
        int found = findToCompute(key);
        return settled(found, changes, key, function.apply(key, found < 0 ? null : values[found]));
    }

    /*@ helper @*/ final V computedIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function);
        int found = find(key);
        if (found < 0 || values[found] == null) return null;
        return settled(found, changes, key, function.apply(key, values[found]));
    }

    /*@ helper @*/ final V computedIfAbsent(K key, Function<? super K, ? extends V> function) {
        Objects.requireNonNull(function);
        int found = findToCompute(key);
        if (found >= 0 && values[found] != null) return use(found);
        int expected = changes;
        V result = function.apply(key);
        return settled(result == null ? -1 : found, expected, key, result);
    }

    /** Records what a function has given for a key. Null removes the key. */
    private V settled(int found, int expectedChanges, K key, V result) {
        if (changes != expectedChanges) throw new ConcurrentModificationException();
        if (found < 0 && result != null) insertComputed(-1 - found, key, result);
        else if (result != null) putAt(found, key, result);
        else if (found >= 0) delete(found);
        return result;
    }
}
