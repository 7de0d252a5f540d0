class ListCursor<E> implements ListIterator<E> {
    AbstractList<E> list;
    int at;
    /** The index of the element that was given last, or -1 if that may not be replaced or removed. */
    int last = -1;
    int expectedChanges;

    ListCursor(AbstractList<E> list, int at) {
        this.list = list;
        this.at = at;
        expectedChanges = list.changes();
    }

    public boolean hasNext() { return at != list.count(); }
    public boolean hasPrevious() { return at != 0; }
    public int nextIndex() { return at; }
    public int previousIndex() { return at - 1; }

    public E next() {
        check();
        if (at >= list.count()) throw new NoSuchElementException();
        last = at;
        return list.get(at++);
    }

    public E previous() {
        check();
        if (at == 0) throw new NoSuchElementException();
        last = --at;
        return list.get(at);
    }

    public void remove() {
        checkLast();
        list.remove(last);
        moved(last);
    }

    public void set(E element) {
        checkLast();
        list.set(last, element);
    }

    public void add(E element) {
        check();
        list.add(at, element);
        moved(at + 1);
    }

    private void moved(int to) {
        at = to;
        last = -1;
        expectedChanges = list.changes();
    }

    private void checkLast() {
        if (last < 0) throw new IllegalStateException();
        check();
    }

    private void check() {
        if (list.changes() != expectedChanges) throw new ConcurrentModificationException();
    }
}
