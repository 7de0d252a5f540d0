class CellWalk<E> extends Walk<E> {
    AbstractCollection<E> source;

    CellWalk(AbstractCollection<E> source, int[] order) {
        super(order, source.cells.length, source.changes);
        this.source = source;
    }

    int changes() { return source.changes; }
    boolean isOverTree() { return source instanceof TreeSet; }
    E element(int index) { return source.cells[index]; }
    void delete(int index) { source.delete(index); }
}
