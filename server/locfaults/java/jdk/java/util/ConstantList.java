/** That of `emptyList`, `singletonList` and `nCopies`. It allows a call that changes nothing. */
final class ConstantList<E> extends AbstractList<E> implements RandomAccess {
    ConstantList(E[] elements) { cells = elements; }

    public int size() { return cells.length; }
    public E get(int index) { return cells[checked(index)]; }

    public void sort(Comparator<? super E> comparator) {
        if (cells.length > 1) throw new UnsupportedOperationException();
    }

    Object[] items() { return cells; }
}
