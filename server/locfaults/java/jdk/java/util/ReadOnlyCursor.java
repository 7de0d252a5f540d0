final class ReadOnlyCursor<E> extends ReadOnlyIterator<E> implements ListIterator<E> {
    ListIterator<? extends E> cursor;

    ReadOnlyCursor(ListIterator<? extends E> cursor) {
        super(cursor);
        this.cursor = cursor;
    }

    public boolean hasPrevious() { return cursor.hasPrevious(); }
    public E previous() { return cursor.previous(); }
    public int nextIndex() { return cursor.nextIndex(); }
    public int previousIndex() { return cursor.previousIndex(); }
    public void set(E element) { throw new UnsupportedOperationException(); }
    public void add(E element) { throw new UnsupportedOperationException(); }
}
