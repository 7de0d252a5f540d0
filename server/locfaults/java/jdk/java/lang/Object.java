class Object {
    Object() {}

    /*@ pure @*/ boolean equals(Object other) { return this == other; }
    int hashCode() { return System.identityHashCode(this); }
}
