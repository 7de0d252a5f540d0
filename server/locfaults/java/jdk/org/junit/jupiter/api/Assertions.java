/** JUnit 5's assertions. `semantic/junit.py` explains `Numeric`, `Box`, `Exactly`, `Real`, `Message` and `message`. */
public class Assertions {
    static <V> V fail(Message message) { Checks.failed(null, null, Checks.text(message)); return null; }
    static <V> V fail(Throwable cause) { Checks.failed(null, null, null); return null; }
    static <V> V fail(String text, Throwable cause) { Checks.failed(null, null, text); return null; }
    static void assertTrue(boolean condition, Message message) { Checks.truth(true, condition, message); }
    static void assertTrue(BooleanSupplier condition, Message message) { Checks.truth(true, condition.getAsBoolean(), message); }
    static void assertFalse(boolean condition, Message message) { Checks.truth(false, condition, message); }
    static void assertFalse(BooleanSupplier condition, Message message) { Checks.truth(false, condition.getAsBoolean(), message); }
    static void assertNull(Object actual, Message message) { Checks.isNull(actual, message); }
    static void assertNotNull(Object actual, Message message) { Checks.notNull(actual, message); }
    static void assertSame(Object a, Object b, Message message) { Checks.same(a, b, message); }
    static void assertNotSame(Object a, Object b, Message message) { Checks.distinct(a, b, message); }

    static void assertEquals(Object a, Object b, Message message) { Checks.equal(a, b, message); }
    static void assertEquals(Numeric a, Numeric b, Message message) { if (Box.compare(a, b) != 0) Checks.notEqual(a, b, Checks.text(message)); }
    static void assertEquals(Numeric a, Box b, Message message) { Checks.equal(a, b, message); }
    static void assertEquals(Box a, Numeric b, Message message) { Checks.equal(a, b, message); }
    static void assertEquals(Box a, Box b, Message message) { Checks.equal(a, b, message); }

    static void assertEquals(Real a, Real b, Real delta, Message message) {
        Checks.tolerance(delta);
        if (!Checks.near(a, b, delta)) Checks.notEqual(a, b, Checks.text(message));
    }

    static void assertNotEquals(Object a, Object b, Message message) { Checks.unequal(a, b, message); }
    static void assertNotEquals(Numeric a, Numeric b, Message message) { Checks.unequal(a, b, message); }
    static void assertNotEquals(Numeric a, Box b, Message message) { Checks.unequal(a, b, message); }
    static void assertNotEquals(Box a, Numeric b, Message message) { Checks.unequal(a, b, message); }
    static void assertNotEquals(Box a, Box b, Message message) { Checks.unequal(a, b, message); }

    static void assertNotEquals(Real a, Real b, Real delta, Message message) {
        Checks.tolerance(delta);
        if (Checks.near(a, b, delta)) Checks.wronglyEqual(a, b, Checks.text(message));
    }

    static void assertArrayEquals(Exactly[] a, Exactly[] b, Message message) { if (!Arrays.equals(a, b)) Checks.notEqual(a, b, Checks.text(message)); }
    static void assertArrayEquals(Real[] a, Real[] b, Message message) { if (!Arrays.equals(a, b)) Checks.notEqual(a, b, Checks.text(message)); }
    static void assertArrayEquals(Object[] a, Object[] b, Message message) { if (!Arrays.deepEquals(a, b)) Checks.notEqual(a, b, Checks.text(message)); }

    static void assertArrayEquals(Real[] a, Real[] b, Real delta, Message message) {
        Checks.tolerance(delta);
        if (!Checks.near(a, b, delta)) Checks.notEqual(a, b, Checks.text(message));
    }

    static void assertIterableEquals(Iterable<?> a, Iterable<?> b, Message message) { if (!Checks.sameElements(a, b)) Checks.notEqual(a, b, Checks.text(message)); }

    static <T> T assertInstanceOf(Class<T> type, Object actual, Message message) {
        if (!type.isInstance(actual)) Checks.notInstance(type, actual, Checks.text(message));
        return (T) actual;
    }

    static <T extends Throwable> T assertThrows(Class<T> type, Executable code, Message message) {
        Throwable thrown = null;
        try { code.execute(); } catch (Throwable caught) { thrown = caught; }
        if (!type.isInstance(thrown)) Checks.wrongException(type, thrown, Checks.text(message));
        return (T) thrown;
    }

    static <T extends Throwable> T assertThrowsExactly(Class<T> type, Executable code, Message message) {
        Throwable thrown = null;
        try { code.execute(); } catch (Throwable caught) { thrown = caught; }
        if (!Checks.isExactly(type, thrown)) Checks.wrongException(type, thrown, Checks.text(message));
        return (T) thrown;
    }

    // What these let through fails the test, as the error would that JUnit wraps it in.
    static void assertDoesNotThrow(Executable code, Message message) { code.execute(); }
    static <T> T assertDoesNotThrow(ThrowingSupplier<T> code, Message message) { return code.get(); }
    static void assertAll(Executable... checks) { for (Executable each : checks) each.execute(); }
    static void assertAll(String heading, Executable... checks) { for (Executable each : checks) each.execute(); }
    static void assertAll(Collection<Executable> checks) { for (Executable each : checks) each.execute(); }
    static void assertAll(String heading, Collection<Executable> checks) { for (Executable each : checks) each.execute(); }
    static void assertAll(Stream<Executable> checks) { checks.forEach(each -> each.execute()); }
    static void assertAll(String heading, Stream<Executable> checks) { checks.forEach(each -> each.execute()); }

    // Not analyzed
    static void assertLinesMatch(List<String> a, List<String> b, Message message);
    static void assertLinesMatch(Stream<String> a, Stream<String> b, Message message);
    static void assertTimeout(java.time.Duration limit, Executable code, Message message);
    static <T> T assertTimeout(java.time.Duration limit, ThrowingSupplier<T> code, Message message);
    static void assertTimeoutPreemptively(java.time.Duration limit, Executable code, Message message);
    static <T> T assertTimeoutPreemptively(java.time.Duration limit, ThrowingSupplier<T> code, Message message);
}
