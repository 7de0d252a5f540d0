abstract class AbstractSequentialList<E> {
    AbstractSequentialList() {}

    Iterator<E> iterator() { return listIterator(); }
}
