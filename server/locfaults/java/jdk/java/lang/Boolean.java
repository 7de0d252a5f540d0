final class Boolean {
    static final Boolean TRUE = valueOf(true);
    static final Boolean FALSE = valueOf(false);

    boolean value;

    private Boolean() {}

    static Boolean valueOf(boolean a) {
        Boolean box = new Boolean();
        box.value = a;
        return box;
    }

    boolean booleanValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Boolean other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Boolean box && value == box.value; }

    static String toString(boolean a) { return String.valueOf(a); }
    static boolean parseBoolean(String text) { return "true".equalsIgnoreCase(text); }
    static Boolean valueOf(String text) { return parseBoolean(text); }
    static int hashCode(boolean a) { return a ? 1231 : 1237; }
    static int compare(boolean a, boolean b) { return a == b ? 0 : a ? 1 : -1; }
    static boolean logicalAnd(boolean a, boolean b) { return a && b; }
    static boolean logicalOr(boolean a, boolean b) { return a || b; }
    static boolean logicalXor(boolean a, boolean b) { return a ^ b; }
}
