public class Refused {
    //@ ghost int calls;
    //@ model int size;
    //@ represents size = used;
    int used;

    interface Source {
        //@ ensures \result >= 0;
        /*@ pure @*/ int next();
    }

    //@ ensures calls == 1;
    void ghost() {} // REFUSED the ghost field `calls`

    //@ ensures size == 1;
    void model() {} // REFUSED the model field `size`

    //@ assignable \nothing;
    void frame() { used = 1; } // REFUSED what the code may write to

    //@ ensures \result > 0;
    static int standIn(Source source) { return source.next(); } // REFUSED without a body

    //@ ensures \result;
    static boolean unseen(int x) { return x + 1 != x; } // REFUSED no clause notices

    static void loop() { // REFUSED a loop invariant
        //@ loop_invariant i < 2;
        for (int i = 0; i < 2; i++) {}
    }

    static void assertion(int x) { // REFUSED a JML assertion
        //@ assert x > 0;
    }

    //@ ensures local == 2;
    static void local() { int local = 1; } // REFUSED cannot be seen from outside

    //@ requires x > 0;
    static void callee(int x) {} // REFUSED has no failure

    //@ ensures true;
    static void caller() { callee(0); } // REFUSED the precondition of a call

    //@ ensures true;
    static String replacedNull() { // REFUSED a `finally` block may replace
        try {
            return null;
        } finally {
            return "";
        }
    }

    //@ ensures \result < 5;
    static int roll() { return new java.util.Random().nextInt(6); } // REFUSED a value that a test cannot choose

    static class Names extends java.util.ArrayList<String> {}

    //@ ensures \result;
    static boolean subclass(Names names) { return false; } // REFUSED which a test cannot build

    static class Logged {
        java.util.logging.Logger log;

        //@ ensures \result;
        boolean run() { log.fine("run"); return false; } // REFUSED cannot give it a value
    }

    //@ ensures true;
    static native void beep();

    //@ ensures \result;
    static boolean afterNative() { beep(); return false; } // REFUSED the native method `beep`

    void ghostCode(int n) { // REFUSED is not checked after the call
        //@ set calls = 1 / n;
    }

    //@ requires n == 0;
    static void caught(int n) { // REFUSED may catch the `AssertionError`
        try {
            assert 1 / (n + 1) == 0;
        } catch (Throwable ignored) {}
    }

    //@ requires x > 0;
    static /*@ pure @*/ boolean isSmall(int x) { return x < 9; }

    //@ ensures isSmall(0);
    static void unmetInClause() {} // REFUSED Java does not notice

    //@ requires a == 2000000000;
    //@ ensures \result < 0;
    static /*@ code_bigint_math @*/ int exact(int a) { return (a + a) / 2; } // REFUSED this input does not fail
}
