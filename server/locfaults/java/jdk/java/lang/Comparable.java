/** `permits` names the class that stands for all others in an input: its order is as general as any. */
sealed interface Comparable<T> permits Integer {
    /*@ pure @*/ int compareTo(T other);
}
