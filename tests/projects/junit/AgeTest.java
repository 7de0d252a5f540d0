import static org.junit.jupiter.api.Assertions.*;

import org.junit.jupiter.api.Test;

class AgeTest {
    @Test
    void eighteen() {
        assertTrue(Age.isAdult(18));
    }

    @Test
    void seventeen() {
        assertFalse(Age.isAdult(17));
    }

    @Test
    void eighty() {
        assertTrue(Age.isAdult(80));
    }
}
