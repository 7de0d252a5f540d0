/** Each of these has a documented equivalent, which is all that `LinkedList` and `ArrayDeque` need to model. */
interface Deque<E> {
    default void push(E element) { addFirst(element); }
    default E pop() { return removeFirst(); }
    default E remove() { return removeFirst(); }
    default E poll() { return pollFirst(); }
    default E element() { return getFirst(); }
    default E peek() { return peekFirst(); }
    default boolean offer(E element) { return offerLast(element); }
    default boolean removeFirstOccurrence(Object unwanted) { return remove(unwanted); }

    default E removeFirst() { return Deque.filled(this).pollFirst(); }
    default E removeLast() { return Deque.filled(this).pollLast(); }
    default E getFirst() { return Deque.filled(this).peekFirst(); }
    default E getLast() { return Deque.filled(this).peekLast(); }

    default boolean offerFirst(E element) {
        addFirst(element);
        return true;
    }

    default boolean offerLast(E element) {
        addLast(element);
        return true;
    }

    private static <E> Deque<E> filled(Deque<E> deque) {
        if (deque.size() == 0) throw new NoSuchElementException();
        return deque;
    }
}
