final class Double extends Number {
    double value;

    private Double() {}

    static Double valueOf(double a) {
        Double box = new Double();
        box.value = a;
        return box;
    }

    int intValue() { return (int) value; }
    long longValue() { return (long) value; }
    float floatValue() { return (float) value; }
    double doubleValue() { return value; }
    boolean isNaN() { return isNaN(value); }
    boolean isInfinite() { return isInfinite(value); }
    String toString() { return toString(value); }
    int hashCode() { return hashCode(value); }
    /*@ pure @*/ int compareTo(Double other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Double box && compareTo(box) == 0; }

    static String toString(double a) { return Numerals.ofDouble(a); }
    static Double valueOf(String text) throws NumberFormatException { return parseDouble(text); }

    static double parseDouble(String text) throws NumberFormatException {
        return Numerals.toDouble(Numerals.checkDecimal(text));
    }

    static boolean isNaN(double a) { return a != a; }
    static boolean isInfinite(double a) { return a == POSITIVE_INFINITY || a == NEGATIVE_INFINITY; }
    static boolean isFinite(double a) { return -MAX_VALUE <= a && a <= MAX_VALUE; }
    static int compare(double a, double b) { return Long.compare(rankOf(a), rankOf(b)); }
    static int hashCode(double a) { return Long.hashCode(doubleToLongBits(a)); }
    static double max(double a, double b) { return Math.max(a, b); }
    static double min(double a, double b) { return Math.min(a, b); }
    static double sum(double a, double b) { return a + b; }

    static long doubleToLongBits(double a) { return a != a ? 0x7ff8000000000000L : flipped(rankOf(a)); }
    static long doubleToRawLongBits(double a) { return a != a ? rawBitsOfNaN() : flipped(rankOf(a)); }
    static double longBitsToDouble(long a) { return numberAt(flipped(a)); }

    /** From bits to a rank, and back. */
    private static long flipped(long a) { return a < 0 ? a ^ Long.MAX_VALUE : a; }

    /** They depend on the processor. */
    private static long rawBitsOfNaN();

    /** The rank is what the machines hold for a number: see `ir/sorts.py`. */
    private static native long rankOf(double a);
    private static native double numberAt(long a);
}
