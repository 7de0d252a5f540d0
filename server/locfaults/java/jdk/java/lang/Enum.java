abstract class Enum<E extends Enum<E>> {
    int ordinal;

    native String name();

    int ordinal() { return ordinal; }
    int hashCode() { return System.identityHashCode(this); }
    String toString() { return name(); }
    /*@ pure @*/ boolean equals(Object other) { return this == other; }

    /*@ pure @*/ int compareTo(E other) {
        Enum<E> constant = other;
        if (getClass() != constant.getClass()) throw new ClassCastException();
        return ordinal - constant.ordinal;
    }
}
