abstract class AbstractList<E> {
    AbstractList() {}

    E set(int index, E element) { throw new UnsupportedOperationException(); }
    void add(int index, E element) { throw new UnsupportedOperationException(); }
    E remove(int index) { throw new UnsupportedOperationException(); }

    int indexOf(Object wanted) { return Cells.indexOf(items(), wanted); }
    int lastIndexOf(Object wanted) { return Cells.lastIndexOf(items(), wanted); }
    Iterator<E> iterator() { return new ListCursor<E>(this, 0); }
    ListIterator<E> listIterator() { return listIterator(0); }
    void clear() { removeRange(0, size()); }

    ListIterator<E> listIterator(int at) {
        Cells.checkPosition(at, size());
        return new ListCursor<E>(this, at);
    }

    boolean add(E element) {
        add(size(), element);
        return true;
    }

    boolean addAll(int at, Collection<? extends E> other) {
        Cells.checkPosition(at, size());
        Object[] more = other.toArray();
        for (int i = 0; i < more.length; i++) add(at + i, (E) more[i]);
        return more.length > 0;
    }

    void removeRange(int from, int to) {
        for (int i = from; i < to; i++) remove(from);
    }

    List<E> subList(int from, int to) {
        if (from < 0 || to > size()) throw new IndexOutOfBoundsException();
        if (from > to) throw new IllegalArgumentException();
        return new SubList<E>(this, from, to - from);
    }

    /*@ pure @*/ boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof List<?> list)) return false;
        Object[] mine = items();
        Object[] theirs = Cells.members(list);
        if (mine.length != theirs.length) return false;
        for (int i = 0; i < mine.length; i++) if (!Objects.equals(mine[i], theirs[i])) return false;
        return true;
    }

    int hashCode() { return Objects.hash(items()); }

    /** The size, as an iterator asks for it. */
    /*@ helper @*/ int count() { return size(); }

    // For the subclasses that have `cells`

    /*@ helper @*/ final int checked(int index) {
        Cells.checkIndex(index, cells.length);
        return index;
    }

    /*@ helper @*/ final boolean insertAll(int at, Collection<? extends E> other) {
        Cells.checkPosition(at, cells.length);
        Object[] more = other.toArray();
        if (more.length > 0 || !(this instanceof LinkedList)) replaceCells(Cells.withAll(cells, at, more));
        return more.length > 0;
    }
}
