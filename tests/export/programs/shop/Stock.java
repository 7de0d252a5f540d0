package shop;

public class Stock {
    public enum Size { SMALL, LARGE }
    private enum State { OPEN, SHUT }
    record Item(Size size, int count) {
        Item {
            if (count < 0) throw new IllegalArgumentException();
        }
    }
    private record Pair(State state, Link link) {}
    private static class Link {
        /*@ nullable @*/ Link next;
        int value;
    }
    static class Test {
        int marks;
    }

    private static int made;
    private final int capacity;
    private int step = 2;
    private int count;
    private String label;
    //@ invariant 0 <= count && count <= capacity && capacity < 100;

    //@ requires 0 <= capacity && capacity < 100;
    //@ ensures this.capacity == capacity;
    private Stock(int capacity, String label) {
        this.capacity = capacity / 2; // MENDED this.capacity = capacity;
        this.label = label;
    }

    Stock(boolean named) {
        capacity = 1;
        if (named) label = "stock"; // MENDED label = "stock";
    }

    void add() {
        if (count < capacity) count += step; // MENDED if (count + 1 < capacity) count += step;
    }

    //@ requires count > 0;
    //@ ensures count == \old(count) - 1;
    private void take() {
        count = 0; // MENDED count--;
    }

    //@ requires 5 < made && made < 99;
    //@ ensures made == \old(made) + 1;
    static void register() {
        made = 1; // MENDED made++;
    }

    //@ requires item.count() > 0;
    //@ ensures \result == (item.size() == Size.LARGE);
    static boolean isBulky(Item item) {
        return item.count() > 5; // MENDED return item.size() == Size.LARGE;
    }

    //@ requires pair.link().next == pair.link() && pair.link().value == 4;
    //@ ensures \result == (pair.state() == State.SHUT ? pair.link().next.value : 0);
    private static int cyclic(Pair pair) {
        return 0; // MENDED return pair.state() == State.SHUT ? 4 : 0;
    }

    //@ requires links.length == 2 && links[0] == links[1];
    //@ ensures \result;
    static boolean isShared(Link[] links) {
        return links[0] != links[1]; // MENDED return links[0] == links[1];
    }

    //@ ensures \result != null;
    static String describe(Test test) {
        return test.marks == 0 ? null : "marked"; // MENDED return "marked";
    }

    class Shelf {
        //@ requires count > 0;
        void clear() {
            count = -1; // MENDED count = 0;
        }

        //@ ensures \result == count;
        int held() {
            return capacity; // MENDED return count;
        }
    }
}
