class Exceptions {
    int open;
    //@ invariant open >= 0;

    //@ signals_only IllegalStateException;
    int read(int[] cells) {
        try {
            return cells[0];
        } catch (IndexOutOfBoundsException empty) {
            throw new IllegalStateException();
        } finally {
            open = 0;
        }
    }
}
