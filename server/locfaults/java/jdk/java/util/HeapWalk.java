final class HeapWalk<E> extends CellWalk<E> {
    HeapWalk(PriorityQueue<E> source) { super(source, null); }

    public boolean hasNext() { return visited < source.cells.length; }

    /** It has no body, so a run that needs it is cut. A removal moves other elements past the iterator. */
    void delete(int index);
}
