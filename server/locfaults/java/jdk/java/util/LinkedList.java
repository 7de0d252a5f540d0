class LinkedList<E> extends AbstractSequentialList<E> {
    LinkedList() { cells = Cells.none(); }
    LinkedList(Collection<? extends E> other) { cells = Cells.copyOf(other.toArray()); }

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

    void addFirst(E element) { insert(0, element); }
    void addLast(E element) { insert(cells.length, element); }
    E peekFirst() { return cells.length == 0 ? null : cells[0]; }
    E peekLast() { return cells.length == 0 ? null : cells[cells.length - 1]; }
    E pollFirst() { return cells.length == 0 ? null : delete(0); }
    E pollLast() { return cells.length == 0 ? null : delete(cells.length - 1); }
    boolean removeLastOccurrence(Object unwanted) { return deleteIfFound(Cells.lastIndexOf(cells, unwanted)); }
    Iterator<E> descendingIterator() { return new Backwards<E>(listIterator(cells.length)); }

    ListIterator<E> listIterator(int at) {
        Cells.checkPosition(at, cells.length);
        return new LinkedCursor<E>(this, at);
    }
}
