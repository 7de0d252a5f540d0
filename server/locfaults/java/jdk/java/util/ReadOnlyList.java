final class ReadOnlyList<E> extends ReadOnlyCollection<E> implements List<E> {
    List<? extends E> list;

    ReadOnlyList(List<? extends E> list, boolean rejectsNull) {
        super(list, rejectsNull);
        this.list = list;
    }

    static <E> List<E> of(Object[] elements) {
        return new ReadOnlyList<E>(new ConstantList<E>(Cells.copyOf(Cells.withoutNulls(elements))), true);
    }

    public E get(int index) { return list.get(index); }
    public int indexOf(Object wanted) { return list.indexOf(allowed(wanted)); }
    public int lastIndexOf(Object wanted) { return list.lastIndexOf(allowed(wanted)); }
    public ListIterator<E> listIterator() { return listIterator(0); }
    public ListIterator<E> listIterator(int at) { return new ReadOnlyCursor<E>(list.listIterator(at)); }
    public List<E> subList(int from, int to) { return new ReadOnlyList<E>(list.subList(from, to), rejectsNull); }
    public boolean equals(Object other) { return other == this || list.equals(other); }
    public int hashCode() { return list.hashCode(); }

    public E set(int index, E element) { throw new UnsupportedOperationException(); }
    public void add(int at, E element) { throw new UnsupportedOperationException(); }
    public boolean addAll(int at, Collection<? extends E> other) { throw new UnsupportedOperationException(); }
    public E remove(int index) { throw new UnsupportedOperationException(); }
    public void replaceAll(UnaryOperator<E> operator) { throw new UnsupportedOperationException(); }
    public void sort(Comparator<? super E> comparator) { throw new UnsupportedOperationException(); }
}
