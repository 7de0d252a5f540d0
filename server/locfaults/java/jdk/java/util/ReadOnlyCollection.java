/** An unmodifiable view, or the result of `List.of` and its kin, which also refuses to look for null. */
class ReadOnlyCollection<E> extends AbstractCollection<E> {
    Collection<? extends E> inner;
    boolean rejectsNull;

    ReadOnlyCollection(Collection<? extends E> inner, boolean rejectsNull) {
        this.inner = Objects.requireNonNull(inner);
        this.rejectsNull = rejectsNull;
    }

    public int size() { return inner.size(); }
    public boolean contains(Object wanted) { return inner.contains(allowed(wanted)); }
    public Iterator<E> iterator() { return new ReadOnlyIterator<E>(inner.iterator()); }
    public void forEach(Consumer<? super E> action) { inner.forEach(action); }

    public boolean add(E element) { throw new UnsupportedOperationException(); }
    public boolean addAll(Collection<? extends E> other) { throw new UnsupportedOperationException(); }
    public boolean remove(Object unwanted) { throw new UnsupportedOperationException(); }
    public boolean removeAll(Collection<?> other) { throw new UnsupportedOperationException(); }
    public boolean retainAll(Collection<?> other) { throw new UnsupportedOperationException(); }
    public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }
    public void clear() { throw new UnsupportedOperationException(); }

    Object[] items() { return inner.toArray(); }
    Object[] members() { return Cells.members(inner); }

    final Object allowed(Object wanted) { return rejectsNull ? Objects.requireNonNull(wanted) : wanted; }
}
