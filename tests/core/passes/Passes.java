class Passes {
    //@ assignable a[*];
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == 0;
    static void clear(int[] a) {
        //@ loop_invariant 0 <= i <= a.length && (\forall int k; 0 <= k < i; a[k] == 0);
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) a[i] = 0;
    }

    //@ requires n >= 0;
    //@ ensures \result == 0;
    //@ measured_by n;
    static int zero(int n) { return n == 0 ? 0 : zero(n - 1); }
}
