class Numbers {
    //@ requires n >= 0;
    //@ ensures 1 <= \result;
    static int digits(int n) {
        int d = 0;
        do { n /= 10; d++; } while (n > 0);
        return d;
    }

    //@ requires 0 <= n <= 1000000;
    //@ ensures \result * \result <= n && n < (\result + 1) * (\result + 1);
    static int root(int n) {
        int r = 0;
        while ((r + 1) * (r + 1) <= n) r++;
        return r;
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long total(int[] a) {
        long t = 0;
        for (int x : a) t += x;
        return t;
    }

    //@ requires a > 0 && b > 0;
    //@ ensures \result == g(a, b);
    static int gcd(int a, int b) {
        while (b != 0) { int t = b; b = a % b; a = t; }
        return a;
    }
    //@ requires a >= 0 && b >= 0;
    static /*@ pure @*/ int g(int a, int b) { return b == 0 ? a : g(b, a % b); }

    //@ requires a.length > 0;
    //@ ensures \result == (\max int k; 0 <= k < a.length; a[k]);
    static int max(int[] a) {
        int m = Integer.MIN_VALUE;
        for (int i = 0; i < a.length; i++) if (a[i] > m) m = a[i];
        return m;
    }

    //@ requires 0 <= n <= 1000;
    //@ ensures 6 * \result == n * (n + 1) * (2 * n + 1);
    static int squares(int n) {
        int s = 0;
        for (int i = 1; i <= n; i++) s += i * i;
        return s;
    }

    //@ requires 0 <= a <= 10000 && 0 <= b <= 10000;
    //@ ensures \result == a * b;
    static int mul(int a, int b) {
        int r = 0;
        while (b > 0) { r += a; b--; }
        return r;
    }

    //@ requires n >= 0;
    //@ ensures \result * \result <= n && n < (\result + 1) * (\result + 1);
    static int sqrt(int n) {
        int lo = 0, hi = 46341;
        while (hi - lo > 1) { int mid = (lo + hi) / 2; if (mid * mid <= n) lo = mid; else hi = mid; }
        return lo;
    }

    //@ requires a.length <= 1000 && (\forall int k; 0 <= k < a.length; 0 <= a[k] <= 1000);
    //@ ensures \result.length == a.length + 1 && \result[0] == 0 && (\forall int k; 0 <= k < a.length; \result[k + 1] == \result[k] + a[k]);
    static int[] prefix(int[] a) {
        int[] p = new int[a.length + 1];
        for (int i = 0; i < a.length; i++) p[i + 1] = p[i] + a[i];
        return p;
    }

    //@ ensures \result <==> (\forall int d; 2 <= d < n; n % d != 0);
    //@ requires n >= 2;
    static boolean prime(int n) {
        int d = 2;
        for (;;) { if (d >= n) return true; if (n % d == 0) return false; d++; }
    }
}
