class Vector<E> extends AbstractList<E> {
    Vector() { cells = Cells.none(); }
    Vector(Collection<? extends E> other) { cells = Cells.copyOf(other.toArray()); }

    Vector(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException();
        cells = Cells.none();
    }

    int size() { return cells.length; }
    E get(int index) { return cells[inside(index)]; }
    E set(int index, E element) { return store(inside(index), element); }
    E remove(int index) { return delete(inside(index)); }
    boolean addAll(Collection<? extends E> other) { return insertAll(cells.length, other); }
    boolean addAll(int at, Collection<? extends E> other) { return insertAll(at, other); }
    void clear() { replaceCells(Cells.none()); }

    boolean add(E element) {
        insert(cells.length, element);
        return true;
    }

    /** An iterator notices it even if nothing was removed. */
    boolean remove(Object unwanted) {
        changes++;
        return deleteIfFound(Cells.indexOf(cells, unwanted));
    }

    void add(int at, E element) {
        if (at != cells.length) inside(at);
        insert(at, element);
    }

    /*@ helper @*/ Object[] items() { return cells; }
    /*@ helper @*/ int count() { return cells.length; }

    boolean removeIf(Predicate<? super E> filter) { return deleteMatches(filter); }
    void forEach(Consumer<? super E> action) { forEachChecked(action); }
    E elementAt(int index) { return cells[inside(index)]; }
    void setElementAt(E element, int index) { store(inside(index), element); }
    void addElement(E element) { insert(cells.length, element); }
    void insertElementAt(E element, int at) { add(at, element); }
    void removeElementAt(int index) { delete(inside(index)); }
    boolean removeElement(Object unwanted) { return remove(unwanted); }
    void removeAllElements() { clear(); }
    E firstElement() { return end(0); }
    E lastElement() { return end(cells.length - 1); }

    /** An iterator notices this and `replaceAll`, though the size stays the same. */
    void sort(Comparator<? super E> comparator) {
        super.sort(comparator);
        changes++;
    }

    void replaceAll(UnaryOperator<E> operator) {
        super.replaceAll(operator);
        changes++;
    }

    private E end(int index) {
        if (cells.length == 0) throw new NoSuchElementException();
        return cells[index];
    }

    private int inside(int index) {
        if (index < 0 || index >= cells.length) throw new ArrayIndexOutOfBoundsException();
        return index;
    }
}
