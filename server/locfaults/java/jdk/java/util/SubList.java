final class SubList<E> extends AbstractList<E> {
    AbstractList<E> whole;
    int offset;
    int count;
    int expectedChanges;

    SubList(AbstractList<E> whole, int offset, int count) {
        this.whole = whole;
        this.offset = offset;
        this.count = count;
        expectedChanges = whole.changes();
    }

    public E get(int index) { return whole.get(inside(index, count)); }
    public E set(int index, E element) { return whole.set(inside(index, count), element); }
    public boolean addAll(Collection<? extends E> other) { return addAll(count, other); }

    public int size() {
        if (changes() != expectedChanges) throw new ConcurrentModificationException();
        return count;
    }

    public void add(int at, E element) {
        whole.add(inside(at, count + 1), element);
        grown(1);
    }

    public E remove(int index) {
        E old = whole.remove(inside(index, count));
        grown(-1);
        return old;
    }

    int changes() { return whole.changes(); }
    int count() { return count; }

    Object[] items() {
        size();
        return Cells.slice(whole.items(), offset, offset + count);
    }

    private int inside(int index, int limit) {
        Cells.checkIndex(index, limit);
        size();
        return offset + index;
    }

    private void grown(int by) {
        count += by;
        expectedChanges = changes();
    }
}
