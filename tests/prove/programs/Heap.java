class Heap {
    static class Node { int value; /*@ nullable @*/ Node next; }
    static class Range { int low, high; /*@ invariant low <= high; @*/ Range() {} }
    enum Light { RED, AMBER, GREEN }
    static int counter;
    int[] cells;
    int size;

    //@ requires a != b;
    //@ ensures a.value == 1 && b.value == 2;
    static void apart(Node a, Node b) { a.value = 1; b.value = 2; }

    //@ ensures a.value == 1 && b.value == 2;
    static void wrongForAliases(Node a, Node b) { a.value = 1; b.value = 2; }

    //@ requires m.length > 1 && m[0].length > 0 && m[1].length > 0;
    //@ ensures m[0][0] == 1;
    static void wrongForSharedRows(int[][] m) { m[0][0] = 1; m[1][0] = 2; }

    //@ requires a.length > 0 && b.length > 0;
    //@ ensures a[0] == 1;
    static void otherSorts(int[] a, long[] b) { a[0] = 1; b[0] = 2; }

    //@ ensures \result < 2000000000;
    static int wrongForLongArrays(int[] a) { return a.length; }

    //@ ensures \result;
    static boolean wrongForLongLists(Node n) {
        return n.next == null || n.next.next == null || n.next.next.next == null || n.next.next.next.next == null
            || n.next.next.next.next.next == null || n.next.next.next.next.next.next == null;
    }

    //@ ensures \fresh(\result) && \result != n && \result.next == n && \result.value == 0;
    static Node prepend(Node n) { Node made = new Node(); made.next = n; return made; }

    //@ ensures \fresh(\result);
    static Node wrongFresh(Node n, boolean copy) { return copy ? new Node() : n; }

    //@ requires counter < 100;
    //@ assignable counter;
    //@ ensures counter == \old(counter) + 1;
    static void count() { counter++; }

    //@ assignable \nothing;
    static void wrongStaticFrame() { counter = 0; }

    //@ requires 0 <= i && i < j && j < cells.length;
    //@ assignable cells[i..j];
    //@ ensures cells[i] == \old(cells[j]) && cells[j] == \old(cells[i]);
    void swap(int i, int j) { int held = cells[i]; cells[i] = cells[j]; cells[j] = held; }

    //@ requires 0 <= n && n < a.length;
    //@ assignable a[0..n - 1];
    static void wrongFrameInLoop(int[] a, int n) {
        //@ loop_invariant 0 <= i && i <= n + 1;
        for (int i = 0; i <= n; i++) a[i] = 0;
    }

    //@ requires 0 <= n && n < a.length;
    //@ assignable a[0..n - 1];
    //@ ensures a[n] == \old(a[n]);
    static void frameInLoop(int[] a, int n) {
        //@ loop_invariant 0 <= i && i <= n;
        for (int i = 0; i < n; i++) a[i] = 0;
    }

    //@ requires a.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongAliasInLoop(int[] a, int[] b) {
        //@ loop_invariant 0 <= i;
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ requires m.length > 1 && m[1].length > 0;
    //@ assignable m[0..1][*];
    static void rows(int[][] m) { m[1][0] = 1; }

    //@ requires m.length > 2 && m[2].length > 0;
    //@ assignable m[0..1][*];
    static void wrongRows(int[][] m) { m[2][0] = 1; }

    //@ requires 0 <= n && n <= a.length;
    //@ ensures \result.length == n && (\forall int k; 0 <= k < n; \result[k] == a[k]);
    static int[] prefix(int[] a, int n) { int[] b = new int[n]; System.arraycopy(a, 0, b, 0, n); return b; }

    //@ requires a.length > 1;
    //@ ensures (\forall int k; 1 <= k < a.length; a[k] == \old(a[k - 1]));
    static void shift(int[] a) { System.arraycopy(a, 0, a, 1, a.length - 1); }

    //@ requires a.length > 1;
    //@ assignable a[1..a.length - 2];
    static void wrongFrameOfCopy(int[] a) { System.arraycopy(a, 0, a, 1, a.length - 1); }

    //@ ensures \result != a && (\forall int k; 0 <= k < a.length; \result[k] == a[k]);
    static int[] twin(int[] a) { return a.clone(); }

    //@ requires i >= 0 && i < ranges.length;
    //@ ensures \result >= 0;
    static long width(Range[] ranges, int i) { return (long) ranges[i].high - ranges[i].low; }

    //@ requires ranges.length > 500;
    static void wrongInvariantOfCell(Range[] ranges) { ranges[500].low = 1; }

    //@ ensures \result != light && (light == Light.GREEN ==> \result == Light.AMBER);
    static Light next(Light light) {
        return switch (light) { case RED -> Light.GREEN; case GREEN -> Light.AMBER; case AMBER -> Light.RED; };
    }

    //@ ensures \result < 2;
    static int wrongOrdinal(Light light) { return light.ordinal(); }

    //@ requires n > 0;
    //@ ensures \result.value == 0;
    static Node wrongAfterAllocating(int n) {
        Node last = new Node();
        //@ loop_invariant last != null;
        for (int i = 0; i < n; i++) { last = new Node(); last.value = i / 1000; }
        return last;
    }

    //@ ensures n.value == \old(n.value);
    static void allocating(Node n, int count) {
        for (int i = 0; i < count; i++) new Node();
    }

    record Negated(int x) { Negated { if (x <= 0) throw new IllegalArgumentException(); x = -x; } }

    //@ requires all.length > 0;
    //@ ensures \result > 0;
    static int wrongForBuiltRecords(Negated[] all) { return all[0].x(); }

    //@ requires n >= 0;
    //@ ensures \result <= Integer.MAX_VALUE + 1L;
    static long wrongAfterManyIterations(long n) {
        long i = 0;
        //@ loop_invariant i == \count;
        while (i < n) i++;
        return i;
    }
}
