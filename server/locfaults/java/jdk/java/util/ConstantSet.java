/** The result of `emptySet` and `singleton`. Unlike a `ReadOnlySet`, it allows a call that changes nothing. */
final class ConstantSet<E> extends AbstractSet<E> {
    ConstantSet(E[] elements) { cells = elements; }

    public int size() { return cells.length; }
    public Iterator<E> iterator() { return new CellWalk<E>(this, null); }

    public boolean removeIf(Predicate<? super E> filter) {
        if (cells.length > 0) throw new UnsupportedOperationException();
        return super.removeIf(filter);
    }

    boolean removeBy(Collection<?> other, boolean ifContained) {
        return super.removeIf(each -> other.contains(each) == ifContained);
    }

    Object[] items() { return cells; }
    E delete(int at) { throw new UnsupportedOperationException(); }
}
