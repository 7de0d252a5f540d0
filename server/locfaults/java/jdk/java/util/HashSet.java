class HashSet<E> extends AbstractSet<E> {
    /** With the size, these two say how large the JVM's table is: see `Hashing.order`. */
    int buckets;
    int largestSize;

    HashSet() { cells = Cells.none(); }

    HashSet(int capacity) {
        buckets = Hashing.buckets(capacity);
        cells = Cells.none();
    }

    HashSet(Collection<? extends E> other) {
        this(Math.max(other.size() + other.size() / 3 + 1, 16));
        addAll(other);
    }

    int size() { return cells.length; }
    boolean contains(Object wanted) { return Hashing.find(cells, wanted) >= 0; }
    boolean remove(Object unwanted) { return deleteIfFound(Hashing.find(cells, unwanted)); }
    Iterator<E> iterator() { return new CellWalk<E>(this, order()); }

    boolean add(E element) {
        boolean isNew = Hashing.find(cells, element) < 0;
        if (isNew) insert(cells.length, element);
        return isNew;
    }

    void clear() {
        largestSize = load();
        replaceCells(Cells.none());
    }

    /*@ helper @*/ Object[] items() { return Cells.inOrder(cells, order()); }
    /*@ helper @*/ Object[] members() { return cells; }
    /*@ helper @*/ int[] order() { return Hashing.order(cells, buckets, load()); }

    /*@ helper @*/ E delete(int at) {
        largestSize = load();
        return super.delete(at);
    }

    private int load() { return Math.max(largestSize, cells.length); }
    private boolean isWellFormed() { return Hashing.areDistinct(cells); }
}
