/** A generic method stands before its `Element` twin, so that it is the one that is taken for `Object[]`. */
class Arrays {
    static void fill(Element[] a, Element value) { fill(a, 0, a.length, value); }

    static void fill(Element[] a, int from, int to, Element value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    static <T> T[] copyOf(T[] a, int length) {
        T[] copy = blank(Objects.requireNonNull(a), length);
        copyCells(a, 0, copy);
        return copy;
    }

    static Element[] copyOf(Element[] a, int length) {
        Element[] copy = new Element[length];
        copyCells(a, 0, copy);
        return copy;
    }

    static <T> T[] copyOfRange(T[] a, int from, int to) {
        Objects.requireNonNull(a);
        T[] copy = blank(a, rangeLength(a, from, to));
        copyCells(a, from, copy);
        return copy;
    }

    static Element[] copyOfRange(Element[] a, int from, int to) {
        Element[] copy = new Element[rangeLength(a, from, to)];
        copyCells(a, from, copy);
        return copy;
    }

    static boolean equals(Element[] a, Element[] b) {
        if (a == b) return true;
        if (a == null || b == null || a.length != b.length) return false;
        for (int i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
        return true;
    }

    static boolean deepEquals(Object[] a, Object[] b) {
        if (a == b) return true;
        if (a == null || b == null || a.length != b.length) return false;
        for (int i = 0; i < a.length; i++) if (!Objects.deepEquals(a[i], b[i])) return false;
        return true;
    }

    static <T> void setAll(T[] a, IntFunction<? extends T> f) { each(a, f, i -> a[i] = f.apply(i)); }
    static void setAll(int[] a, IntUnaryOperator f) { each(a, f, i -> a[i] = f.applyAsInt(i)); }
    static void setAll(long[] a, IntToLongFunction f) { each(a, f, i -> a[i] = f.applyAsLong(i)); }
    static void setAll(double[] a, IntToDoubleFunction f) { each(a, f, i -> a[i] = f.applyAsDouble(i)); }

    private static void each(Element[] a, Object function, IntConsumer action) {
        Objects.requireNonNull(function);
        for (int i = 0; i < a.length; i++) action.accept(i);
    }

    static void sort(Element[] a) { sort(a, 0, a.length); }

    /** If a comparison throws, the JDK does not say in which order it leaves the cells, and this order may differ. */
    static void sort(Element[] a, int from, int to) {
        checkRange(a.length, from, to);
        //@ loop_invariant from < i && (\forall int p, q; from <= p < q && q < i && q < to; !isLess(a[q], a[p]));
        //@ decreases to - i;
        for (int i = from + 1; i < to; i++) {
            //@ loop_invariant from <= j <= i && (\forall int p, q; from <= p < q <= i && q != j; !isLess(a[q], a[p]));
            //@ decreases j;
            for (int j = i; j > from && isLess(a[j], a[j - 1]); j--) {
                Element moved = a[j];
                a[j] = a[j - 1];
                a[j - 1] = moved;
            }
        }
    }

    static int binarySearch(Element[] a, Element key) {
        int first = 0;
        int last = a.length - 1;
        while (first <= last) {
            int middle = first + (last - first) / 2;
            if (isLess(a[middle], key)) first = middle + 1;
            else if (isGreater(a[middle], key)) last = middle - 1;
            else return middle;
        }
        return -first - 1;
    }

    static <T> void sort(T[] a, Comparator<? super T> comparator) { sort(a, 0, a.length, comparator); }

    static <T> void sort(T[] a, int from, int to, Comparator<? super T> comparator) {
        checkRange(a.length, from, to);
        Sorting.sort(a, from, to, comparator);
    }

    static <T> int binarySearch(T[] a, T key, Comparator<? super T> comparator) {
        int first = 0;
        int last = a.length - 1;
        while (first <= last) {
            int middle = first + (last - first) / 2;
            int order = Sorting.compare(comparator, a[middle], key);
            if (order == 0) return middle;
            if (order < 0) first = middle + 1;
            else last = middle - 1;
        }
        return -first - 1;
    }

    static int hashCode(Element[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (Element each : a) hash = 31 * hash + Objects.hashCode(each);
        return hash;
    }

    static String toString(Element[] a) {
        if (a == null) return "null";
        String text = "[";
        for (int i = 0; i < a.length; i++) text += i > 0 ? ", " + a[i] : "" + a[i];
        return a.length == 0 ? "[]" : text + "]";
    }

    static String deepToString(Object[] a) { return a == null ? "null" : deepText(a, 0); }

    private static String deepText(Object[] a, int depth) {
        coverOnly(depth < 8); // It may hold itself.
        String text = "[";
        for (int i = 0; i < a.length; i++) text += (i > 0 ? ", " : "") + deepText(a[i], depth);
        return text + "]";
    }

    private static String deepText(Object part, int depth) {
        if (part instanceof Object[] a) return deepText(a, depth + 1);
        if (part instanceof int[] a) return toString(a);
        if (part instanceof char[] a) return toString(a);
        if (part instanceof long[] a) return toString(a);
        if (part instanceof byte[] a) return toString(a);
        if (part instanceof short[] a) return toString(a);
        if (part instanceof boolean[] a) return toString(a);
        if (part instanceof float[] a) return toString(a);
        return part instanceof double[] a ? toString(a) : String.valueOf(part);
    }

    static <T> List<T> asList(T... a) { return new ArrayView<T>(a); }
    static <T> Stream<T> stream(T[] a) { return Stream.of(a); }
    static IntStream stream(int[] a) { return IntStream.of(a); }
    static LongStream stream(long[] a) { return LongStream.of(a); }
    static DoubleStream stream(double[] a) { return DoubleStream.of(a); }
    static <T> Stream<T> stream(T[] a, int from, int to) { return stream(a).limit(end(a, from, to)).skip(from); }
    static IntStream stream(int[] a, int from, int to) { return stream(a).limit(end(a, from, to)).skip(from); }

    private static int end(Element[] a, int from, int to) {
        if (from > to || from < 0 || to > a.length) throw new ArrayIndexOutOfBoundsException();
        return to;
    }

    /** A new array with the run-time type of `like`. */
    private static native <T> T[] blank(T[] like, int length);

    /** Fills `copy` from `a[from]` on, until either array ends. */
    private static void copyCells(Element[] a, int from, Element[] copy) {
        copyIntoNew(a, from, copy, 0, Math.min(a.length - from, copy.length));
    }

    private static native void copyIntoNew(Element[] from, int start, Element[] to, int at, int count);

    private static int rangeLength(Element[] a, int from, int to) {
        int length = to - from; // Where this wraps, it does in the JDK too.
        if (length < 0) throw new IllegalArgumentException();
        if (from > a.length || from < 0) throw new ArrayIndexOutOfBoundsException();
        return length;
    }

    private static void checkRange(int length, int from, int to) {
        if (from > to) throw new IllegalArgumentException();
        if (from < 0 || to > length) throw new ArrayIndexOutOfBoundsException();
    }

    private static boolean isLess(long a, long b) { return a < b; }
    private static boolean isLess(Object a, Object b) { return ((Comparable) a).compareTo(b) < 0; }

    private static boolean isGreater(long a, long b) { return a > b; }
    private static boolean isGreater(Object a, Object b) { return ((Comparable) a).compareTo(b) > 0; }

    private static boolean same(long a, long b) { return a == b; }
    private static boolean same(boolean a, boolean b) { return a == b; }
    private static boolean same(Object a, Object b) { return Objects.equals(a, b); }

    private static native void coverOnly(boolean condition);
}
