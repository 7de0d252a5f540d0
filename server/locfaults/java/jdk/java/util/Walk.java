/** An iterator over the elements that were there when it was made, as those of sets and maps are. */
abstract class Walk<E> implements Iterator<E> {
    /** The indexes to visit, or null for all in their own order. */
    int[] order;
    int count;
    int visited;
    int removed;
    int expectedChanges;
    boolean canRemove;

    Walk(int[] order, int size, int changes) {
        this.order = order;
        count = order == null ? size : order.length;
        expectedChanges = changes;
    }

    abstract int changes();
    abstract boolean isOverTree();
    abstract E element(int index);
    abstract void delete(int index);

    public boolean hasNext() { return visited < count; }

    public E next() {
        if (visited < count || !isOverTree()) check();
        if (visited >= count) throw new NoSuchElementException();
        canRemove = true;
        return element(index(visited++));
    }

    public void remove() {
        if (!canRemove) throw new IllegalStateException();
        check();
        int index = index(visited - 1);
        delete(index);
        for (int i = visited; order != null && i < count; i++) if (order[i] > index) order[i]--;
        removed++;
        canRemove = false;
        expectedChanges = changes();
    }

    void check() {
        if (changes() != expectedChanges) throw new ConcurrentModificationException();
    }

    /** Not analyzed: what an iterator that is not fail-fast gives then. */
    static void iterationAfterChange();

    private int index(int step) { return order == null ? step - removed : order[step]; }

    static int[] backwards(int count) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) order[i] = count - 1 - i;
        return order;
    }
}
