/** JUnit 4's assertions. `semantic/junit.py` explains `Exactly`, `Real` and `message`. */
public class Assert {
    static void fail(String message) { Checks.failed(null, null, message); }
    static void assertTrue(String message, boolean condition) { Checks.truth(true, condition, message); }
    static void assertFalse(String message, boolean condition) { Checks.truth(false, condition, message); }
    static void assertNull(String message, Object actual) { Checks.isNull(actual, message); }
    static void assertNotNull(String message, Object actual) { Checks.notNull(actual, message); }
    static void assertSame(String message, Object a, Object b) { Checks.same(a, b, message); }
    static void assertNotSame(String message, Object a, Object b) { Checks.distinct(a, b, message); }

    static void assertEquals(String message, Object a, Object b) { Checks.equal(a, b, message); }
    static void assertEquals(String message, long a, long b) { if (a != b) Checks.notEqual(a, b, message); }
    static void assertEquals(String message, double a, double b) { Checks.failed(null, null, "JUnit 4 compares doubles only with a delta"); }
    static void assertEquals(String message, double a, double b, double delta) { if (!Checks.near(a, b, delta)) Checks.notEqual(a, b, message); }
    static void assertEquals(String message, float a, float b, float delta) { if (!Checks.near(a, b, delta)) Checks.notEqual(a, b, message); }
    static void assertEquals(String message, Object[] a, Object[] b) { if (!Arrays.deepEquals(a, b)) Checks.notEqual(a, b, message); }

    static void assertNotEquals(String message, Object a, Object b) { Checks.unequal(a, b, message); }
    static void assertNotEquals(String message, long a, long b) { if (a == b) Checks.wronglyEqual(a, b, message); }
    static void assertNotEquals(String message, double a, double b, double delta) { if (Checks.near(a, b, delta)) Checks.wronglyEqual(a, b, message); }
    static void assertNotEquals(String message, float a, float b, float delta) { if (Checks.near(a, b, delta)) Checks.wronglyEqual(a, b, message); }

    static void assertArrayEquals(String message, Exactly[] a, Exactly[] b) { if (!Arrays.equals(a, b)) Checks.notEqual(a, b, message); }
    static void assertArrayEquals(String message, Object[] a, Object[] b) { if (!Arrays.deepEquals(a, b)) Checks.notEqual(a, b, message); }
    static void assertArrayEquals(String message, Real[] a, Real[] b, Real delta) { if (!Checks.near(a, b, delta)) Checks.notEqual(a, b, message); }

    static <T extends Throwable> T assertThrows(String message, Class<T> type, ThrowingRunnable code) {
        Throwable thrown = null;
        try { code.run(); } catch (Throwable caught) { thrown = caught; }
        if (!type.isInstance(thrown)) Checks.wrongException(type, thrown, message);
        return (T) thrown;
    }

    // Not analyzed
    static void assertThat(String message, Object actual, Object matcher);
}
