/** What `Set.of` has inside. */
final class ShuffledSet<E> extends HashSet<E> {
    ShuffledSet() {}

    int[] order() { return Hashing.anyOrder(this, cells.length); }
}
