/** A contract stands in for a method only as far as its lemma proves it. */
class Contracts {
    static class Link { int value; /*@ nullable @*/ Link next; }
    int count;

    //@ requires n >= 0;
    //@ ensures \result == n;
    //@ measured_by n;
    static /*@ pure @*/ int same(int n) { return n == 0 ? 0 : same(n - 1) + 1; }

    //@ requires n >= 0;
    //@ ensures \result == n;
    //@ measured_by n;
    static /*@ pure @*/ int wrongDeepDown(int n) { return n == 0 ? 0 : n == 1000 ? 0 : wrongDeepDown(n - 1) + 1; }

    //@ requires n >= 0;
    //@ ensures \result == n;
    static int wrongCaller(int n) { return wrongDeepDown(n); }

    //@ requires n >= 0;
    //@ ensures \result == 1 && wrongCircular(n) != wrongCircular(n);
    //@ measured_by n;
    static /*@ pure @*/ int wrongCircular(int n) { return n == 0 ? 0 : wrongCircular(n - 1); }

    //@ requires n >= 0;
    //@ ensures \result == 1;
    static int wrongCallerOfCircular(int n) { return wrongCircular(n); }

    //@ ensures false;
    static int endlessRecursion(int n) { return n == 0 ? endlessRecursion(n) : endlessRecursion(0); }

    //@ requires n >= 0;
    //@ measured_by n;
    static void wrongMeasure(int n) { if (n > 0) wrongMeasure(n == 1000 ? n : n - 1); }

    //@ requires n >= 0;
    static void endlessCaller(int n) { wrongMeasure(n); }

    //@ measured_by n;
    static void wrongNegativeMeasure(int n) { if (n > Integer.MIN_VALUE) wrongNegativeMeasure(n - 1); }

    //@ requires n >= 0;
    //@ ensures \result == (n % 2 == 0);
    //@ measured_by n;
    static boolean even(int n) { return n == 0 || odd(n - 1); }

    //@ requires n >= 0;
    //@ ensures \result == (n % 2 == 1);
    //@ measured_by n;
    static boolean odd(int n) { return n != 0 && even(n - 1); }

    //@ requires n >= 0;
    //@ ensures \result == 0;
    //@ measured_by n;
    static int throughHelper(int n) { return n == 0 ? 0 : step(n); }

    private static int step(int n) { return throughHelper(n - 1); }

    //@ requires m >= 0 && n >= 0;
    //@ measured_by m, n;
    static void twoParts(int m, int n) { if (n > 0) twoParts(m, n - 1); else if (m > 0) twoParts(m - 1, 1000); }

    //@ requires 0 <= n <= a.length;
    //@ measured_by n;
    //@ model static pure \bigint sum(int[] a, int n) { return n == 0 ? 0 : sum(a, n - 1) + a[n - 1]; }

