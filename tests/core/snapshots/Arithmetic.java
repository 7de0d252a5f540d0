class Arithmetic {
    static final int LIMIT = 100;

    //@ requires b > 0;
    //@ ensures \result <= a * b;
    static long scaled(int a, byte b) {
        b += 1;
        return a > LIMIT && a / b > 2 ? a << b : -a;
    }
}
