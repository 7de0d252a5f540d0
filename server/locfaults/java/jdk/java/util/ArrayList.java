class ArrayList<E> extends AbstractList<E> {
    ArrayList() { cells = Cells.none(); }
    ArrayList(Collection<? extends E> other) { cells = Cells.copyOf(other.toArray()); }

    ArrayList(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException();
        cells = Cells.none();
    }

    int size() { return cells.length; }
    E get(int index) { return cells[checked(index)]; }
    E set(int index, E element) { return store(checked(index), element); }
    E remove(int index) { return delete(checked(index)); }
    boolean remove(Object unwanted) { return deleteIfFound(Cells.indexOf(cells, unwanted)); }
    boolean addAll(Collection<? extends E> other) { return insertAll(cells.length, other); }
    boolean addAll(int at, Collection<? extends E> other) { return insertAll(at, other); }
    void clear() { replaceCells(Cells.none()); }

    boolean add(E element) {
        insert(cells.length, element);
        return true;
    }

    void add(int at, E element) {
        Cells.checkPosition(at, cells.length);
        insert(at, element);
    }

    /*@ helper @*/ Object[] items() { return cells; }
    /*@ helper @*/ int count() { return cells.length; }

    boolean removeIf(Predicate<? super E> filter) { return deleteMatches(filter); }
    void forEach(Consumer<? super E> action) { forEachChecked(action); }
    void removeRange(int from, int to) { replaceCells(Cells.spread(cells, from, to, 0)); }
    void trimToSize() { changes++; }

    void replaceAll(UnaryOperator<E> operator) {
        Objects.requireNonNull(operator);
        int expected = changes;
        for (int i = 0; i < cells.length; i++) {
            E result = operator.apply(cells[i]);
            if (changes != expected) throw new ConcurrentModificationException();
            store(i, result);
        }
        changes++;
    }

    void sort(Comparator<? super E> comparator) {
        E[] sorted = Cells.copyOf(cells);
        Sorting.sort(sorted, 0, sorted.length, comparator);
        replaceCells(sorted);
    }

    Object clone() {
        if (getClass() != new ArrayList<E>().getClass()) cloneOfSubclass();
        return new ArrayList<E>(this);
    }

    private static void cloneOfSubclass();
}
