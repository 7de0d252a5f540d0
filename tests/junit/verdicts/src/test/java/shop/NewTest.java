package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.*;

class NewTest {
    String steps = "";

    @BeforeEach void outer() { steps += "a"; }

    @Test void holdsOnValues() {
        Integer boxed = 1000;
        assertEquals(1000, boxed);
        assertEquals(boxed, 1000, "message");
        assertEquals(3L, 3, () -> "lazy");
        assertEquals('a', "a".charAt(0));
        assertEquals(Double.NaN, 0.0 / 0);
        assertNotEquals(0.0, -0.0);
        assertEquals(1.0f, 1.05f, 0.1f);
        assertTrue(() -> boxed > 0);
        assertArrayEquals(new double[] {0.5}, new double[] {0.5});
        assertIterableEquals(List.of(List.of(1)), List.of(new java.util.TreeSet<>(List.of(1))));
        assertEquals(1, assertInstanceOf(String.class, "x").length());
        assertEquals(4, assertDoesNotThrow(() -> Things.twice(2)));
        assertThrowsExactly(IllegalStateException.class, Things::refuse);
        assertThrows(ArithmeticException.class, () -> Things.divide(1, 0));
    }

    @Test void violatedOnNull() { assertEquals(1, (Integer) null); }
    @Test void violatedOnIterables() { assertIterableEquals(List.of(1), List.of(1, 2)); }
    @Test void violatedInAll() { assertAll("both", () -> assertTrue(true), () -> assertEquals(5, Things.twice(2), () -> "lazy")); }
    @Test void violatedWithoutException() { assertThrows(RuntimeException.class, () -> { }); }
    @Test void violatedBySubclass() { assertThrowsExactly(RuntimeException.class, Things::refuse); }
    @Test void violatedByFail() { fail("not yet"); }
    @Test void vacuousByAssumption() { assumeFalse(true, "message"); }
    @Test @Disabled void disabled() { fail(); }
    @RepeatedTest(2) void holdsRepeatedly() { assertEquals("a", steps); }

    @Test void violatedByRecursion() { Things.factorial(0); }
    @Test void holdsOnDeepRecursion() { assertEquals(1500, Things.depth(1500)); }
    @Test void unknownOnExpectedOverflow() { assertThrows(StackOverflowError.class, () -> Things.factorial(0)); }
    @Test void violatedByLoop() { Things.spin(1); }
    @Test void unknownWhenLong() { assertTrue(Things.count(100_000_000) > 0); }
    @Test void unknownByChance() { assertTrue(new Random().nextInt(1_000_000) > 0); }
    @Test void unsupportedCall() { assertNotNull(Thread.currentThread()); }

    @ParameterizedTest @ValueSource(ints = {1, -2, Integer.MAX_VALUE}) void holdsOnInts(long n) { assertNotEquals(0, n); }
    @ParameterizedTest @ValueSource(doubles = {0.5, 2}) void violatedOnOneValue(Double x) { assertTrue(x < 1); }
    @ParameterizedTest @NullAndEmptySource void holdsOnNoText(String text) { assertTrue(text == null || text.isEmpty()); }

    @ParameterizedTest
    @EnumSource(value = Things.Size.class, mode = EnumSource.Mode.EXCLUDE, names = "SMALL")
    void holdsOnEnums(Things.Size size) { assertTrue(size.ordinal() > 0); }

    @ParameterizedTest
    @CsvSource({"a, 1, true", "' a, b ' , 6, TRUE", "'', 0, true", ", -1, false", "'it''s', 0x4, true"})
    void holdsOnCsv(String text, int length, boolean exists) {
        assertEquals(exists, text != null);
        assertEquals(length, exists ? text.length() : -1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', nullValues = "none", textBlock = """
        # size | price | sign
        SMALL  | 1.5   | +
        none   | 1_000 | -
        """)
    void holdsOnTextBlock(Things.Size size, double price, char sign) { assertEquals(size == null, price == 1000 && sign == '-'); }

    @ParameterizedTest @CsvFileSource(resources = "/rows.csv") void unsupportedSource(int n) { }

    @Nested class Inner {
        @BeforeEach void inner() { steps += "b"; }
        @Test void holdsAfterBothSetUps() { assertEquals("ab", steps); }
    }
}
