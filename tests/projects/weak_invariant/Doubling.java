class Doubling {
    //@ requires 0 <= n && n < 100000;
    //@ ensures \result == 2 * n;
    static int twice(int n) {
        int sum = 0;
        //@ loop_invariant 0 <= i && i <= n;
        for (int i = 0; i < n; i++) sum += 2;
        return sum;
    }
}
