/** Computes the elements of a stream, no further than they are wanted. */
interface Source<T> {
    /** Returns whether the sink still wants more when the elements end. */
    boolean run(Sink<T> sink);
}
