class Integer {
    static final int MIN_VALUE = 0x80000000;
    static final int MAX_VALUE = 0x7fffffff;
    static final int SIZE = 32;
    static final int BYTES = 4;

    static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int signum(int a) { return compare(a, 0); }
    static int max(int a, int b) { return Math.max(a, b); }
    static int min(int a, int b) { return Math.min(a, b); }
    static int sum(int a, int b) { return a + b; }
    static int lowestOneBit(int a) { return a & -a; }
    static String toString(int a) { return String.valueOf(a); }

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
