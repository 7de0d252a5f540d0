public class Fractions {
    double level;

    //@ requires 0 < a && a < 9;
    //@ ensures \result == a / 2.0;
    static double half(int a) {
        return a / 2; // MENDED return a / 2.0;
    }

    //@ ensures \result == !(x < 0 || x >= 0);
    static boolean isNaN(double x) {
        return x == Double.NaN; // MENDED return x != x;
    }

    //@ requires x == 0.1f && ys.length == 1 && ys[0] == -1e300;
    //@ ensures \result == -x * 3 - ys[0] / 1e300;
    static double mixed(float x, double[] ys) {
        return -x * 3.0 + 1; // MENDED return -x * 3 + 1.0;
    }

    //@ requires level == 0;
    //@ ensures \not_modified(level);
    void keep() {
        level = -level; // MENDED
    }

    //@ requires a == 3000000000L;
    //@ ensures \result == (double) (a * a * a);
    static double cube(long a) {
        return 0; // MENDED return 2.7e28;
    }
}
