/**
 * JML's sequences, sets and maps, as arrays that never change. A ghost variable that was never set is null, and empty.
 * A set may hold an element twice. A map has each key before its value, and the first of two equal keys counts.
 */
final class JmlValues {
    static Object[] empty() { return new Object[0]; }
    static Object[] of(Object[] elements) { return elements; }
    static int length(Object[] s) { return s == null ? 0 : s.length; }
    static boolean isEmpty(Object[] s) { return length(s) == 0; }

    /** A number is equal to itself, whichever box it is in. Any other element is compared by identity. */
    static native boolean same(Object a, Object b);

    /** Lets the sequences of an input hold numbers. Elsewhere they hold none: Java can tell two equal boxes apart. */
    private static native void admitNumbers();

    static Object number(Object boxed) {
        admitNumbers();
        return boxed;
    }

    static Object box(long number) {
        if (number != (int) number) longElement();
        return number((int) number);
    }

    private static void longElement();
    private static void rangeOutsideSequence();
    private static void absentKey();

    // Sequences

    static boolean equal(Object[] s, Object[] t) {
        if (length(s) != length(t)) return false;
        if (s == t) return true;
        for (int i = 0; i < length(s); i++) if (!same(s[i], t[i])) return false;
        return true;
    }

    static Object[] concat(Object[] s, Object[] t) {
        if (s == null) return t == null ? empty() : t;
        return t == null ? s : Cells.withAll(s, s.length, t);
    }

    static Object[] append(Object[] s, Object element) { return concat(s, new Object[] {element}); }
    static Object[] prepend(Object[] s, Object element) { return concat(new Object[] {element}, s); }

    static Object[] sub(Object[] s, long from, long to) {
        if (from >= to) return empty();
        if (from < 0 || to > length(s)) rangeOutsideSequence();
        return Cells.slice(s, (int) from, (int) to);
    }

    static Object[] update(Object[] s, long at, Object element) {
        if (at < 0 || at >= length(s)) return concat(s, null);
        Object[] result = Cells.copyOf(s);
        result[(int) at] = element;
        return result;
    }

    static Object[] swap(Object[] s, long i, long j) {
        if (i < 0 || j < 0 || i >= length(s) || j >= length(s)) return concat(s, null);
        return update(update(s, i, s[(int) j]), j, s[(int) i]);
    }

    static Object[] reverse(Object[] s) {
        Object[] result = new Object[length(s)];
        for (int i = 0; i < result.length; i++) result[i] = s[result.length - 1 - i];
        return result;
    }

    static int indexOf(Object[] s, Object element) {
        for (int i = 0; i < length(s); i++) if (same(s[i], element)) return i;
        return -1;
    }

    static boolean contains(Object[] s, Object element) { return indexOf(s, element) >= 0; }

    static boolean isPermutation(Object[] s, Object[] t) {
        if (length(s) != length(t)) return false;
        for (int i = 0; i < length(s); i++) {
            int surplus = 0;
            for (int j = 0; j < s.length; j++) surplus += (same(s[i], s[j]) ? 1 : 0) - (same(s[i], t[j]) ? 1 : 0);
            if (surplus != 0) return false;
        }
        return true;
    }

    static Object[] ofObjects(Object[] array) { return Cells.copyOf(array); }

    static Object[] ofInts(int[] array) {
        Object[] result = new Object[array.length];
        for (int i = 0; i < result.length; i++) result[i] = number(array[i]);
        return result;
    }

    // Sets

    static int size(Object[] s) {
        int size = 0;
        for (int i = 0; i < length(s); i++) if (indexOf(s, s[i]) == i) size++;
        return size;
    }

    static boolean isSubset(Object[] s, Object[] t) {
        for (int i = 0; i < length(s); i++) if (!contains(t, s[i])) return false;
        return true;
    }

    static boolean equalSets(Object[] s, Object[] t) { return isSubset(s, t) && isSubset(t, s); }
    static Object[] intersect(Object[] s, Object[] t) { return filter(s, t, true); }
    static Object[] subtract(Object[] s, Object[] t) { return filter(s, t, false); }
    static Object[] remove(Object[] s, Object element) { return subtract(s, new Object[] {element}); }

    private static Object[] filter(Object[] s, Object[] t, boolean keepsShared) {
        Object[] kept = empty();
        for (int i = 0; i < length(s); i++) if (contains(t, s[i]) == keepsShared) kept = append(kept, s[i]);
        return kept;
    }

    // Maps

    static Object[] keys(Object[] map) {
        Object[] keys = new Object[length(map) / 2];
        for (int i = 0; i < keys.length; i++) keys[i] = map[2 * i];
        return keys;
    }

    /** KeY's maps may be infinite, or have keys that are not created yet. That is true of none that a run holds. */
    static boolean isOfThisHeap(Object[] map) { return true; }

    static int mapSize(Object[] map) { return size(keys(map)); }
    static boolean isEmptyMap(Object[] map) { return length(map) < 2; }
    static boolean hasKey(Object[] map, Object key) { return contains(keys(map), key); }
    static Object[] put(Object[] map, Object key, Object value) { return concat(new Object[] {key, value}, map); }

    static Object get(Object[] map, Object key) {
        int at = indexOf(keys(map), key);
        if (at < 0) absentKey();
        return map[2 * at + 1];
    }

    static Object[] removeKey(Object[] map, Object key) {
        Object[] kept = empty();
        for (int i = length(map) / 2 - 1; i >= 0; i--) {
            if (!same(map[2 * i], key)) kept = put(kept, map[2 * i], map[2 * i + 1]);
        }
        return kept;
    }

    static boolean equalMaps(Object[] map, Object[] other) {
        Object[] keys = keys(map);
        if (!equalSets(keys, keys(other))) return false;
        for (Object key : keys) if (!same(get(map, key), get(other, key))) return false;
        return true;
    }
}
