/** Takes the elements of a stream, one at a time. */
interface Sink<T> {
    /** Returns whether it wants more. */
    boolean accept(T element);
}
