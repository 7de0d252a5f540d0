/** Comparing by a `Comparator`, or by `compareTo` where that is null. */
final class Sorting {
    static int compare(Comparator comparator, Object a, Object b) {
        return comparator == null ? ((Comparable) a).compareTo(b) : comparator.compare(a, b);
    }

    /** Keeps equal elements in their order. */
    static void sort(Object[] cells, int from, int to, Comparator comparator) {
        for (int i = from + 1; i < to; i++) {
            for (int j = i; j > from && compare(comparator, cells[j], cells[j - 1]) < 0; j--) {
                Object moved = cells[j];
                cells[j] = cells[j - 1];
                cells[j - 1] = moved;
            }
        }
    }

    /** The index of the key among sorted ones, or else `-1 - index` for the index at which it belongs. */
    static int find(Object[] keys, Object key, Comparator comparator) {
        if (comparator == null) Objects.requireNonNull((Comparable) key);
        for (int i = 0; i < keys.length; i++) {
            int order = compare(comparator, key, keys[i]);
            if (order <= 0) return order == 0 ? i : -1 - i;
        }
        return -1 - keys.length;
    }

    /** The index of the nearest key below this one, or -1. */
    static int below(Object[] keys, Object key, boolean orEqual, Comparator comparator) {
        int at = keys.length == 0 ? -1 : find(keys, key, comparator);
        return at < 0 ? -2 - at : orEqual ? at : at - 1;
    }

    /** The index of the nearest key above this one, or the number of keys. */
    static int above(Object[] keys, Object key, boolean orEqual, Comparator comparator) {
        return below(keys, key, !orEqual, comparator) + 1;
    }

    static boolean areAscending(Object[] keys) {
        for (int i = 1; i < keys.length; i++) if (compare(null, keys[i], keys[i - 1]) <= 0) return false;
        return true;
    }
}
