/** The part of a `TreeSet` or a `TreeMap` that a view shows, and its direction. An index of -1 means no key. */
final class KeyRange {
    Comparator comparator;
    boolean isDescending;
    /** Null where the range is open. Both are in the tree's own order. */
    End low;
    End high;

    KeyRange(Comparator comparator, boolean isDescending, End low, End high) {
        this.comparator = comparator;
        this.isDescending = isDescending;
        this.low = low;
        this.high = high;
    }

    static KeyRange all(Comparator comparator) { return new KeyRange(comparator, false, null, null); }

    KeyRange reversed() { return new KeyRange(comparator, !isDescending, low, high); }
    KeyRange head(Object to, boolean included) { return between(null, new End(to, included)); }
    KeyRange tail(Object from, boolean included) { return between(new End(from, included), null); }

    KeyRange part(Object from, boolean withFrom, Object to, boolean withTo) {
        return between(new End(from, withFrom), new End(to, withTo));
    }

    Comparator order() { return isDescending ? Collections.reverseOrder(comparator) : comparator; }
    boolean has(Object key) { return has(key, false); }
    int size(Object[] keys) { return Math.max(end(keys) - start(keys), 0); }
    int find(Object[] keys, Object key) { return has(key) ? Sorting.find(keys, key, comparator) : -1; }
    int first(Object[] keys) { return size(keys) == 0 ? -1 : isDescending ? end(keys) - 1 : start(keys); }
    int last(Object[] keys) { return reversed().first(keys); }
    int after(Object[] keys, Object key, boolean orEqual) { return reversed().before(keys, key, orEqual); }

    int before(Object[] keys, Object key, boolean orEqual) {
        int start = start(keys);
        int end = end(keys);
        int at = isDescending
            ? Math.max(Sorting.above(keys, key, orEqual, comparator), start)
            : Math.min(Sorting.below(keys, key, orEqual, comparator), end - 1);
        return start <= at && at < end ? at : -1;
    }

    /** As the order of a `Walk`. */
    int[] indexes(Object[] keys) {
        if (low == null && high == null && !isDescending) return null;
        int[] indexes = new int[size(keys)];
        int first = first(keys);
        for (int i = 0; i < indexes.length; i++) indexes[i] = isDescending ? first - i : first + i;
        return indexes;
    }

    <K> K admitted(K key) {
        if (!has(key)) throw new IllegalArgumentException();
        return key;
    }

    static int present(int index) {
        if (index < 0) throw new NoSuchElementException();
        return index;
    }

    private int start(Object[] keys) {
        return low == null ? 0 : Sorting.above(keys, low.key, low.included, comparator);
    }

    private int end(Object[] keys) {
        return high == null ? keys.length : Sorting.below(keys, high.key, high.included, comparator) + 1;
    }

    private boolean has(Object key, boolean withEnds) {
        int overLow = low == null ? 1 : Sorting.compare(comparator, key, low.key);
        int overHigh = high == null ? -1 : Sorting.compare(comparator, key, high.key);
        return (overLow > 0 || overLow == 0 && (withEnds || low.included))
            && (overHigh < 0 || overHigh == 0 && (withEnds || high.included));
    }

    /** The ends are given in the direction of the view. */
    private KeyRange between(End from, End to) {
        End newLow = inside(isDescending ? to : from);
        End newHigh = inside(isDescending ? from : to);
        if (newLow != null && newHigh != null && Sorting.compare(comparator, newLow.key, newHigh.key) > 0) {
            throw new IllegalArgumentException();
        }
        return new KeyRange(comparator, isDescending, newLow == null ? low : newLow, newHigh == null ? high : newHigh);
    }

    private End inside(End end) {
        if (end == null) return null;
        Sorting.compare(comparator, end.key, end.key);
        if (!has(end.key, !end.included)) throw new IllegalArgumentException();
        return end;
    }

    static final class End {
        Object key;
        boolean included;

        End(Object key, boolean included) {
            this.key = key;
            this.included = included;
        }
    }
}
