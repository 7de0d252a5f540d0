"""The editor offers a test only where one can be written."""

import pytest

pytestmark = pytest.mark.asyncio
TEXT = """class Sums {
    //@ ensures \\result == a;
    static int wrong(int a) { return a - a; }

    //@ requires a > 0;
    static int wraps(int a) { return a + a; }
}"""


async def test_an_overflow_that_the_jvm_would_not_show_gets_no_offer(user):
    async def offers(at):
        return sum(each.title.startswith("Create a JUnit test") for each in await user.actions("Sums.java", at))

    await user.opened("Sums.java", TEXT)
    assert user.verdicts("Sums.java") == {"violated": 2}
    assert (await offers("ensures"), await offers("a + a")) == (1, 0)
    await user.saved("Sums.java")
    assert (await offers("ensures"), await offers("a + a")) == (1, 0)
