"""JUnit tests in an editor."""

import pytest
from lsprotocol.types import DiagnosticSeverity as Severity

pytestmark = pytest.mark.asyncio
CODE = """class Age {
    static boolean isAdult(int years) {
        return years > 18;
    }
}"""
TESTS = """import static org.junit.Assert.*;
public class AgeTest {
    @org.junit.Test public void adult() { assertTrue(Age.isAdult(18)); }
    @org.junit.Test public void child() { assertFalse(Age.isAdult(17)); }
    @org.junit.Test public void old() { assertTrue(Age.isAdult(80)); }
}"""


async def test_a_test_is_run_on_request_and_its_fault_is_mended(user):
    await user.opened("Age.java", CODE)
    await user.opened("AgeTest.java", TESTS)
    assert user.diagnostics("AgeTest.java") == []

    await user.command("localizeFault", "AgeTest.java", "adult()")
    await user.until(lambda: user.diagnostics("Age.java") and user.diagnostics("AgeTest.java"))
    (failure,) = user.diagnostics("AgeTest.java")
    assert (failure.severity, failure.message) == (Severity.Error, "Expected `true`, but got `false`")
    assert await user.titles("AgeTest.java") == ["Violated", "Step through"]

    await user.command("localizeFault", "AgeTest.java", "class AgeTest")
    assert await user.titles("AgeTest.java") == ["Violated", "Step through", "Holds", "Holds"]

    (lens,) = await user.lenses("Age.java", "years > 18")
    await user.press(lens)
    assert "years >= 18" in user.buffers["Age.java"]
    await user.saved("Age.java")
    assert user.diagnostics("Age.java") == user.diagnostics("AgeTest.java") == []
