final class Float extends Number {
    float value;

    private Float() {}

    static Float valueOf(float a) {
        Float box = new Float();
        box.value = a;
        return box;
    }

    int intValue() { return (int) value; }
    long longValue() { return (long) value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    boolean isNaN() { return isNaN(value); }
    boolean isInfinite() { return isInfinite(value); }
    String toString() { return toString(value); }
    int hashCode() { return hashCode(value); }
    /*@ pure @*/ int compareTo(Float other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Float box && compareTo(box) == 0; }

    static String toString(float a) { return Numerals.ofFloat(a); }
    static Float valueOf(String text) throws NumberFormatException { return parseFloat(text); }

    static float parseFloat(String text) throws NumberFormatException {
        return Numerals.toFloat(Numerals.checkDecimal(text));
    }

    static boolean isNaN(float a) { return a != a; }
    static boolean isInfinite(float a) { return a == POSITIVE_INFINITY || a == NEGATIVE_INFINITY; }
    static boolean isFinite(float a) { return -MAX_VALUE <= a && a <= MAX_VALUE; }
    static int compare(float a, float b) { return Long.compare(rankOf(a), rankOf(b)); }
    static int hashCode(float a) { return floatToIntBits(a); }
    static float max(float a, float b) { return Math.max(a, b); }
    static float min(float a, float b) { return Math.min(a, b); }
    static float sum(float a, float b) { return a + b; }

    static int floatToIntBits(float a) { return a != a ? 0x7fc00000 : flipped(rankOf(a)); }
    static int floatToRawIntBits(float a) { return a != a ? rawBitsOfNaN() : flipped(rankOf(a)); }
    static float intBitsToFloat(int a) { return numberAt(flipped(a)); }

    /** From bits to a rank, and back. */
    private static int flipped(int a) { return a < 0 ? a ^ Integer.MAX_VALUE : a; }

    /** They depend on the processor. */
    private static int rawBitsOfNaN();

    /** The rank is what the machines hold for a number: see `ir/sorts.py`. */
    private static native int rankOf(float a);
    private static native float numberAt(int a);
}
