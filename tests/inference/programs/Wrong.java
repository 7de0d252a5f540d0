// Each has a run that fails, which no short test finds.
class Wrong {
    //@ requires 0 <= n < 100000;
    //@ ensures \result == 2 * n;
    static int skipsOne(int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) if (i != 77777) sum += 2;
        return sum;
    }

    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == 0);
    static void stopsEarly(int[] a) {
        for (int i = 0; i < a.length && i < 5000; i++) a[i] = 0;
    }

    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == 0);
    static void undoesItsWork(int[] a) {
        for (int i = 0; i < a.length; i++) {
            a[i] = 0;
            if (i == 5000) a[17] = 1;
        }
    }

    //@ ensures \result >= 0;
    static int overflows(int[] a) {
        int count = 0;
        for (int each : a) count += 2;
        return count;
    }

    //@ requires from.length == to.length + 1;
    //@ ensures (\forall int k; 0 <= k < to.length; to[k] == \old(from[k + 1]));
    static void readsPastTheEnd(int[] from, int[] to) {
        for (int i = 0; i < to.length; i++) to[i] = from[i < 5000 ? i + 1 : i + 2];
    }

    //@ ensures \result <==> (\exists int i, j; 0 <= i < j < a.length; a[i] == a[j]);
    static boolean looksOnlyNearby(int[] a) {
        for (int i = 0; i < a.length; i++)
            for (int j = i + 1; j < a.length && j - i < 5000; j++)
                if (a[i] == a[j]) return true;
        return false;
    }
}
