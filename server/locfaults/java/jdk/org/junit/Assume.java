/** JUnit 4's assumptions. */
public class Assume {
    static void assumeTrue(String message, boolean condition) { Checks.assume(condition); }
    static void assumeFalse(String message, boolean condition) { Checks.assume(!condition); }
    static void assumeNoException(String message, Throwable thrown) { Checks.assume(thrown == null); }

    static void assumeNotNull(Object... values) {
        Checks.assume(values != null);
        for (Object each : values) Checks.assume(each != null);
    }

    // Not analyzed
    static void assumeThat(String message, Object actual, Object matcher);
}
