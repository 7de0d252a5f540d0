final class Integer implements Comparable<Integer> {
    static final int MIN_VALUE = 0x80000000;
    static final int MAX_VALUE = 0x7fffffff;
    static final int SIZE = 32;
    static final int BYTES = 4;

    int value;

    int intValue() { return value; }
    long longValue() { return value; }
    int hashCode() { return value; }
    int compareTo(Integer other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Integer box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Integer valueOf(int a) { return a; }
    static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int signum(int a) { return compare(a, 0); }
    static int max(int a, int b) { return Math.max(a, b); }
    static int min(int a, int b) { return Math.min(a, b); }
    static int sum(int a, int b) { return a + b; }
    static int hashCode(int a) { return a; }
    static int highestOneBit(int a) { return a & MIN_VALUE >>> numberOfLeadingZeros(a); }
    static int lowestOneBit(int a) { return a & -a; }
    static String toString(int a) { return String.valueOf(a); }

    static int parseInt(String text) {
        if (text == null || text.isEmpty()) throw new NumberFormatException();
        boolean isNegative = text.charAt(0) == '-';
        int first = text.length() > 1 && (isNegative || text.charAt(0) == '+') ? 1 : 0;
        long size = 0;
        for (int i = first; i < text.length(); i++) {
            if (!Character.isDigit(text.charAt(i))) throw new NumberFormatException();
            size = 10 * size + (text.charAt(i) - '0');
            if (size > (isNegative ? -(long) MIN_VALUE : MAX_VALUE)) throw new NumberFormatException();
        }
        return (int) (isNegative ? -size : size);
    }

    static int bitCount(int a) {
        int count = 0;
        for (int i = 0; i < SIZE; i++) count += (int) (a >> i & 1);
        return count;
    }

    static int numberOfLeadingZeros(int a) {
        int count = SIZE;
        for (int i = 0; i < SIZE; i++) if ((a >> i & 1) != 0) count = SIZE - 1 - i;
        return count;
    }

    static int numberOfTrailingZeros(int a) { return bitCount(~a & a - 1); }
}
