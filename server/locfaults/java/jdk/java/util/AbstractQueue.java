abstract class AbstractQueue<E> {
    AbstractQueue() {}

    E remove() { return present(poll()); }
    E element() { return present(peek()); }

    boolean add(E element) {
        if (!offer(element)) throw new IllegalStateException();
        return true;
    }

    boolean addAll(Collection<? extends E> other) {
        if (other == this) throw new IllegalArgumentException();
        return super.addAll(other);
    }

    private E present(E head) {
        if (head == null) throw new NoSuchElementException();
        return head;
    }
}
