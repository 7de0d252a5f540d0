/** An `ArrayDeque` notices only some changes during an iteration, by where its elements lie in its buffer. */
final class DequeWalk<E> extends CellWalk<E> {
    DequeWalk(ArrayDeque<E> source, int[] order) { super(source, order); }

    void check() {
        if (changes() != expectedChanges) iterationAfterChange();
    }

    private static void iterationAfterChange();
}
