public class Numbers {
    //@ requires a >= 0 && b >= 0;
    //@ ensures \result == (a + b) / 2;
    static int middle(int a, int b) {
        return (a + b) / 2; // MENDED return a / 2 + b / 2 + (a & b & 1);
    }

    //@ requires x == 3000000000L && y == 4000000000L;
    //@ ensures \result <==> x * y > 0;
    static boolean positiveProduct(long x, long y) {
        return x * y > 0; // MENDED return x > 0 == y > 0;
    }

    //@ requires -100 < x < 100;
    //@ ensures x < 0 ==> 0 < \result <= -x;
    private static int magnitude(int x) {
        return x < -1 ? -x : x; // MENDED return x < 0 ? -x : x;
    }

    //@ requires c == '\'' && b == -3 && s == 300;
    //@ ensures \result == (flag ? c : b * s) + ~b + (s >> 2) + (b << 1) % 4;
    static long mixed(char c, byte b, short s, boolean flag, double unused) {
        return (flag ? c : b * s) + 74; // MENDED return (flag ? c : b * s) + 75;
    }

    //@ requires x == 2147483647;
    //@ ensures \result == \java_math(x + 1);
    static int wrapped(int x) {
        return x; // MENDED return Integer.MIN_VALUE;
    }

    //@ requires a == 2000000000 && b == 2000000000;
    //@ ensures \result == a + b;
    static long boxed(Integer a, Integer b) {
        return a + b; // MENDED return (long) a + b;
    }

    static /*@ pure @*/ long twice(long x) { return x + x; }
    private static /*@ pure @*/ int twice(int x) { return x + x + 1; }

    //@ requires 0 <= x && x < 9;
    //@ old int small = twice(x + 1);
    //@ old \bigint large = small + twice((long) x);
    //@ ensures \result == Math.max(large, 0);
    static long overloads(int x) {
        return 4 * x + 2; // MENDED return 4 * x + 3;
    }

    //@ requires 0 <= n && n < 50;
    //@ ensures (\forall int k; k > n; \result <= k);
    static int next(int n) {
        return n + 2; // MENDED return n + 1;
    }

    //@ requires 0 <= n && n < 50;
    static int divide(int n) {
        return 100 / n; // MENDED return 100 / (n + 1);
    }

    //@ requires 0 < n && n < 50;
    static void countDown(int n) {
        while (n != 0) {
            n = n == 1 ? 1 : n - 1; // MENDED n = n - 1;
        }
    }

    //@ requires 0 <= n && n < 50;
    static void asserted(int n) {
        int half = n / 3; // MENDED int half = n / 2;
        assert n - 2 * half < 2;
    }
}
