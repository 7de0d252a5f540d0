package bank;

public class Purse {
    private /*@ spec_public @*/ int coins;
    //@ public invariant coins >= 0;

    //@ requires 0 <= n && n < 100 && coins < 100;
    //@ assignable coins;
    //@ ensures count() == \old(count()) + n;
    public void add(int n) {
        coins += n > 50 ? 50 : n;
    }

    public void take() {
        coins--;
    }

    //@ ensures \result == coins && (\result == 0) == isEmpty();
    public /*@ pure @*/ int count() { return coins; }

    //@ ensures \result == (count() == 0);
    public /*@ pure @*/ boolean isEmpty() { return coins == 0; }

    //@ ensures \result == a * b;
    public static int times(int a, int b) { return a * b; }

    //@ ensures \result == name.length();
    public static int length(String name) { return name.length(); }
}
