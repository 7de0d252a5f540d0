class Triangle {
    //@ requires n == 3;
    //@ ensures \result == n * (n + 1) / 2;
    static int number(int n) {
        int sum = 0;
        for (int i = 1; i < n; i++) {
            sum += i;
        }
        return sum;
    }
}
