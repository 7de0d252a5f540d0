/** The arrays that stand for the contents of collections. Each has exactly as many cells as there are elements. */
final class Cells {
    /** What a collection holds, in any order. The array must not be changed. */
    static Object[] members(Collection<?> collection) {
        return collection instanceof AbstractCollection<?> known ? known.members() : collection.toArray();
    }

    static Object[] keys(Map<?, ?> map) { return members(map.keySet()); }

    static <E> E[] none() { return (E[]) new Object[0]; }

    static <E> E[] slice(Object[] cells, int from, int to) {
        Object[] part = new Object[to - from];
        copy(cells, from, part, 0, to - from);
        return (E[]) part;
    }

    static <E> E[] copyOf(Object[] cells) { return slice(cells, 0, cells.length); }

    static <E> E[] with(E[] cells, int at, E element) {
        E[] longer = spread(cells, at, at, 1);
        store(longer, at, element);
        return longer;
    }

    static <E> E[] withAll(E[] cells, int at, Object[] more) {
        E[] longer = spread(cells, at, at, more.length);
        copy(more, 0, longer, at, more.length);
        return longer;
    }

    static <E> E[] without(E[] cells, int at) { return spread(cells, at, at + 1, 0); }

    /** A copy with so many empty cells in place of those of a range. */
    static <E> E[] spread(E[] cells, int from, int to, int gap) {
        Object[] result = new Object[cells.length - (to - from) + gap];
        copy(cells, 0, result, 0, from);
        copy(cells, to, result, from + gap, cells.length - to);
        return (E[]) result;
    }

    /** The cells that a `Walk` visits, in its order. */
    static <E> E[] inOrder(E[] cells, int[] order) {
        if (order == null) return cells;
        E[] result = (E[]) new Object[order.length];
        for (int i = 0; i < result.length; i++) store(result, i, cells[order[i]]);
        return result;
    }

    static int indexOf(Object[] cells, Object wanted) {
        for (int i = 0; i < cells.length; i++) if (matches(wanted, cells[i])) return i;
        return -1;
    }

    static int lastIndexOf(Object[] cells, Object wanted) {
        for (int i = cells.length - 1; i >= 0; i--) if (matches(wanted, cells[i])) return i;
        return -1;
    }

    /** Unlike `Objects.equals`, it calls `equals` even on the same object. */
    static boolean matches(Object wanted, Object held) { return wanted == null ? held == null : wanted.equals(held); }

    static <E> E[] withoutNulls(E[] cells) {
        for (E each : cells) Objects.requireNonNull(each);
        return cells;
    }

    static void checkIndex(int index, int size) {
        if (index < 0 || index >= size) throw new IndexOutOfBoundsException();
    }

    /** A position lies between two elements, or at either end. */
    static void checkPosition(int position, int size) {
        if (position < 0 || position > size) throw new IndexOutOfBoundsException();
    }

    /** The ranges must lie within the arrays, and `to` must be new. */
    private static native void copy(Object[] from, int start, Object[] to, int at, int count);

    /** No `assignable` clause sees this write. A collection that makes it also writes one of its fields. */
    private static native void store(Object[] cells, int at, Object element);
}
