final class Double {
    double value;

    private Double() {}

    static Double valueOf(double a) {
        Double box = new Double();
        box.value = a;
        return box;
    }

    byte byteValue() { return (byte) value; }
    short shortValue() { return (short) value; }
    int intValue() { return (int) value; }
    long longValue() { return (long) value; }
    float floatValue() { return (float) value; }
    double doubleValue() { return value; }
    boolean isNaN() { return isNaN(value); }
    boolean isInfinite() { return isInfinite(value); }
    int hashCode() { return hashCode(value); }
    /*@ pure @*/ int compareTo(Double other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Double box && rank(value) == rank(box.value); }

    static boolean isNaN(double a) { return a != a; }
    static boolean isInfinite(double a) { return a == POSITIVE_INFINITY || a == NEGATIVE_INFINITY; }
    static boolean isFinite(double a) { return -MAX_VALUE <= a && a <= MAX_VALUE; }
    static int compare(double a, double b) { return rank(a) < rank(b) ? -1 : rank(a) == rank(b) ? 0 : 1; }
    static int hashCode(double a) { return Long.hashCode(doubleToLongBits(a)); }
    static double max(double a, double b) { return Math.max(a, b); }
    static double min(double a, double b) { return Math.min(a, b); }
    static double sum(double a, double b) { return a + b; }

    static long doubleToLongBits(double a) { return a != a ? 0x7ff8000000000000L : flipped(rank(a)); }
    static long doubleToRawLongBits(double a) { return a != a ? rawBitsOfNaN() : flipped(rank(a)); }

    static double longBitsToDouble(long a) {
        return (a & Long.MAX_VALUE) > rank(POSITIVE_INFINITY) ? NaN : ofRank(flipped(a));
    }

    /** From bits to a rank, and back. */
    private static long flipped(long a) { return a < 0 ? a ^ Long.MAX_VALUE : a; }

    /** They depend on the processor. */
    private static long rawBitsOfNaN();

    private static native long rank(double a);
    private static native double ofRank(long a);
}
