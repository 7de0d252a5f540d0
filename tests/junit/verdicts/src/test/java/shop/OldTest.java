package shop;

import static org.junit.Assert.*;
import static org.junit.Assume.assumeTrue;

import java.util.List;
import org.junit.*;

public class OldTest extends OldBase {
    static int prepared;
    int value;

    @BeforeClass public static void prepare() { prepared = 7; }
    @Before public void second() { value = inherited + 1; }
    @After public void check() { assertTrue("tear-down", value >= 0); }

    @Test public void holdsAfterSetUp() { assertEquals(9, prepared + value); }
    @Test public void violatedInTearDown() { value = -1; }
    @Ignore("later") @Test public void disabled() { fail(); }
    @Test public void vacuousByAssumption() { assumeTrue(value < 0); fail(); }

    @Test public void holdsOnValues() {
        assertEquals("text", "te" + "xt".trim());
        assertEquals(List.of(1, 2), java.util.Arrays.asList(1, 2));
        assertEquals(0.3, 0.1 + 0.2, 1e-9);
        assertEquals(Float.NaN, Float.NaN, 0f);
        assertNotEquals(1, 2);
        assertNotEquals(1.0, 2.0, 0.5);
        assertSame(127, 127);
        assertNotSame(new Object(), new Object());
        assertNull(Things.nothing);
        assertNotNull("message", "");
        assertFalse(false);
    }

    @Test public void holdsOnArrays() {
        assertArrayEquals(new int[] {1}, new int[] {1});
        assertArrayEquals("message", new int[][] {{1}, {}}, new int[][] {{1}, {}});
        assertArrayEquals(new double[] {1}, new double[] {1.01}, 0.1);
    }

    @Test public void holdsWhenWrapping() { assertEquals(-2, Things.twice(Integer.MAX_VALUE)); }
    @Test public void holdsOnStatics() { assertEquals(15, Things.made + Things.limit); }
    @Test public void violatedOnBoxes() { assertEquals((Object) 1, (Object) 1L); }
    @Test public void violatedOnDoubles() { assertEquals(1.0, 1.0); }
    @Test public void violatedBeyondDelta() { assertEquals(1.0, 1.2, 0.1); }
    @Test public void violatedOnNestedArrays() { assertArrayEquals(new int[][] {{1}}, new int[][] {{2}}); }

    @Test(expected = RuntimeException.class) public void holdsOnExpected() { Things.refuse(); }
    @Test(timeout = 1000, expected = ArithmeticException.class) public void holdsOnExpectedCheck() { Things.divide(1, 0); }
    @Test(expected = ArithmeticException.class) public void violatedOnOtherException() { Things.refuse(); }
    @Test(expected = ArithmeticException.class) public void violatedWithoutException() { }
    @Test public void violatedByException() { Things.refuse(); }
    @Test public void holdsOnMessage() { assertEquals("no", assertThrows(IllegalStateException.class, Things::refuse).getMessage()); }

    @Test public void violatedPastCatch() {
        try { fail("no exception"); } catch (Exception e) { }
    }

    @Test public void holdsWhenErrorIsCaught() {
        try { fail(); } catch (AssertionError e) { }
    }
}
