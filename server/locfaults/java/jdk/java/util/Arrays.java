/** `T[]` in this library stands for an array of any one type, primitive ones too. */
class Arrays {
    static <T> void fill(T[] a, T value) { fill(a, 0, a.length, value); }

    static <T> void fill(T[] a, int from, int to, T value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    static <T> T[] copyOf(T[] a, int length) {
        T[] copy = new T[length];
        for (int i = 0; i < length && i < a.length; i++) copy[i] = a[i];
        return copy;
    }

    static <T> T[] copyOfRange(T[] a, int from, int to) {
        if (from > to) throw new IllegalArgumentException();
        if (from < 0 || from > a.length) throw new ArrayIndexOutOfBoundsException();
        T[] copy = new T[to - from];
        for (int i = from; i < to && i < a.length; i++) copy[i - from] = a[i];
        return copy;
    }

    static <T> boolean equals(T[] a, T[] b) {
        if (a == b) return true;
        if (a == null || b == null || a.length != b.length) return false;
        for (int i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
        return true;
    }

    static <T> void sort(T[] a) { sort(a, 0, a.length); }

    static <T> void sort(T[] a, int from, int to) {
        checkRange(a.length, from, to);
        for (int i = from + 1; i < to; i++) {
            for (int j = i; j > from && isLess(a[j], a[j - 1]); j--) {
                T moved = a[j];
                a[j] = a[j - 1];
                a[j - 1] = moved;
            }
        }
    }

    static <T> int binarySearch(T[] a, T key) {
        int first = 0;
        int last = a.length - 1;
        while (first <= last) {
            int middle = first + (last - first) / 2;
            if (isLess(a[middle], key)) first = middle + 1;
            else if (isLess(key, a[middle])) last = middle - 1;
            else return middle;
        }
        return -first - 1;
    }

    private static boolean isLess(long a, long b) { return a < b; }
    private static boolean isLess(Comparable a, Comparable b) { return a.compareTo(b) < 0; }

    private static boolean same(long a, long b) { return a == b; }
    private static boolean same(boolean a, boolean b) { return a == b; }
    private static boolean same(Object a, Object b) { return Objects.equals(a, b); }

    private static void checkRange(int length, int from, int to) {
        if (from > to) throw new IllegalArgumentException();
        if (from < 0 || to > length) throw new ArrayIndexOutOfBoundsException();
    }
}
