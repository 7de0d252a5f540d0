class Cells {
    //@ ensures 0 <= \result <= a.length;
    //@ ensures (\forall int k; 0 <= k < \result; a[k] < p) && (\forall int k; \result <= k < a.length; a[k] >= p);
    static int partition(int[] a, int p) {
        int s = 0;
        for (int i = 0; i < a.length; i++) if (a[i] < p) swap(a, s++, i);
        return s;
    }

    private static void swap(int[] a, int i, int j) {
        int held = a[i];
        a[i] = a[j];
        a[j] = held;
    }

    //@ ensures \result <==> (\exists int i, j; 0 <= i < j < a.length; a[i] == a[j]);
    static boolean hasDuplicate(int[] a) {
        for (int i = 0; i < a.length; i++)
            for (int j = i + 1; j < a.length; j++)
                if (a[i] == a[j]) return true;
        return false;
    }

    //@ requires 0 < n <= 100;
    //@ ensures (\forall int i; 0 <= i < n; (\forall int j; 0 <= j < n; \result[i][j] == (i == j ? 1 : 0)));
    static int[][] identity(int n) {
        int[][] m = new int[n][n];
        for (int i = 0; i < n; i++) m[i][i] = 1;
        return m;
    }

    //@ requires (\forall int k; 0 <= k < a.length; 0 <= a[k] < 10);
    //@ ensures (\forall int k; 0 <= k < 10; 0 <= \result[k] <= a.length);
    static int[] histogram(int[] a) {
        int[] h = new int[10];
        for (int x : a) h[x]++;
        return h;
    }

    //@ ensures \result.length == a.length + b.length;
    //@ requires a.length + b.length < 1000000;
    //@ ensures (\forall int k; 0 <= k < a.length; \result[k] == a[k]) && (\forall int k; 0 <= k < b.length; \result[a.length + k] == b[k]);
    static int[] concat(int[] a, int[] b) {
        int[] c = new int[a.length + b.length];
        int at = 0;
        for (int x : a) c[at++] = x;
        for (int x : b) c[at++] = x;
        return c;
    }

    //@ requires m.length > 0 && m[0].length > 0;
    //@ ensures (\forall int i; 0 <= i < m.length; (\forall int j; 0 <= j < m[i].length; m[i][j] <= \result));
    static int max(int[][] m) {
        int best = m[0][0];
        for (int[] row : m) for (int x : row) if (x > best) best = x;
        return best;
    }

    //@ ensures (\forall int k; 0 <= k < a.length; k % 2 == 0 ? a[k] == 0 : a[k] == \old(a[k]));
    //@ requires a.length < 1000000;
    static void evens(int[] a) { for (int i = 0; i < a.length; i += 2) a[i] = 0; }

    //@ ensures \result <==> (\forall int i; 0 <= i < a.length; (\exists int j; 0 <= j < b.length; a[i] == b[j]));
    static boolean subset(int[] a, int[] b) {
        for (int i = 0; i < a.length; i++) {
            boolean found = false;
            for (int j = 0; j < b.length; j++) if (a[i] == b[j]) { found = true; break; }
            if (!found) return false;
        }
        return true;
    }
}
