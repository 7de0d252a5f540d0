final class System {
    static final java.io.InputStream in = standardInput();

    static native long currentTimeMillis();
    static native long nanoTime();
    static String lineSeparator() { return "\n"; }

    static void exit(int status) {
        //@ assume false;
    }

    static int identityHashCode(Object object) { return object == null ? 0 : chosenHash(object); }

    static void arraycopy(Object from, int start, Object to, int at, int count) {
        if (from == null || to == null) throw new NullPointerException();
        if (from instanceof int[] a && to instanceof int[] b) copy(a, start, b, at, count);
        else if (from instanceof Object[] a && to instanceof Object[] b) copy(a, start, b, at, count);
        else if (from instanceof char[] a && to instanceof char[] b) copy(a, start, b, at, count);
        else if (from instanceof long[] a && to instanceof long[] b) copy(a, start, b, at, count);
        else if (from instanceof byte[] a && to instanceof byte[] b) copy(a, start, b, at, count);
        else if (from instanceof short[] a && to instanceof short[] b) copy(a, start, b, at, count);
        else if (from instanceof boolean[] a && to instanceof boolean[] b) copy(a, start, b, at, count);
        else if (from instanceof float[] a && to instanceof float[] b) copy(a, start, b, at, count);
        else if (from instanceof double[] a && to instanceof double[] b) copy(a, start, b, at, count);
        else throw new ArrayStoreException();
    }

    private static void copy(Element[] from, int start, Element[] to, int at, int count) {
        if (start < 0 || at < 0 || count < 0 || count > from.length - start || count > to.length - at) {
            throw new ArrayIndexOutOfBoundsException();
        }
        // Between arrays of two classes, each element may be refused.
        if (from.getClass() == to.getClass()) copyAtOnce(from, start, to, at, count);
        else for (int i = 0; i < count; i++) to[at + i] = from[start + i];
    }

    private static native java.io.InputStream standardInput();
    private static native void copyAtOnce(Element[] from, int start, Element[] to, int at, int count);

    /** Any number that is not negative, and always the same one for one object. */
    private static native int chosenHash(Object object);
}
