import java.util.List;

public class Generic {
    enum Color { RED, GREEN }
    private enum Secret { ONE, TWO }

    static class Box<T> {
        T item;

        //@ ensures this.item == item;
        void put(T item) {
            if (!item.equals(this.item)) this.item = item; // MENDED this.item = item;
        }

        /*@ pure @*/ boolean has(T other) { return item == other; }
    }

    static class Pile<T> {
        T[] items;

        @SuppressWarnings("unchecked")
        Pile(T first) {
            items = (T[]) new Object[] {first};
        }
    }

    //@ ensures \result.items[0].length() == 2;
    static Pile<String> pile() {
        return new Pile<>("a"); // MENDED return new Pile<>("ab");
    }

    static class IntBox extends Box<Integer> {}

    record AtLeastOne(int value) {
        AtLeastOne {
            value = Math.max(value, 1);
        }
    }

    record Row(int[][] cells) {
        Row {
            if (cells.length != 1 || cells[0].length != 1 || cells[0][0] != 5) throw new IllegalArgumentException();
        }
    }

    static class Counter {
        int count;
        //@ invariant count >= 0;
    }

    static Counter shared;

    //@ ensures \result == a.equals(b);
    static boolean same(Object a, Object b) {
        return a == b; // MENDED return a.equals(b);
    }

    //@ ensures \result == (o instanceof Integer n && n > 7);
    static boolean isLarge(Object o) {
        return o instanceof Integer; // MENDED return o instanceof Integer n && n > 7;
    }

    //@ requires box.item == 3;
    //@ ensures \result == box.item + 1 && box.has(box.item);
    static int following(IntBox box) {
        return box.item; // MENDED return box.item + 1;
    }

    //@ ensures \result == (box.item == Color.GREEN && other.item.ordinal() == 1);
    private static boolean isGreen(Box<Color> box, Box<Secret> other) {
        return false; // MENDED return box.item == Color.GREEN && other.item == Secret.TWO;
    }

    //@ requires a.compareTo(b) < 0;
    //@ ensures \result == b;
    static <T extends Comparable<T> & java.io.Serializable> T larger(T a, T b) {
        return a; // MENDED return b;
    }

    //@ requires rows.length == 2 && rows[0].length == 1 && rows[1].length == 1 && rows[1][0] == 5;
    //@ ensures \result == \old(rows[1][0]);
    static int sharedRows(int[][] rows) {
        int kept = rows[1][0];
        rows[0][0] = 0;
        return rows[1][0]; // MENDED return kept;
    }

    //@ ensures \result == (\let int twice = 2 * (one.value() % 9); twice + row.cells()[0][0]);
    static int built(AtLeastOne one, Row row) {
        return 5; // MENDED return 2 * (one.value() % 9) + 5;
    }

    //@ requires counters.length == 2 && counters[1].count < 9;
    static void inArray(Counter[] counters) {
        counters[1].count = -1; // MENDED counters[1].count = 0;
    }

    //@ ensures true;
    static void inStatic() {
        shared.count = -1; // MENDED shared.count = 0;
    }

    //@ requires text.length() == 1;
    //@ ensures text.length() != \old(text.length()) + 2;
    static void appended(StringBuilder text) {
        text.append("ab"); // MENDED text.append("a");
    }

    //@ ensures \fresh(\result);
    static String made() {
        return "text"; // MENDED return new String("text");
    }

    //@ ensures \typeof(\result) == \type(IntBox);
    static Object typed(List<String> unused) {
        return unused == null ? "" : new Counter(); // MENDED return new IntBox();
    }

    //@ requires counter.count == 0;
    //@ signals_only \nothing;
    static void thrownError(Counter counter) {
        counter.count = -1; // MENDED
        throw new Error();
    }
}
