package shop;

import java.util.ArrayList;
import java.util.List;

public class Things {
    public enum Size { SMALL, MEDIUM, LARGE }

    public static int made = 5;
    public static int limit;
    public static String nothing;
    public static final List<String> log = new ArrayList<>();

    static { limit = made * 2; }

    public static int twice(int n) { return n + n; }
    public static int divide(int a, int b) { return a / b; }
    public static void refuse() { throw new IllegalStateException("no"); }
    public static int factorial(int n) { return n == 1 ? 1 : n * factorial(n - 1); }
    public static int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }

    public static int spin(int n) {
        while (n != 0) n = n % 2 + 1;
        return n;
    }

    public static long count(int n) {
        long total = 0;
        for (int i = 0; i < n; i++) total += i;
        return total;
    }
}
