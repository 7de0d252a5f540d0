final class Long implements Comparable<Long> {
    static final long MIN_VALUE = 0x8000000000000000L;
    static final long MAX_VALUE = 0x7fffffffffffffffL;
    static final int SIZE = 64;
    static final int BYTES = 8;

    long value;

    long longValue() { return value; }
    int intValue() { return (int) value; }
    int hashCode() { return hashCode(value); }
    int compareTo(Long other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Long box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Long valueOf(long a) { return a; }
    static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int signum(long a) { return compare(a, 0); }
    static long max(long a, long b) { return Math.max(a, b); }
    static long min(long a, long b) { return Math.min(a, b); }
    static long sum(long a, long b) { return a + b; }
    static int hashCode(long a) { return (int) (a ^ a >>> 32); }
    static long highestOneBit(long a) { return a & MIN_VALUE >>> numberOfLeadingZeros(a); }
    static long lowestOneBit(long a) { return a & -a; }
    static String toString(long a) { return String.valueOf(a); }

    static int bitCount(long a) {
        int count = 0;
        for (int i = 0; i < SIZE; i++) count += (int) (a >> i & 1);
        return count;
    }

    static int numberOfLeadingZeros(long a) {
        int count = SIZE;
        for (int i = 0; i < SIZE; i++) if ((a >> i & 1) != 0) count = SIZE - 1 - i;
        return count;
    }

    static int numberOfTrailingZeros(long a) { return bitCount(~a & a - 1); }
}
