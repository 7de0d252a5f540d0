class Objects {
    static boolean equals(Object a, Object b) { return a == b || a != null && a.equals(b); }
    static boolean isNull(Object a) { return a == null; }
    static boolean nonNull(Object a) { return a != null; }

    static <T> T requireNonNull(T a) {
        if (a == null) throw new NullPointerException();
        return a;
    }

    static <T> T requireNonNull(T a, String message) { return requireNonNull(a); }

    static int checkIndex(int index, int length) {
        if (index < 0 || index >= length) throw new IndexOutOfBoundsException();
        return index;
    }
}
