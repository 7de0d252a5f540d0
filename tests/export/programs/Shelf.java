import java.util.*;

public class Shelf {
    private /*@ spec_public @*/ int[] counts = new int[4];
    private /*@ spec_public @*/ int total;
    private /*@ spec_public @*/ final List<String> log = new ArrayList<>();
    private final String owner;
    //@ public invariant counts.length == 4 && 0 <= total && total < 1000;
    //@ public invariant (\forall int k; 0 <= k < 4; 0 <= counts[k] <= total);
    public Shelf(String owner) { this.owner = owner; }
    public /*@ pure @*/ int getTotal() { return total; }
    //@ requires 0 <= slot < 4 && 0 < n < 10 && total < 900;
    //@ ensures counts[slot] == \old(counts[slot]) + n;
    public void add(int slot, int n) { counts[slot] += n; total += n; log.add(owner); }
    //@ requires 0 <= from < 4 && 0 <= to < 4 && from != to && counts[from] > 0 && counts[to] < total;
    //@ ensures counts[from] == \old(counts[from]) - 1 && counts[to] == \old(counts[to]) + 1
    //@     && total == \old(total) && log.size() == \old(log.size())
    //@     && (\forall int k; 0 <= k < 4 && k != from && k != to; counts[k] == \old(counts[k]));
    public void move(int from, int to) {
        counts[from]--;
        counts[to]--; // MENDED counts[to]++;
    }

    static final class Door {
        private int visits;

        void enter() { visits++; }

        //@ ensures \result == (visits >= 6);
        /*@ pure @*/ boolean isBusy() {
            return visits > 6; // MENDED return visits >= 6;
        }
    }

    //@ ensures (\forall int k; 0 <= k < \old(marks.size()); marks.get(k).equals(\old(marks.get(k))));
    static void sign(List<Integer> marks) {
        marks.add(0, 7); // MENDED marks.add(7);
    }

    static final class Tag {
        private final String text;
        private final int price;

        Tag(int price, String text) { this.text = text; this.price = price; }

        //@ ensures \result == (price > 5 && text.isEmpty());
        boolean isDear() {
            return price > 6 && text.isEmpty(); // MENDED return price > 5 && text.isEmpty();
        }
    }
}
