final class Math {
    static int abs(int a) { return a < 0 ? -a : a; }
    static int max(int a, int b) { return a >= b ? a : b; }
    static int min(int a, int b) { return a <= b ? a : b; }
    static int floorDiv(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    static int floorMod(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b; }
    static int negateExact(int a) { return subtractExact(0, a); }
    static int absExact(int a) { return a < 0 ? negateExact(a) : a; }
    static int incrementExact(int a) { return addExact(a, 1); }
    static int decrementExact(int a) { return subtractExact(a, 1); }

    static long abs(long a) { return a < 0 ? -a : a; }
    static long max(long a, long b) { return a >= b ? a : b; }
    static long min(long a, long b) { return a <= b ? a : b; }
    static long floorDiv(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    static long floorMod(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b; }
    static long negateExact(long a) { return subtractExact(0L, a); }
    static long absExact(long a) { return a < 0 ? negateExact(a) : a; }
    static long incrementExact(long a) { return addExact(a, 1L); }
    static long decrementExact(long a) { return subtractExact(a, 1L); }

    static long floorDiv(long a, int b) { return floorDiv(a, (long) b); }
    static int floorMod(long a, int b) { return (int) floorMod(a, (long) b); }
    static long multiplyExact(long a, int b) { return multiplyExact(a, (long) b); }

    static int addExact(int a, int b) { return toIntExact((long) a + b); }
    static int subtractExact(int a, int b) { return toIntExact((long) a - b); }
    static int multiplyExact(int a, int b) { return toIntExact((long) a * b); }
    static long addExact(long a, long b) { return toLongExact(exactly(a) + b); }
    static long subtractExact(long a, long b) { return toLongExact(exactly(a) - b); }
    static long multiplyExact(long a, long b) { return toLongExact(exactly(a) * b); }

    static int toIntExact(long a) {
        if (a < Integer.MIN_VALUE || a > Integer.MAX_VALUE) throw new ArithmeticException();
        return (int) a;
    }

    /*@ private model static \bigint exactly(long a) { return a; }

        private model static long toLongExact(\bigint a) {
            if (a < Long.MIN_VALUE || a > Long.MAX_VALUE) throw new ArithmeticException();
            return (long) a;
        }
      @*/
}
