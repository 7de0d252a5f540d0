public class Rotation {
    //@ requires 0 < a.length && a.length <= 5 && -20 <= by && by <= 20;
    //@ ensures \result.length == a.length;
    //@ ensures (\forall int i; 0 <= i && i < a.length; \result[(i + by + 20 * a.length) % a.length] == a[i]);
    static int[] rotated(int[] a, int by) {
        int n = a.length;
        int shift = (by % n + n) % n; // BROKEN int shift = Math.abs(by) % n;
        int[] out = new int[n];
        for (int i = 0; i < n; i++) {
            int to = i + shift;
            if (to >= n) {
                to = to - n; // BROKEN to = n - 1 - i;
            }
            out[to] = a[i];
        }
        return out;
    }
}
