/** A binary heap, since that decides the order of iteration and which of two equal elements comes out first. */
class PriorityQueue<E> extends AbstractQueue<E> {
    Comparator<? super E> comparator;

    PriorityQueue() { cells = Cells.none(); }
    PriorityQueue(int capacity) { this(capacity, null); }
    PriorityQueue(Comparator<? super E> comparator) { this(1, comparator); }
    PriorityQueue(PriorityQueue<? extends E> other) { this((Collection<? extends E>) other); }
    PriorityQueue(SortedSet<? extends E> other) { this((Collection<? extends E>) other); }

    PriorityQueue(int capacity, Comparator<? super E> comparator) {
        if (capacity < 1) throw new IllegalArgumentException();
        cells = Cells.none();
        this.comparator = comparator;
    }

    PriorityQueue(Collection<? extends E> other) {
        if (other instanceof SortedSet<?> sorted) comparator = (Comparator<E>) sorted.comparator();
        if (other instanceof PriorityQueue<?> queue) comparator = (Comparator<E>) queue.comparator;
        cells = Cells.copyOf(Cells.withoutNulls(other.toArray()));
        heapify();
    }

    int size() { return cells.length; }
    E peek() { return cells.length == 0 ? null : cells[0]; }
    E poll() { return cells.length == 0 ? null : delete(0); }
    boolean remove(Object unwanted) { return deleteIfFound(Cells.indexOf(cells, unwanted)); }
    void clear() { replaceCells(Cells.none()); }
    void forEach(Consumer<? super E> action) { forEachChecked(action); }
    Iterator<E> iterator() { return new HeapWalk<E>(this); }
    Comparator<? super E> comparator() { return comparator; }

    boolean offer(E element) {
        Objects.requireNonNull(comparator == null ? (Comparable) element : element);
        E[] longer = Cells.with(cells, cells.length, element);
        raise(longer, cells.length, element);
        replaceCells(longer);
        return true;
    }

    boolean removeIf(Predicate<? super E> filter) {
        boolean removed = deleteMatches(filter);
        if (removed) heapify();
        return removed;
    }

    /*@ helper @*/ Object[] items() { return cells; }

    /*@ helper @*/ E delete(int at) {
        E old = cells[at];
        E last = cells[cells.length - 1];
        replaceCells(Cells.slice(cells, 0, cells.length - 1));
        if (at < cells.length && sink(at, last) == at) raise(cells, at, last);
        return old;
    }

    private void heapify() {
        for (int i = (cells.length >> 1) - 1; i >= 0; i--) sink(i, cells[i]);
    }

    private void raise(E[] heap, int at, E element) {
        for (; at > 0 && Sorting.compare(comparator, element, heap[at - 1 >> 1]) < 0; at = at - 1 >> 1) {
            Cells.store(heap, at, heap[at - 1 >> 1]);
        }
        Cells.store(heap, at, element);
    }

    /** The index at which the element comes to rest. */
    private int sink(int at, E element) {
        for (int child = 2 * at + 1; child < cells.length; child = 2 * at + 1) {
            if (child + 1 < cells.length && Sorting.compare(comparator, cells[child], cells[child + 1]) > 0) child++;
            if (Sorting.compare(comparator, element, cells[child]) <= 0) break;
            Cells.store(cells, at, cells[child]);
            at = child;
        }
        Cells.store(cells, at, element);
        return at;
    }

    private boolean isWellFormed() {
        for (int i = 1; i < cells.length; i++) if (Sorting.compare(null, cells[i], cells[i - 1 >> 1]) < 0) return false;
        return true;
    }
}
