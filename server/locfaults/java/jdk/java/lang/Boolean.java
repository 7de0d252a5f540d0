final class Boolean implements Comparable<Boolean> {
    static final Boolean TRUE = true;
    static final Boolean FALSE = false;

    boolean value;

    boolean booleanValue() { return value; }
    int hashCode() { return value ? 1231 : 1237; }
    int compareTo(Boolean other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Boolean box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Boolean valueOf(boolean a) { return a; }
    static int compare(boolean a, boolean b) { return a == b ? 0 : a ? 1 : -1; }
    static boolean logicalAnd(boolean a, boolean b) { return a && b; }
    static boolean logicalOr(boolean a, boolean b) { return a || b; }
    static boolean logicalXor(boolean a, boolean b) { return a ^ b; }
    static String toString(boolean a) { return String.valueOf(a); }
}
