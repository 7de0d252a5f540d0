interface Comparable<T> {
    /*@ pure @*/ int compareTo(T other);
}
