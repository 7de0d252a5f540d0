/** A write in an iteration that a proof cuts off is still checked against each frame around it. */
class Frames {
    int count;
    int other;

    //@ assignable count;
    void allowed(int[] steps) { for (int each : steps) count = each; }

    //@ assignable count;
    void wrongInLoop(int[] steps) { for (int each : steps) other = each; }

    //@ assignable count;
    void wrongInCallee(int[] steps) { spoil(steps); }

    private void spoil(int[] steps) { for (int each : steps) other = each; }

    //@ assignable count;
    void wrongThoughUndone(int[] steps) { for (int each : steps) other = other; }

    /*@ pure @*/ int wrongPure(int[] steps) { for (int each : steps) count = each; return 0; }

    //@ requires a.length > 1;
    //@ assignable a[1 .. a.length - 1];
    //@ ensures a[0] == \old(a[0]);
    static void keepsWhatIsOutside(int[] a) {
        //@ loop_invariant 1 <= i;
        //@ decreases a.length - i;
        for (int i = 1; i < a.length; i++) a[i] = 0;
    }

    //@ requires a.length > 1;
    //@ assignable a[0 .. a.length - 2];
    static void wrongLastCell(int[] a) {
        //@ loop_invariant 0 <= i;
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ requires which; assignable count;
    //@ also requires !which; assignable other;
    void byCase(boolean which, int[] steps) { for (int each : steps) if (which) count = each; else other = each; }

    //@ requires which; assignable count;
    //@ also requires !which; assignable other;
    void wrongCase(boolean which, int[] steps) { for (int each : steps) count = each; }

    //@ requires which; assignable count;
    //@ also requires !which; ensures other == \old(other);
    void wrongFrameOfOtherCase(boolean which, int[] steps) { for (int each : steps) if (!which) other = each; }

    //@ assignable \nothing;
    static int[] newArray(int[] steps) {
        int[] made = new int[1];
        for (int each : steps) made[0] = each;
        return made;
    }

    void loopFrame(int[] steps) {
        //@ assignable count;
        for (int x : steps) for (int y : steps) count = y;
    }

    void wrongInInnerLoop(int[] steps) {
        //@ assignable count;
        for (int x : steps) for (int y : steps) other = y;
    }

    void wrongBeforeJumpOut(int[] steps) {
        //@ assignable count;
        for (int x : steps) {
            //@ loop_invariant true;
            while (true) { if (other == 7) return; other = 7; }
        }
    }

    //@ ensures touches(steps);
    void wrongEffectOfClause(int[] steps) {}

    boolean touches(int[] steps) { for (int each : steps) other = each; return true; }

    //@ requires n >= 0;
    //@ assignable count;
    //@ ensures other == \old(other);
    //@ measured_by n;
    void recursion(int n) { if (n > 0) { count = n; recursion(n - 1); } }

    //@ requires n >= 0;
    //@ assignable count;
    void wrongFrameOfCaller(int n) { both(n); }

    //@ requires n >= 0;
    //@ assignable count, other;
    //@ measured_by n;
    void both(int n) { if (n > 0) { other = n; both(n - 1); } }

    //@ requires 0 <= from <= a.length;
    //@ assignable a[from .. a.length - 1];
    //@ ensures (\forall int k; from <= k < a.length; a[k] == 0);
    //@ measured_by a.length - from;
    static void clearFrom(int[] a, int from) { if (from < a.length) { a[from] = 0; clearFrom(a, from + 1); } }

    //@ requires 0 <= at < a.length;
    //@ assignable a[at];
    //@ measured_by at;
    static void wrongFrameOfRecursion(int[] a, int at) { a[at] = 0; if (at > 0) wrongFrameOfRecursion(a, at - 1); }

    //@ requires n >= 0 && names.length > 0 && rows.length > 0;
    //@ assignable rows[*];
    static void wrongSecondKindOfArray(String[] names, int[][] rows, int n) { twoKinds(names, rows, n); }

    //@ requires n >= 0 && names.length > 0 && rows.length > 0;
    //@ assignable names[*], rows[*];
    //@ measured_by n;
    static void twoKinds(String[] names, int[][] rows, int n) {
        if (n == 1000) names[0] = "";
        rows[0] = new int[1];
        if (n > 0) twoKinds(names, rows, n - 1);
    }
}
