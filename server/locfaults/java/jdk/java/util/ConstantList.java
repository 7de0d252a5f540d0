/** The result of `emptyList` and `nCopies`. Unlike a `ReadOnlyList`, it allows a call that changes nothing. */
class ConstantList<E> extends AbstractList<E> implements RandomAccess {
    ConstantList(E[] elements) { cells = elements; }

    public int size() { return cells.length; }
    public E get(int index) { return cells[checked(index)]; }

    public List<E> subList(int from, int to) {
        List<E> part = super.subList(from, to);
        return cells.length > 1 ? new ConstantList<E>(Cells.slice(cells, from, to)) : part;
    }

    Object[] items() { return cells; }
}
