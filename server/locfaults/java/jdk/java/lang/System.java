/** `T[]` in this library stands for an array of any one type, primitive ones too. */
class System {
    static void exit(int status) {
        //@ assume false;
    }

    static <T> void arraycopy(T[] from, int start, T[] to, int at, int count) {
        if (from == null || to == null) throw new NullPointerException();
        if (start < 0 || at < 0 || count < 0 || count > from.length - start || count > to.length - at) {
            throw new ArrayIndexOutOfBoundsException();
        }
        T[] copy = from.clone();
        for (int i = 0; i < count; i++) to[at + i] = copy[start + i];
    }
}
