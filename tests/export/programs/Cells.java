import java.io.IOException;

public class Cells {
    //@ requires a.length < 4 && (\forall int i; 0 <= i && i < a.length; 0 <= a[i] && a[i] < 1000);
    //@ ensures \result == (\sum int i; 0 <= i && i < a.length; a[i]) + (\num_of int i; 0 <= i < a.length; a[i] < 0);
    static int total(int[] a) {
        int total = 0;
        for (int i = 1; i < a.length; i++) total += a[i]; // MENDED for (int cell : a) total += cell;
        return total;
    }

    //@ requires a.length == 2;
    //@ ensures \result == (\max int i; 0 <= i && i < a.length; a[i]);
    static int largest(int... a) {
        return a[0]; // MENDED return Math.max(a[0], a[1]);
    }

    //@ requires a.length == 2;
    //@ ensures (\forall int i, j; 0 <= i && i < j && j < a.length; a[i] == \old(a[j]) && a[j] == \old(a[i]));
    static void swap(int[] a) {
        int first = a[1]; // MENDED int first = a[0];
        a[0] = a[1];
        a[1] = first;
    }

    //@ requires a.length == 1 && b.length == 1 && a[0] == 5;
    //@ ensures \result == \old(a[0]);
    static int aliased(int[] a, int[] b) {
        int kept = a[0];
        b[0] = 0;
        return a[0]; // MENDED return kept;
    }

    //@ requires a.length == 500 && a[499] == 7;
    //@ ensures \fresh(\result) && (\exists int i; 0 <= i && i < \result.length && \result[i] == 7);
    static int[] copy(int[] a) {
        return a; // MENDED return a.clone();
    }

    //@ requires rows.length == 2 && rows[1].length == 1;
    //@ ensures \result == rows[1][0];
    static long corner(long[][] rows) {
        return rows[1][1]; // MENDED return rows[1][0];
    }

    //@ requires a.length == 1;
    //@ ensures a[\result] == a[0];
    static int position(int[] a) {
        return -1; // MENDED return 0;
    }

    /*@ normal_behavior
      @   requires 0 <= i && i < a.length;
      @   ensures \result == a[i];
      @ also exceptional_behavior
      @   requires i < 0 || i >= a.length;
      @*/
    static int at(int[] a, int i) {
        if (i < 0 || i > a.length) throw new IllegalArgumentException(); // MENDED if (i < 0 || i >= a.length) throw new IllegalArgumentException();
        return a[i];
    }

    /*@ exceptional_behavior
      @   requires size < 0;
      @   signals_only IOException;
      @*/
    static void demanded(int size) throws IOException {
        if (size < -1) throw new IOException(); // MENDED if (size < 0) throw new IOException();
    }

    //@ signals_only IllegalStateException;
    static void wrongKind(boolean closed) {
        if (closed) throw new UnsupportedOperationException(); // MENDED if (closed) throw new IllegalStateException();
    }

    //@ requires a.length == 1 && a[0] == 1;
    //@ signals (IllegalStateException e) a[0] == \old(a[0]);
    static void untouched(int[] a) {
        a[0] = 0; // MENDED
        throw new IllegalStateException();
    }

    //@ normal_behavior requires n >= 0;
    static void quiet(int n) {
        if (n <= 0) throw new IllegalArgumentException(); // MENDED if (n < 0) throw new IllegalArgumentException();
    }
}
