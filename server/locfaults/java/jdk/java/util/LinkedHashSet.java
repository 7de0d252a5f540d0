class LinkedHashSet<E> extends HashSet<E> {
    LinkedHashSet() {}
    LinkedHashSet(int capacity) { super(capacity); }
    LinkedHashSet(Collection<? extends E> other) { addAll(other); }

    /*@ helper @*/ int[] order() { return null; }
}
