"""The editor offers a test only where one can be written, and builds its objects as the failure says."""

import pytest

pytestmark = pytest.mark.asyncio
TEXT = """class Sums {
    //@ ensures \\result == a;
    static int wrong(int a) { return a - a; }

    //@ requires a > 0;
    static int wraps(int a) { return a + a; }
}"""
TALLY = """class Tally {
    private /*@ spec_public @*/ int count;
    //@ invariant 0 <= count && count <= 9;

    void add() { if (count < 9) count++; }

    //@ ensures \\result == (count == 0);
    boolean isEmpty() { return count <= 1; }
}"""


async def test_an_overflow_that_the_jvm_would_not_show_gets_no_offer(user):
    async def offers(at):
        return sum(each.title.startswith("Create a JUnit test") for each in await user.actions("Sums.java", at))

    await user.opened("Sums.java", TEXT)
    assert user.verdicts("Sums.java") == {"violated": 2}
    assert (await offers("ensures"), await offers("a + a")) == (1, 0)
    assert "Create test" in await user.titles("Sums.java", "int wrong")
    assert "Create test" not in await user.titles("Sums.java", "int wraps")
    await user.saved("Sums.java")
    assert (await offers("ensures"), await offers("a + a")) == (1, 0)


async def test_running_the_counterexample_keeps_the_calls_that_build_its_object(user):
    await user.opened("Tally.java", TALLY)
    offer = await user.command("suggestInputs", "Tally.java", at="return count")
    await user.command("runWithInputs", "Tally.java", at="return count", inputs=offer["inputs"])
    assert "Violated" in user.client.messages[-1].message

    await user.command("createTest", "Tally.java", at="return count")

    test = user.text("TallyIsEmptyTest.java")
    assert "tally.add();" in test and "allocate" not in test
