class ReadOnlyIterator<E> implements Iterator<E> {
    Iterator<? extends E> inner;

    ReadOnlyIterator(Iterator<? extends E> inner) { this.inner = inner; }

    public boolean hasNext() { return inner.hasNext(); }
    public E next() { return inner.next(); }
    public void remove() { throw new UnsupportedOperationException(); }
}
