class Boolean {
    static int compare(boolean a, boolean b) { return a == b ? 0 : a ? 1 : -1; }
    static boolean logicalAnd(boolean a, boolean b) { return a && b; }
    static boolean logicalOr(boolean a, boolean b) { return a || b; }
    static boolean logicalXor(boolean a, boolean b) { return a ^ b; }
    static String toString(boolean a) { return String.valueOf(a); }
}
