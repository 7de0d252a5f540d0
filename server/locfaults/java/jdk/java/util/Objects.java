final class Objects {
    static boolean equals(Object a, Object b) { return a == b || a != null && a.equals(b); }
    static boolean isNull(Object a) { return a == null; }
    static boolean nonNull(Object a) { return a != null; }
    static int hashCode(Object a) { return a == null ? 0 : a.hashCode(); }
    static String toString(Object a) { return String.valueOf(a); }
    static String toString(Object a, String fallback) { return a == null ? fallback : a.toString(); }

    static int hash(Object... values) {
        if (values == null) return 0;
        int hash = 1;
        for (Object each : values) hash = 31 * hash + hashCode(each);
        return hash;
    }

    static <T> T requireNonNull(T a) {
        if (a == null) throw new NullPointerException();
        return a;
    }

    static <T> T requireNonNull(T a, String message) { return requireNonNull(a); }
    static <T> T requireNonNullElse(T a, T fallback) { return a != null ? a : requireNonNull(fallback); }

    static int checkIndex(int index, int length) {
        if (index < 0 || index >= length) throw new IndexOutOfBoundsException();
        return index;
    }

    static boolean deepEquals(Object a, Object b) {
        if (a instanceof Object[] x && b instanceof Object[] y) return Arrays.deepEquals(x, y);
        if (a instanceof int[] x && b instanceof int[] y) return Arrays.equals(x, y);
        if (a instanceof char[] x && b instanceof char[] y) return Arrays.equals(x, y);
        if (a instanceof long[] x && b instanceof long[] y) return Arrays.equals(x, y);
        if (a instanceof byte[] x && b instanceof byte[] y) return Arrays.equals(x, y);
        if (a instanceof short[] x && b instanceof short[] y) return Arrays.equals(x, y);
        if (a instanceof boolean[] x && b instanceof boolean[] y) return Arrays.equals(x, y);
        if (a instanceof float[] x && b instanceof float[] y) return Arrays.equals(x, y);
        if (a instanceof double[] x && b instanceof double[] y) return Arrays.equals(x, y);
        return a == b || b != null && equals(a, b);
    }
}
