class Sorts {
    //@ requires (\forall int i, j; 0 <= i < j < a.length; a[i] <= a[j]) && (\forall int i, j; 0 <= i < j < b.length; b[i] <= b[j]);
    //@ requires a.length + b.length < 100000;
    //@ ensures \result.length == a.length + b.length;
    //@ ensures (\forall int k; 0 < k < \result.length; \result[k - 1] <= \result[k]);
    static int[] merge(int[] a, int[] b) {
        int[] c = new int[a.length + b.length];
        int i = 0, j = 0, n = 0;
        while (i < a.length && j < b.length) {
            if (a[i] <= b[j]) c[n++] = a[i++];
            else c[n++] = b[j++];
        }
        while (i < a.length) c[n++] = a[i++];
        while (j < b.length) c[n++] = b[j++];
        return c;
    }

    //@ ensures (\forall int i, j; 0 <= i < j < a.length; a[i] <= a[j]);
    static void selection(int[] a) {
        for (int i = 0; i < a.length - 1; i++) {
            int m = i;
            for (int j = i + 1; j < a.length; j++) if (a[j] < a[m]) m = j;
            swap(a, i, m);
        }
    }

    private static void swap(int[] a, int i, int j) {
        int held = a[i];
        a[i] = a[j];
        a[j] = held;
    }

    //@ ensures (\forall int k; 0 < k < a.length; a[k - 1] <= a[k]);
    static void bubble(int[] a) {
        for (int end = a.length - 1; end > 0; end--)
            for (int j = 0; j < end; j++)
                if (a[j] > a[j + 1]) { int t = a[j]; a[j] = a[j + 1]; a[j + 1] = t; }
    }

    //@ ensures (\forall int k; 0 < k < a.length; a[k - 1] <= a[k]);
    static void exchange(int[] a) {
        for (int i = 0; i < a.length; i++)
            for (int j = i + 1; j < a.length; j++)
                if (a[j] < a[i]) { int t = a[j]; a[j] = a[i]; a[i] = t; }
    }
}
