public class RingBuffer {
    private /*@ spec_public @*/ final int[] cells = new int[4];
    private /*@ spec_public @*/ int head;
    private /*@ spec_public @*/ int size;
    //@ public invariant 0 <= head && head < cells.length && 0 <= size && size <= cells.length;

    //@ requires size < cells.length;
    //@ ensures size == \old(size) + 1 && head == \old(head);
    //@ ensures cells[(head + \old(size)) % cells.length] == value;
    public void put(int value) {
        int tail = (head + size) % cells.length; // BROKEN int tail = size;
        cells[tail] = value;
        size = size + 1;
    }

    //@ requires size > 0;
    //@ ensures \result == \old(cells[head]);
    //@ ensures size == \old(size) - 1 && head == (\old(head) + 1) % cells.length;
    public int take() {
        int value = cells[head];
        int next = head + 1;
        head = next == cells.length ? 0 : next; // BROKEN head = next < size ? next : head;
        size = size - 1;
        return value;
    }
}
