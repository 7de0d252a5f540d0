/** Each fault shows only at one end of a quantifier's range, so a test that narrows the range passes. */
public class Ranges {
    enum Side { LEFT, RIGHT }

    static void fill(int[] a, int from, int to) {
        for (int i = from; i < to; i++) a[i] = 1;
    }

    //@ requires a.length == 6;
    //@ ensures (\forall int i; 2 * i >= a.length && i < a.length; a[i] == 1);
    static void upperHalf(int[] a) {
        fill(a, 4, 6); // MENDED fill(a, 3, 6);
    }

    //@ requires a.length == 7;
    //@ ensures (\forall int i; 0 <= i && i * 3 < a.length; a[i] == 1);
    static void firstThird(int[] a) {
        fill(a, 0, 2); // MENDED fill(a, 0, 3);
    }

    //@ requires a.length == 5;
    //@ ensures (\forall int i; 1 - i <= 0 && a.length - 2 * i > -2; a[i] == 1);
    static void negated(int[] a) {
        fill(a, 1, 3); // MENDED fill(a, 1, 4);
    }

    //@ requires a.length == 4;
    //@ ensures (\forall int i; -7 <= 2 * i && 2 * i <= -1; a[-i] == 1);
    static void belowZero(int[] a) {
        fill(a, 1, 3); // MENDED fill(a, 1, 4);
    }

    //@ requires a.length == 9;
    //@ ensures (\forall int i; 0 <= i && i * i <= a.length; a[i] == 1);
    static void root(int[] a) {
        fill(a, 0, 3); // MENDED fill(a, 0, 4);
    }

    //@ requires a.length == 4;
    //@ ensures (\forall int i; i < 1 || i + 1 >= a.length || a[i] == 1);
    static void exempted(int[] a) {
        fill(a, 1, 2); // MENDED fill(a, 1, 3);
    }

    //@ requires a.length == 3;
    //@ ensures (\num_of int i, j; 0 <= i && i < j && j < a.length; a[i] == 1) == 3;
    static void borrowed(int[] a) {
        fill(a, 0, 1); // MENDED fill(a, 0, 2);
    }

    //@ requires a.length == 0;
    //@ ensures \result == (\forall int i; 0 <= i && i < a.length && i < a[0]; false);
    static boolean guardedLimit(int[] a) {
        return false; // MENDED return true;
    }

    //@ requires n == Long.MAX_VALUE;
    //@ ensures \result == (\num_of long i; n - 1 <= i && i <= n + 5; true);
    static int atTheTop(long n) {
        return 7; // MENDED return 2;
    }

    //@ requires n == 1000;
    //@ ensures \result == (\sum byte b; 126 <= b && b < n; b) + (\min int i; n < i && i < n + 9; i);
    static int clamped(int n) {
        return 0; // MENDED return 253 + 1001;
    }

    //@ ensures (\forall Side side; (\exists boolean b; b == (side == \result) && b) ==> side != Side.LEFT);
    static Side finite() {
        return Side.LEFT; // MENDED return Side.RIGHT;
    }

    //@ requires a.length == 2 && a[0] == 1;
    //@ ensures (\exists int i; 0 <= i && i <= \result; a[i] == 1);
    static int undefinedLate(int[] a) {
        return 2; // MENDED return 1;
    }

    //@ requires a.length == 1;
    //@ ensures !(1 < 0 < a[\result]);
    static int undefinedChain(int[] a) {
        return 1; // MENDED return 0;
    }

    //@ forall int k;
    //@ requires 0 <= n && n < 9 && k > n;
    //@ ensures \result <= k;
    static int declared(int n) {
        return n + 2; // MENDED return n + 1;
    }
}
