/** An `EnumSet` notices no change during an iteration, and an `ArrayDeque` only some, by where its elements lie. */
final class LaxWalk<E> extends CellWalk<E> {
    LaxWalk(AbstractCollection<E> source, int[] order) { super(source, order); }

    void check() {
        if (changes() != expectedChanges) iterationAfterChange();
    }
}
