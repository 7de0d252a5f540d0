class TreeSet<E> extends AbstractSet<E> {
    Comparator<? super E> comparator;

    TreeSet() { cells = Cells.none(); }

    TreeSet(Comparator<? super E> comparator) {
        this();
        this.comparator = comparator;
    }

    TreeSet(Collection<? extends E> other) {
        this();
        addAll(other);
    }

    TreeSet(SortedSet<E> other) {
        this(other.comparator());
        addAll(other);
    }

    int size() { return cells.length; }
    boolean contains(Object wanted) { return Sorting.find(cells, wanted, comparator) >= 0; }
    boolean remove(Object unwanted) { return deleteIfFound(Sorting.find(cells, unwanted, comparator)); }
    void clear() { replaceCells(Cells.none()); }
    Iterator<E> iterator() { return new CellWalk<E>(this, null); }
    Iterator<E> descendingIterator() { return new CellWalk<E>(this, Walk.backwards(cells.length)); }
    Comparator<? super E> comparator() { return comparator; }

    E first() { return end(0); }
    E last() { return end(cells.length - 1); }
    E pollFirst() { return cells.length == 0 ? null : delete(0); }
    E pollLast() { return cells.length == 0 ? null : delete(cells.length - 1); }
    E lower(E bound) { return orNull(Sorting.below(cells, bound, false, comparator)); }
    E floor(E bound) { return orNull(Sorting.below(cells, bound, true, comparator)); }
    E ceiling(E bound) { return orNull(Sorting.above(cells, bound, true, comparator)); }
    E higher(E bound) { return orNull(Sorting.above(cells, bound, false, comparator)); }

    NavigableSet<E> descendingSet() { return view().descendingSet(); }
    SortedSet<E> headSet(E to) { return view().headSet(to); }
    SortedSet<E> tailSet(E from) { return view().tailSet(from); }
    SortedSet<E> subSet(E from, E to) { return view().subSet(from, to); }
    NavigableSet<E> headSet(E to, boolean included) { return view().headSet(to, included); }
    NavigableSet<E> tailSet(E from, boolean included) { return view().tailSet(from, included); }

    NavigableSet<E> subSet(E from, boolean withFrom, E to, boolean withTo) {
        return view().subSet(from, withFrom, to, withTo);
    }

    boolean add(E element) {
        if (cells.length == 0) Sorting.compare(comparator, element, element);
        int at = Sorting.find(cells, element, comparator);
        if (at < 0) insert(-1 - at, element);
        return at < 0;
    }

    /*@ helper @*/ Object[] items() { return cells; }

    private E end(int index) {
        if (cells.length == 0) throw new NoSuchElementException();
        return cells[index];
    }

    private SetRange<E> view() { return new SetRange.OfSet<E>(this, KeyRange.all(comparator)); }
    private E orNull(int index) { return index < 0 || index == cells.length ? null : cells[index]; }
    private boolean isWellFormed() { return Sorting.areAscending(cells); }
}
