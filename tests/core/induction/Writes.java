import java.util.*;

/** A loop forgets all that it writes, and no more. */
class Writes {
    static class Node { int value; /*@ nullable @*/ Node next; int[] cells; }
    static int total;
    static int[] shared;
    int count;
    int other;
    int[] data;

    //@ requires a != b && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void otherArray(int[] a, int[] b) {
        int i = 0;
        for (int each : a) if (i < a.length && i >= 0) a[i++] = 1;
    }

    //@ requires b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongAlias(int[] a, int[] b) {
        for (int each : a) a[0] = 1;
    }

    //@ requires a != b && a.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongMovingArray(int[] a, int[] b, int[] steps) {
        int[] into = a;
        //@ loop_invariant into == a || into == b;
        for (int each : steps) { into[0] = each; into = b; }
    }

    //@ requires a != b && a.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongSwappedArrays(int[] a, int[] b, int[] steps) {
        int[] x = a, y = b;
        //@ loop_invariant x.length > 0 && y.length > 0;
        for (int each : steps) { x[0] = each; int[] held = x; x = y; y = held; }
    }

    //@ requires that != this;
    //@ ensures that.count == \old(that.count) && other == \old(other);
    void onlyThis(Writes that, int[] steps) {
        for (int each : steps) set(each);
    }

    //@ ensures that.count == \old(that.count);
    void wrongThroughCalls(Writes that, int[] steps) {
        for (int each : steps) setOn(that, each);
    }

    private void set(int value) { count = value; }
    private static void setOn(Writes target, int value) { target.set(value); }

    //@ requires data != b && data.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    void arrayInField(int[] b, int[] steps) {
        for (int each : steps) data[0] = each;
    }

    //@ requires data != b && data.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    void wrongReplacedField(int[] b, int[] steps) {
        //@ loop_invariant data.length > 0;
        for (int each : steps) { data[0] = each; data = b; }
    }

    //@ requires data != b && data.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    void fieldWithNewArrays(int[] b, int[] steps) {
        //@ loop_invariant data.length > 0;
        for (int each : steps) { data[0] = each; data = new int[3]; }
    }

    //@ requires n.next != null && n.next.cells != b && n.next.cells.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongThroughNewObject(Node n, int[] b, int[] steps) {
        //@ loop_invariant n.next != null && n.next.cells != null && n.next.cells.length > 0;
        for (int each : steps) {
            n.next.cells[0] = each;
            Node made = new Node();
            made.cells = b;
            n.next = made;
        }
    }

    //@ requires n.next != null && n.next != n;
    //@ ensures \old(n.next).value == \old(n.next.value);
    static void wrongAlongList(Node n, int[] steps) {
        /*@ nullable @*/ Node at = n;
        for (int each : steps) if (at != null) { at.value = each; at = at.next; }
    }

    //@ ensures n.value == \old(n.value);
    static void newObjectsOnly(Node n, int[] steps) {
        for (int each : steps) made().value = each;
    }

    private static Node made() { return new Node(); }

    //@ ensures n.value == \old(n.value);
    static void wrongReturnedObject(Node n, int[] steps) {
        for (int each : steps) either(n, each).value = each;
    }

    private static Node either(Node n, int which) { return which > 0 ? n : new Node(); }

    //@ ensures \result == 0;
    static int wrongObjectOfEarlierIteration(int[] steps) {
        Node last = new Node();
        for (int each : steps) { last = new Node(); last.value = each; }
        return last.value;
    }

    //@ requires m.length > 1 && m[0] != m[1] && m[0].length > 0 && m[1].length > 0;
    //@ ensures m[1][0] == \old(m[1][0]);
    static void oneRow(int[][] m, int[] steps) {
        int row = 0;
        for (int each : steps) m[row][0] = each;
    }

    //@ requires m.length > 1 && m[0] != m[1] && m[0].length > 0 && m[1].length > 0;
    //@ ensures m[1][0] == \old(m[1][0]);
    static void wrongMovingRow(int[][] m, int[] steps) {
        int row = 0;
        //@ loop_invariant row == 0 || row == 1;
        for (int each : steps) { put(m, row, each); row = 1; }
    }

    private static void put(int[][] m, int row, int value) { m[row][0] = value; }

    //@ ensures total == \old(total);
    static void wrongStatic(int[] steps) {
        for (int each : steps) total = each;
    }

    //@ requires a.length > 0 && b.length > 0;
    //@ ensures b[0] == \old(b[0]);
    static void wrongCopy(int[] a, int[] b, int[] steps) {
        for (int each : steps) System.arraycopy(a, 0, b, 0, 1);
    }

    //@ requires list.size() > 0;
    //@ ensures list.get(0) == \old(list.get(0));
    static void wrongListCell(ArrayList<String> list, String text, int[] steps) {
        for (int each : steps) list.set(0, text);
    }

    //@ requires list.size() > 0;
    //@ ensures list.size() == \old(list.size());
    static void listSize(ArrayList<String> list, String text, int[] steps) {
        for (int each : steps) list.set(0, text);
    }

    //@ ensures count == \old(count);
    void wrongInLambda(int[] steps) {
        java.util.function.IntConsumer action = value -> count = value;
        for (int each : steps) action.accept(each);
    }

    //@ ensures \result.length == 2 && \result[0][0] == 5 && \result[1][0] == 0;
    static int[][] distinctRows() {
        int[][] m = new int[2][1];
        m[0][0] = 5;
        return m;
    }

    //@ requires a.length > 0;
    //@ ensures a[0] == \old(a[0]);
    static void rowsOfNewMatrix(int[] a) {
        int[][] m = new int[a.length][1];
        for (int[] row : m) row[0] = 5;
    }

    //@ requires a.length > 1;
    //@ ensures a[0] == \old(a[0]);
    static void wrongOldRowInNewMatrix(int[] a) {
        int[][] m = new int[a.length][1];
        m[1] = a;
        for (int[] row : m) row[0] = 5;
    }

    //@ ensures \result.length() >= 0;
    static String newStrings(int[] steps) {
        String text = "";
        for (int each : steps) text += "*";
        return text;
    }

    //@ requires n > 0;
    //@ ensures \result[0][0] == 1;
    static int[][] wrongNewRows(int n) { return new int[n][1]; }
}
