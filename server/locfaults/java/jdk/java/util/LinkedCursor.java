/** A loop over a `LinkedList` that removes the last element ends quietly, where one over an `ArrayList` throws. */
final class LinkedCursor<E> extends ListCursor<E> {
    LinkedCursor(LinkedList<E> list, int at) { super(list, at); }

    public boolean hasNext() { return at < list.cells.length; }

    public void remove() {
        ((ListCursor<E>) this).check();
        super.remove();
    }
}
