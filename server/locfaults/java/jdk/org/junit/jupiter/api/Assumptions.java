/** JUnit 5's assumptions. */
public class Assumptions {
    static void assumeTrue(boolean condition, Message message) { Checks.assume(condition); }
    static void assumeTrue(BooleanSupplier condition, Message message) { Checks.assume(condition.getAsBoolean()); }
    static void assumeFalse(boolean condition, Message message) { Checks.assume(!condition); }
    static void assumeFalse(BooleanSupplier condition, Message message) { Checks.assume(!condition.getAsBoolean()); }
    static void assumingThat(boolean condition, Executable code) { if (condition) code.execute(); }
    static void assumingThat(BooleanSupplier condition, Executable code) { if (condition.getAsBoolean()) code.execute(); }
    static <V> V abort(Message message) { Checks.assume(false); return null; }
}
