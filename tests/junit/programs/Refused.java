public class Refused {
    //@ ghost int calls;
    //@ model int size;
    //@ represents size = used;
    int used;

    interface Source {
        //@ ensures \result >= 0;
        /*@ pure @*/ int next();
    }

    record Positive(int value) {
        Positive {
            value = Math.max(value, 1);
        }
    }

    //@ ensures calls == 1;
    void ghost() {} // REFUSED the ghost field `calls`

    //@ ensures size == 1;
    void model() {} // REFUSED the model field `size`

    //@ assignable \nothing;
    void frame() { used = 1; } // REFUSED which fields a method writes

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

    //@ ensures \result > 0;
    static int record(Positive p) { return p.value(); } // REFUSED would not build

    //@ requires x > 0;
    static void callee(int x) {} // REFUSED has no failure

    //@ ensures true;
    static void caller() { callee(0); } // REFUSED the precondition of a call
}