    //@ requires a.length < 1000;
    //@ ensures \result == sum(a, a.length);
    static long byDefinition(int[] a) {
        long total = 0;
        //@ loop_invariant 0 <= i <= a.length && total == sum(a, i) && -3000000000L * i <= total <= 3000000000L * i;
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) total += a[i];
        return total;
    }

    //@ requires a.length > 1;
    //@ ensures sum(a, a.length) == \old(sum(a, a.length));
    static void wrongAfterWrite(int[] a) { a[0] = 1; }

    //@ requires n >= 0;
    //@ ensures count == \old(count);
    //@ measured_by n;
    void wrongWriteInRecursion(int n) { if (n > 0) { wrongWriteInRecursion(n - 1); if (n == 1000) count = 0; } }

    //@ requires n >= 0;
    //@ ensures count == \old(count);
    void wrongUnframedCallee(int n) { reset(n); }

    //@ requires n >= 0;
    //@ measured_by n;
    void reset(int n) { if (n == 0) count = 0; else reset(n - 1); }

    //@ requires n >= 0;
    //@ signals_only \nothing;
    static void wrongExceptionOfCallee(int n) { throwing(n); }

    //@ requires n >= 0;
    //@ measured_by n;
    static /*@ skipesc @*/ void throwing(int n) { if (n == 1000) throw new IllegalStateException(); if (n > 0) throwing(n - 1); }

    //@ requires n >= 0;
    static int wrongNullInCallee(int n) { return first(new Link[1], n); }

    //@ requires links.length > 0 && n >= 0;
    //@ measured_by n;
    static int first(Link[] links, int n) { return n == 0 ? links[0].value : first(links, n - 1); }

    //@ requires n >= 0;
    //@ ensures \result != 7;
    static int wrongAssumptionInClause(int n) { return copy(n); }

    //@ requires n >= 0;
    //@ ensures \result == n && picky(n);
    //@ measured_by n;
    static /*@ skipesc @*/ int copy(int n) { return n == 0 ? 0 : copy(n - 1) + 1; }

    static /*@ pure skipesc @*/ boolean picky(int n) { /*@ assume n < 7; @*/ return true; }

    //@ requires n >= 0;
    //@ ensures \result.length() == n;
    //@ measured_by n;
    static String stars(int n) { return n == 0 ? "" : "*" + stars(n - 1); }

    //@ requires n >= 0;
    //@ ensures \result == 0;
    static int wrongBehindUnreadContract(int n) { return unread(n); }

    //@ ensures \result == 0 && \duration(unread(n)) > 0;
    static /*@ skipesc @*/ int unread(int n) { return n == 0 ? 1 : unread(n - 1); }

    // `equals` on a list asks its elements, which seems to be a recursion.
    //@ ensures \result <==> list.size() > 0 && list.get(0).intValue() == n;
    static boolean startsWith(java.util.ArrayList<Integer> list, int n) {
        return !list.isEmpty() && java.util.Objects.equals(n, list.get(0));
    }

    //@ ensures \result >= 0;
    static int callerOfLoop(int[] a) { return largest(a); }

    //@ ensures \result >= 0;
    static int largest(int[] a) {
        int found = 0;
        //@ loop_invariant found >= 0;
        for (int each : a) if (each > found) found = each;
        return found;
    }

    //@ ensures \result == 0;
    static int wrongCallerOfLoop(int[] a) { return wrongLast(a); }

    //@ ensures \result == 0;
    static int wrongLast(int[] a) {
        int found = 0;
        for (int each : a) found = each;
        return found;
    }

    // A run evaluates these quantifiers only for 0, so what their calls would do for 7 tells nothing.
    //@ requires n > 0;
    //@ ensures n < 1000;
    static void wrongAssumptionInInvariant(int n) {
        //@ loop_invariant (\exists int k; 0 <= k < n; picky(k));
        for (int i = 0; i < n; i++) {}
    }

    //@ requires n > 0 && (\exists int k; 0 <= k < n; pickyToo(k));
    //@ ensures n < 1000;
    static void wrongPromiseAfterAssumption(int n) {}

    //@ requires n >= 0;
    //@ ensures \result && n < 7;
    //@ measured_by n;
    static /*@ pure @*/ boolean pickyToo(int n) { /*@ assume n < 7; @*/ return n == 0 || pickyToo(n - 1); }

    //@ requires n > 0 && (\exists int k; 0 <= k < n; lazy(k) == 0);
    //@ ensures n < 1000;
    static void wrongPromiseAfterDivergence(int n) {}

    //@ ensures \result == 0 && n < 7;
    //@ diverges true;
    static /*@ pure @*/ int lazy(int n) { return n < 7 ? 0 : lazy(n); }

    interface Peer<T> { int meet(T other, int n); }

    static final class Coin implements Peer<Coin> {
        //@ also requires n >= 0;
        //@ measured_by n;
        public int meet(Coin other, int n) { return n == 0 ? 0 : meet(other, n - 1); }
    }

    //@ requires n >= 0;
    static int wrongClassOfArgument(Coin coin, int n) { Peer raw = coin; return raw.meet(new Link(), n); }
}
