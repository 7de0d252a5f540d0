final class Long extends Number {
    long value;

    private Long() {}

    static Long valueOf(long a) {
        Long box = new Long();
        box.value = a;
        return box;
    }

    int intValue() { return (int) value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Long other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Long box && value == box.value; }

    static String toString(long a) { return String.valueOf(a); }
    static String toString(long a, int radix) { return Numerals.signed(a, radix); }
    static String toBinaryString(long a) { return Numerals.unsigned(a, 1); }
    static String toOctalString(long a) { return Numerals.unsigned(a, 3); }
    static String toHexString(long a) { return Numerals.unsigned(a, 4); }
    static Long valueOf(String text) throws NumberFormatException { return parseLong(text); }
    static Long valueOf(String text, int radix) throws NumberFormatException { return parseLong(text, radix); }
    static int compareUnsigned(long a, long b) { return compare(a + MIN_VALUE, b + MIN_VALUE); }
    static long rotateLeft(long a, int distance) { return a << distance | a >>> -distance; }
    static long rotateRight(long a, int distance) { return a >>> distance | a << -distance; }
    static int hashCode(long a) { return (int) (a ^ a >>> 32); }
    static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int signum(long a) { return compare(a, 0); }
    static long max(long a, long b) { return Math.max(a, b); }
    static long min(long a, long b) { return Math.min(a, b); }
    static long sum(long a, long b) { return a + b; }
    static long highestOneBit(long a) { return a & ~(filledDown(a) >>> 1); }
    static long lowestOneBit(long a) { return a & -a; }
    static int numberOfLeadingZeros(long a) { return bitCount(~filledDown(a)); }
    static int numberOfTrailingZeros(long a) { return bitCount(~a & a - 1); }

    static int bitCount(long a) {
        int count = 0;
        for (int i = 0; i < SIZE; i++) count += (int) (a >> i & 1);
        return count;
    }

    /** With every bit set that lies below a set bit. */
    private static long filledDown(long a) {
        for (int distance = 1; distance < SIZE; distance *= 2) a |= a >>> distance;
        return a;
    }

    static long parseLong(String text, int radix) throws NumberFormatException {
        return Numerals.parse(text, radix, MIN_VALUE, MAX_VALUE);
    }

    static long parseLong(String text) throws NumberFormatException { return parseLong(text, 10); }
}
