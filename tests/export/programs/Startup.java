public class Startup {
    static int level = 1;

    static class Copy {
        static final int LEVEL = level;
    }

    static class Table {
        static final int[] CELLS = new int[Integer.signum(-1)]; // MENDED static final int[] CELLS = {};
    }

    record Ticket(int number) {
        Ticket {
            issued = 1;
        }
    }

    static int issued;

    //@ requires !far;
    static int neverLoaded(boolean far) {
        return far ? Table.CELLS.length : 0;
    }

    //@ ensures \result == 0;
    static int afterRecord(Ticket ticket) {
        return issued; // MENDED return 0;
    }

    //@ requires level == 5;
    //@ ensures \result == 5;
    static int current() {
        return Copy.LEVEL; // MENDED return level;
    }
}
