/** What the assertions of JUnit 4 and 5 share. A message is null, a string, or a supplier of one. */
class Checks {
    static void truth(boolean expected, boolean actual, Object message) {
        if (expected != actual) notEqual(expected, actual, text(message));
    }

    static void equal(Object expected, Object actual, Object message) {
        if (!Objects.equals(expected, actual)) notEqual(expected, actual, text(message));
    }

    static void unequal(Object unexpected, Object actual, Object message) {
        if (Objects.equals(unexpected, actual)) wronglyEqual(unexpected, actual, text(message));
    }

    static void isNull(Object actual, Object message) {
        if (actual != null) notEqual(null, actual, text(message));
    }

    static void notNull(Object actual, Object message) {
        if (actual == null) wronglyEqual(null, null, text(message));
    }

    static void same(Object expected, Object actual, Object message) {
        if (!isSame(expected, actual)) notSame(expected, actual, text(message));
    }

    static void distinct(Object unexpected, Object actual, Object message) {
        if (isSame(unexpected, actual)) wronglySame(unexpected, actual, text(message));
    }

    static boolean near(double a, double b, double delta) { return Double.compare(a, b) == 0 || Math.abs(a - b) <= delta; }
    static boolean near(float a, float b, float delta) { return Float.compare(a, b) == 0 || Math.abs(a - b) <= delta; }

    /** JUnit 5 fails on a tolerance that is negative or not a number. */
    static void tolerance(double delta) {
        if (!(delta >= 0)) failed(null, null, "the delta must not be negative");
    }

    static boolean near(double[] a, double[] b, double delta) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (!near(a[i], b[i], delta)) return false;
        return true;
    }

    static boolean near(float[] a, float[] b, float delta) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (!near(a[i], b[i], delta)) return false;
        return true;
    }

    static boolean sameElements(Iterable<?> a, Iterable<?> b) {
        if (a == b || a == null || b == null) return a == b;
        Iterator<?> left = a.iterator(), right = b.iterator();
        while (left.hasNext() && right.hasNext()) {
            Object x = left.next(), y = right.next();
            boolean areNested = x instanceof Iterable && y instanceof Iterable;
            if (!Objects.equals(x, y) && !(areNested && sameElements((Iterable<?>) x, (Iterable<?>) y))) return false;
        }
        return !left.hasNext() && !right.hasNext();
    }

    static boolean isExactly(Class<?> type, Throwable thrown) { return type.isInstance(thrown) && thrown.getClass() == type; }

    static Object text(Object message) { return message instanceof Supplier ? ((Supplier<?>) message).get() : message; }

    /** The JVM keeps one box for each small value, and may reuse a big number. */
    static boolean isSame(Object a, Object b) {
        boolean isBig = a instanceof java.math.BigInteger || a instanceof java.math.BigDecimal;
        if (isBig && a != b && a.equals(b)) leaveOutEqualNumbers();
        boolean isWhole = a instanceof Integer || a instanceof Long || a instanceof Short || a instanceof Byte;
        long value = isWhole ? ((Number) a).longValue() : a instanceof Character ? (Character) a : 0;
        boolean isShared = (isWhole || a instanceof Character || a instanceof Boolean) && -128 <= value && value <= 127;
        if (a == b || !isShared || !a.equals(b)) return a == b;
        relyOnSharedBoxes();
        return true;
    }

    private static native void relyOnSharedBoxes();
    private static native void leaveOutEqualNumbers();

    // `lower/code/suites.py` builds these. All but the first fail the test.
    static native void assume(boolean condition);
    static native void notEqual(Object expected, Object actual, Object message);
    static native void wronglyEqual(Object expected, Object actual, Object message);
    static native void notSame(Object expected, Object actual, Object message);
    static native void wronglySame(Object expected, Object actual, Object message);
    static native void notInstance(Object expected, Object actual, Object message);
    static native void wrongException(Object expected, Object actual, Object message);
    static native void failed(Object expected, Object actual, Object message);
}
