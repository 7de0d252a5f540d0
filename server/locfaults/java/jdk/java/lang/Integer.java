final class Integer extends Number {
    int value;

    private Integer() {}

    static Integer valueOf(int a) {
        Integer box = new Integer();
        box.value = a;
        return box;
    }

    int intValue() { return value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Integer other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Integer box && value == box.value; }

    static String toString(int a) { return String.valueOf(a); }
    static String toString(int a, int radix) { return Numerals.signed(a, radix); }
    static String toBinaryString(int a) { return Numerals.unsigned(a & 0xffffffffL, 1); }
    static String toOctalString(int a) { return Numerals.unsigned(a & 0xffffffffL, 3); }
    static String toHexString(int a) { return Numerals.unsigned(a & 0xffffffffL, 4); }
    static Integer valueOf(String text) throws NumberFormatException { return parseInt(text); }
    static Integer valueOf(String text, int radix) throws NumberFormatException { return parseInt(text, radix); }
    static int compareUnsigned(int a, int b) { return compare(a + MIN_VALUE, b + MIN_VALUE); }
    static int rotateLeft(int a, int distance) { return a << distance | a >>> -distance; }
    static int rotateRight(int a, int distance) { return a >>> distance | a << -distance; }
    static int hashCode(int a) { return a; }
    static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int signum(int a) { return compare(a, 0); }
    static int max(int a, int b) { return Math.max(a, b); }
    static int min(int a, int b) { return Math.min(a, b); }
    static int sum(int a, int b) { return a + b; }
    static int highestOneBit(int a) { return a & ~(filledDown(a) >>> 1); }
    static int lowestOneBit(int a) { return a & -a; }
    static int numberOfLeadingZeros(int a) { return bitCount(~filledDown(a)); }
    static int numberOfTrailingZeros(int a) { return bitCount(~a & a - 1); }

    static int bitCount(int a) {
        int count = 0;
        for (int i = 0; i < SIZE; i++) count += a >> i & 1;
        return count;
    }

    /** With every bit set that lies below a set bit. */
    private static int filledDown(int a) {
        for (int distance = 1; distance < SIZE; distance *= 2) a |= a >>> distance;
        return a;
    }

    static int parseInt(String text) throws NumberFormatException {
        if (text == null || text.isEmpty()) throw new NumberFormatException();
        char[] chars = text.value;
        boolean isNegative = chars[0] == '-';
        int first = chars.length > 1 && (isNegative || chars[0] == '+') ? 1 : 0;
        long size = 0;
        for (int i = first; i < chars.length; i++) {
            if (!Character.isDigit(chars[i])) throw new NumberFormatException();
            size = 10 * size + (chars[i] - '0');
            if (size > (isNegative ? -(long) MIN_VALUE : MAX_VALUE)) throw new NumberFormatException();
        }
        return (int) (isNegative ? -size : size);
    }

    static int parseInt(String text, int radix) throws NumberFormatException {
        return (int) Numerals.parse(text, radix, MIN_VALUE, MAX_VALUE);
    }

    static long toUnsignedLong(int a) { return a & 0xffffffffL; }
}
