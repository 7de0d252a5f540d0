import java.util.*;

/** Each way round a loop is checked, and each way out of it is kept. */
class Jumps {
    //@ ensures \result == 0;
    static int wrongAfterContinue(int[] a) {
        int seen = 0;
        //@ loop_invariant seen == 0;
        for (int each : a) if (each == 7) { seen = 1; continue; }
        return 0;
    }

    //@ ensures \result == 0;
    static int wrongAfterBreak(int[] a) {
        int seen = 0;
        for (int each : a) if (each == 7) { seen = 1; break; }
        return seen;
    }

    //@ ensures \result <==> (\exists int k; 0 <= k < a.length; a[k] == 7);
    static boolean writtenOnlyOnTheWayOut(int[] a) {
        boolean seen = false;
        //@ loop_invariant (\forall int k; 0 <= k < \count; a[k] != 7);
        for (int each : a) if (each == 7) { seen = true; break; }
        return seen;
    }

    //@ ensures \result == 0;
    static int wrongAfterOuterContinue(int[] a) {
        int seen = 0;
        outer: for (int x : a) for (int y : a) if (x < y) { seen = 1; continue outer; }
        return seen;
    }

    //@ ensures \result == 0;
    static int wrongInHandler(int[] a) {
        int seen = 0;
        for (int each : a) try { int unused = 1 / each; } catch (ArithmeticException e) { seen = 1; }
        return seen;
    }

    //@ ensures \result == 0;
    static int wrongAfterException(int[] a) {
        int seen = 0;
        try { for (int each : a) { int unused = 1 / each; seen = 1; } } catch (ArithmeticException e) { return seen; }
        return 0;
    }

    //@ ensures \result == 0;
    static int wrongInFinally(int[] a) {
        int seen = 0;
        for (int each : a) try { continue; } finally { seen = 1; }
        return seen;
    }

    //@ requires n > 0;
    //@ ensures \result == n;
    static int doWhile(int n) {
        int i = 0;
        //@ loop_invariant 0 <= i && i < n;
        //@ decreases n - i;
        do i++; while (i < n);
        return i;
    }

    //@ requires n >= 0;
    //@ ensures \result == n;
    static int wrongDoWhile(int n) {
        int i = 0;
        //@ loop_invariant 0 <= i && i <= n;
        do i++; while (i < n);
        return i;
    }

    //@ requires n >= 0;
    //@ ensures \result == n;
    static int wrongWriteInTest(int n) {
        int left = n;
        //@ loop_invariant left >= 0;
        while (left-- > 0) {}
        return left;
    }

    //@ requires n >= 0;
    //@ ensures \result == 0;
    static int earlierStates(int n) {
        //@ loop_invariant n >= 0 && n + \count == \old(n, \LoopInit) && n <= \old(n);
        //@ decreases n;
        while (n > 0) n--;
        return n;
    }

    //@ requires a.length > 0 && a[0] < 100;
    static void wrongEarlierHeap(int[] a) {
        //@ loop_invariant a[0] == \old(a[0], \LoopInit);
        while (a[0] < 100) a[0]++;
    }

    //@ ensures \result == 6;
    static int unrolled() {
        int sum = 0;
        for (int i = 0; i < 2; i++) for (int j = 3; j > 0; j--) { if (j == 1) continue; sum += j == 3 ? 1 : 2; }
        return sum;
    }

    //@ ensures \result < 12;
    static int wrongInLastUnrolledIteration() {
        int last = 0;
        for (int i = 1; i <= 12; i++) last = i;
        return last;
    }

    //@ ensures \result == list.size();
    static int iterator(ArrayList<String> list) {
        int n = 0;
        //@ loop_invariant n == \count;
        for (String each : list) n++;
        return n;
    }

    //@ ensures set.contains(x);
    static void invariantOfLibrary(HashSet<Integer> set, int x) { set.add(x); }

    //@ ensures (\forall int k; 0 < k < a.length; a[k - 1] <= a[k]);
    static void sorted(int[] a) { Arrays.sort(a); }

    static void wrongChangeWhileIterating(ArrayList<String> list) {
        //@ loop_invariant true;
        for (String each : list) list.add(each);
    }

    //@ ensures true;
    static void endlessWithoutMeasure(int n) { while (n != 0) n = n / 2 * 2; }

    //@ requires n >= 0;
    static void wrongMeasure(int n) {
        //@ decreases n;
        while (n > 0) if (n != 1000) n--;
    }

    //@ ensures true;
    static void endlessInCallee(int n) { spin(n); }

    private static /*@ skipesc @*/ void spin(int n) {
        //@ decreases n;
        while (n > 0) if (n != 1000) n--;
    }

    //@ ensures \result == 0;
    static int wrongInvariantOfCallee(int[] a) { return last(a); }

    private static /*@ skipesc @*/ int last(int[] a) {
        int found = 0;
        //@ loop_invariant found == 0;
        for (int each : a) found = each;
        return found;
    }

    //@ ensures \result >= 0;
    static int invariantOfCallee(int[] a) { return largest(a); }

    private static /*@ skipesc @*/ int largest(int[] a) {
        int found = 0;
        //@ loop_invariant found >= 0;
        for (int each : a) if (each > found) found = each;
        return found;
    }

    //@ requires box.length == 1;
    //@ ensures box[0] == 0;
    static void wrongInvariantWithEffect(int[] box, int[] a) { idle(box, a); }

    private static /*@ skipesc @*/ void idle(int[] box, int[] a) {
        //@ loop_invariant clear(box) && box[0] == 0;
        for (int each : a) {}
    }

    private static /*@ pure skipesc @*/ boolean clear(int[] box) { box[0] = 0; return true; }

    //@ requires largestWrongly(a) == 5;
    //@ ensures false;
    static void wrongLoopInPrecondition(int[] a) {}

    private static /*@ pure skipesc @*/ int largestWrongly(int[] a) {
        int found = 0;
        //@ loop_invariant found == 0;
        for (int each : a) if (each > found) found = each;
        return found;
    }

    //@ ensures \result == largest(a);
    static int equalCalls(int[] a) { return largest(a); }
}
