/** The measures of callees that call methods themselves. No run evaluates them, so they may fail or never end. */
class Measures {
    //@ ensures true;
    static void right(int n) {
        halve(n);
    }

    private static /*@ skipesc @*/ void halve(int n) {
        //@ decreases counted(n);
        while (n > 0) n = n % 2 == 0 ? n / 2 : n - 1;
    }

    private static /*@ pure skipesc @*/ int counted(int n) {
        int count = 0;
        //@ loop_invariant 0 <= count && (count <= n || count == 0);
        //@ decreases n - count;
        while (count < n) count++;
        return count;
    }

    //@ ensures true;
    static void endlessMeasure(int n) {
        first(n);
    }

    private static /*@ skipesc @*/ void first(int n) {
        //@ decreases hanging(n);
        while (n > 0) if (n != 1000) n--;
    }

    private static /*@ pure skipesc @*/ int hanging(int n) {
        while (n >= 1000) {}
        return n;
    }

    //@ ensures true;
    static void falseInvariantInMeasure(int n) {
        second(n);
    }

    private static /*@ skipesc @*/ void second(int n) {
        //@ decreases miscounted(n);
        while (n > 0) if (n != 1000) n--;
    }

    private static /*@ pure skipesc @*/ int miscounted(int n) {
        int count = 0;
        //@ loop_invariant 0 <= count && count <= n && n < 5;
        //@ decreases n - count;
        while (count < n) count++;
        return count;
    }

    //@ ensures true;
    static void throwingMeasure(int n) {
        third(n);
    }

    private static /*@ skipesc @*/ void third(int n) {
        //@ decreases small(n);
        while (n > 0) if (n != 1000) n--;
    }

    //@ normal_behavior requires n < 100;
    //@ ensures \result == (n < 0 ? 0 : n);
    //@ measured_by n;
    //@ also exceptional_behavior requires n >= 100;
    private static /*@ pure skipesc @*/ int small(int n) {
        if (n >= 100) throw new IllegalArgumentException();
        return n <= 0 ? 0 : small(n - 1) + 1;
    }
}
