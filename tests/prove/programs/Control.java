import java.util.ArrayList;

class Control {
    sealed interface Shape permits Square, Line { /*@ pure @*/ int corners(); }
    static final class Square implements Shape { public /*@ pure @*/ int corners() { return 4; } }
    static final class Line implements Shape { public /*@ pure @*/ int corners() { return 0; } }
    static class Animal {}
    static class Dog extends Animal {}

    //@ ensures \result == 4 <==> shape instanceof Square;
    static int dispatch(Shape shape) { return shape.corners(); }

    //@ ensures \result > 0;
    static int wrongDispatch(Shape shape) { return shape.corners(); }

    //@ ensures true;
    static Dog wrongCast(Animal animal) { return (Dog) animal; }

    //@ ensures true;
    static void wrongArrayStore() { Animal[] dogs = new Dog[1]; dogs[0] = new Animal(); }

    //@ ensures 0 <= i && i < a.length ? \result == a[i] : \result == -1;
    static int caught(int[] a, int i) {
        try { return a[i]; } catch (ArrayIndexOutOfBoundsException e) { return -1; }
    }

    //@ ensures true;
    static int wrongRethrown(int[] a, int n) {
        /*@ nullable @*/ RuntimeException held = null;
        for (int i = 0; i < n; i++) {
            try { if (i == 1000) a[0] = 1; } catch (RuntimeException e) { held = e; }
        }
        if (held != null) throw held;
        return 0;
    }

    //@ ensures n >= 0 && \result == n;
    //@ signals (IllegalArgumentException) n < 0;
    //@ signals_only IllegalArgumentException;
    static int checked(int n) { if (n < 0) throw new IllegalArgumentException(); return n; }

    //@ signals (IllegalArgumentException) n < 0;
    //@ signals_only IllegalArgumentException;
    static int wrongSignals(int n) { if (n <= 0) throw new IllegalArgumentException(); return n; }

    //@ requires 0 <= low && low <= high;
    //@ ensures low <= \result && \result <= high;
    static int middle(int low, int high) { return low + (high - low) / 2; }

    //@ requires 0 <= low && low <= high;
    static int wrongMiddle(int low, int high) { return (low + high) / 2; }

    //@ ensures 0 <= \result && \result < 256;
    static int secondByte(int n) { return (n >>> 8) & 0xFF; }

    //@ ensures \result >= 0;
    static int wrongBits(int a, int b) { return a & b; }

    //@ requires a >= 0 && b > 0;
    //@ ensures \result * b <= a && a < (\result + 1) * b;
    static int quotient(int a, int b) { return a / b; }

    //@ requires n > 0 && 0 <= start && start < n && steps >= 0;
    //@ ensures \result == (start + steps) % n;
    static int around(int start, int steps, int n) {
        int at = start;
        //@ loop_invariant 0 <= i && i <= steps && at == (start + i) % n;
        for (int i = 0; i < steps; i++) at = (at + 1) % n;
        return at;
    }

    //@ ensures \result >= a || \result >= b;
    static double wrongForNaN(double a, double b) { return a > b ? a : b; }

    //@ requires !list.isEmpty();
    //@ ensures list.size() == \old(list.size()) && list.get(0) == n;
    static void setFirst(ArrayList<Integer> list, int n) { list.set(0, n); }

    //@ ensures list.size() == \old(list.size()) + 1 && list.get(list.size() - 1) == n;
    //@ ensures (\forall int k; 0 <= k < \old(list.size()); list.get(k) == \old(list.get(k)));
    static void append(ArrayList<Integer> list, int n) { list.add(n); }

    //@ ensures b.size() == \old(b.size());
    static void wrongForSharedLists(ArrayList<Integer> a, ArrayList<Integer> b) { a.add(1); }

    //@ requires a != b && a.size() > 0 && b.size() > 0;
    //@ ensures b.get(0) == \old(b.get(0));
    static void ownContents(ArrayList<Integer> a, ArrayList<Integer> b) { a.set(0, 1); }

    //@ requires text.length() > 0;
    //@ ensures \result.length() == text.length() - 1;
    //@ ensures (\forall int k; 0 <= k < \result.length(); \result.charAt(k) == text.charAt(k + 1));
    static String rest(String text) { return text.substring(1); }

    //@ ensures \result != 'x';
    static char wrongFirst(String text) { return text.isEmpty() ? ' ' : text.charAt(0); }
}
