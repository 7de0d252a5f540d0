class ArrayDeque<E> extends AbstractCollection<E> {
    ArrayDeque() { cells = Cells.none(); }
    ArrayDeque(int capacity) { cells = Cells.none(); }
    ArrayDeque(Collection<? extends E> other) { cells = Cells.copyOf(Cells.withoutNulls(other.toArray())); }

    int size() { return cells.length; }
    boolean add(E element) { return offerLast(element); }
    void addFirst(E element) { insert(0, Objects.requireNonNull(element)); }
    void addLast(E element) { insert(cells.length, Objects.requireNonNull(element)); }
    E peekFirst() { return cells.length == 0 ? null : cells[0]; }
    E peekLast() { return cells.length == 0 ? null : cells[cells.length - 1]; }
    E pollFirst() { return cells.length == 0 ? null : delete(0); }
    E pollLast() { return cells.length == 0 ? null : delete(cells.length - 1); }
    boolean removeLastOccurrence(Object unwanted) { return deleteIfFound(Cells.lastIndexOf(cells, unwanted)); }
    boolean remove(Object unwanted) { return deleteIfFound(Cells.indexOf(cells, unwanted)); }
    boolean removeIf(Predicate<? super E> filter) { return deleteMatches(filter); }
    void clear() { replaceCells(Cells.none()); }
    Iterator<E> iterator() { return new LaxWalk<E>(this, null); }
    Iterator<E> descendingIterator() { return new LaxWalk<E>(this, Walk.backwards(cells.length)); }

    /*@ helper @*/ Object[] items() { return cells; }
}
