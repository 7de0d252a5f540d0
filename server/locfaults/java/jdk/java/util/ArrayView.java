/** The list of `Arrays.asList`, which reads and writes the user's array. */
final class ArrayView<E> extends AbstractList<E> implements RandomAccess {
    E[] array;

    ArrayView(E[] array) { this.array = Objects.requireNonNull(array); }

    public int size() { return array.length; }
    public E get(int index) { return array[index]; }

    public E set(int index, E element) {
        E old = array[index];
        array[index] = element;
        return old;
    }

    Object[] items() { return array; }
}
