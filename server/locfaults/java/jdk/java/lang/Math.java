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

    static double abs(double a) { return Double.compare(a, 0) < 0 ? -a : a; }
    static double max(double a, double b) { return Double.compare(a, b) >= 0 ? a : b; }
    static double min(double a, double b) { return a != a || (b == b && Double.compare(a, b) <= 0) ? a : b; }
    static double signum(double a) { return a > 0 ? 1 : a < 0 ? -1 : a; }
    static double ceil(double a) { return -floor(-a); }
    static double toRadians(double a) { return a * (PI / 180); }
    static double toDegrees(double a) { return a * (180 / PI); }

    static float abs(float a) { return Float.compare(a, 0) < 0 ? -a : a; }
    static float max(float a, float b) { return Float.compare(a, b) >= 0 ? a : b; }
    static float min(float a, float b) { return a != a || (b == b && Float.compare(a, b) <= 0) ? a : b; }
    static float signum(float a) { return a > 0 ? 1 : a < 0 ? -1 : a; }
    static int round(float a) { return abs(a) < 0x1p23f ? (int) round((double) a) : (int) a; }

    static double floor(double a) {
        if (!mayHaveFraction(a)) return a;
        long whole = (long) a;
        return whole > a ? whole - 1 : whole;
    }

    static long round(double a) {
        long whole = (long) a;
        if (!mayHaveFraction(a)) return whole;
        double rest = a - whole;
        return rest >= 0.5 ? whole + 1 : rest < -0.5 ? whole - 1 : whole;
    }

    /** The sum has no place for a fraction, so the addition rounds it away. */
    static double rint(double a) {
        if (!mayHaveFraction(a)) return a;
        double whole = abs(a) + 0x1p52 - 0x1p52;
        return a < 0 ? -whole : whole;
    }

    private static boolean mayHaveFraction(double a) { return -0x1p52 < a && a < 0x1p52 && a != 0; }

    static native double random();
    static native double sqrt(double a);
    static native double cbrt(double a);
    static native double exp(double a);
    static native double expm1(double a);
    static native double log(double a);
    static native double log10(double a);
    static native double log1p(double a);
    static native double sin(double a);
    static native double cos(double a);
    static native double tan(double a);
    static native double asin(double a);
    static native double acos(double a);
    static native double atan(double a);
    static native double sinh(double a);
    static native double cosh(double a);
    static native double tanh(double a);
    static native double pow(double a, double b);
    static native double atan2(double a, double b);
    static native double hypot(double a, double b);

    /*@ private model static \bigint exactly(long a) { return a; }

        private model static long toLongExact(\bigint a) {
            if (a < Long.MIN_VALUE || a > Long.MAX_VALUE) throw new ArithmeticException();
            return (long) a;
        }
      @*/
}
