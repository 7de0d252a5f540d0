"""One cause is told once, a method runs on typed inputs, and its failing run can be stepped through."""

import pytest
from lsp_client import connect
from lsp_programs import CALLER, FAULT, HELPER, MENDED, SHIPPING
from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity as Severity
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio
FILE = "Course.java"
COURSE = """\
class Course {
    enum Level { FIRST, SECOND }
    static class Student { int year, credits; Level level; }

    int seats, taken, credits = 1;
    //@ invariant 0 <= taken && taken <= seats && 1 <= credits && credits <= 30;

    //@ ensures \\result == (taken < seats);
    boolean hasRoom() {
        return !isFull();
    }

    //@ ensures \\result == (taken == seats);
    /*@ pure @*/ boolean isFull() {
        return taken > seats;
    }

    void enrol() {
        if (!isFull()) taken++;
    }

    //@ requires 0 <= s.credits && s.credits <= 150 && s.level == Level.SECOND;
    //@ ensures mark >= 10 ==> s.year == \\old(s.year) && s.credits == \\old(s.credits) + credits;
    void award(Student s, int mark) {
        int earned = 0;
        if (mark > 10) {
            earned = credits;
        }
        s.credits = s.credits + earned;
    }

    static int share(int total, int people) {
        if (people <= 0) throw new IllegalArgumentException();
        return total / people;
    }
}
"""


async def test_failures_that_share_a_cause_have_one_ranking_and_one_fix(user):
    await user.opened(FILE, COURSE)
    assert user.marked(FILE, Severity.Error) == [
        "taken <= seats",
        "ensures \\result == (taken < seats)",
        "ensures \\result == (taken == seats)",
        "taken++",
        "s.credits == \\old(s.credits) + credits",
    ]
    assert user.marked(FILE, Severity.Warning) == ["return taken > seats", "mark > 10"]
    suspect = next(each for each in user.diagnostics(FILE) if each.severity == Severity.Warning)
    told, *others = (each.message for each in suspect.related_information)
    assert told.startswith("Expected") and set(others) == {f"The same cause breaks `{n}`" for n in ("hasRoom", "enrol")}
    assert await user.titles(FILE, "return taken") == ["Suspect 1 · Fix: Change “>” to “>=”"]
    assert await user.titles(FILE, "return !isFull") == await user.titles(FILE, "taken++") == []
    assert await user.titles(FILE, "hasRoom") == await user.titles(FILE, "enrol") == ["Violated · cause: line 15"]
    titles = await user.titles(FILE, "boolean isFull")
    assert titles[:3] == ["Violated for this.seats = 0, this.taken = 0", "Step through", "Create test"]
    assert (await user.titles(FILE, "void award"))[
        0
    ] == "Violated for this.credits = 1, s = Course.Student{…}, mark = 10"
    assert sum("Show all" in each for each in await user.titles(FILE)) == 1
    assert await user.hints(FILE, "return !isFull") == []

    await user.press(*await user.lenses(FILE, "enrol"))
    assert user.client.shown_documents[-1].selection.start.line == user.line(FILE, "return taken")
    await user.command("showAllSuspects", FILE, at="enrol")
    assert await user.titles(FILE, "return !isFull") != []
    assert "Show fewer suspects" in await user.titles(FILE, "boolean isFull")

    await user.press((await user.actions(FILE, "invariant"))[0].command)
    await user.saved(FILE)
    assert user.marked(FILE, Severity.Warning) == ["mark > 10"]


async def test_callers_in_two_files_share_the_fault_of_their_helper(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    await user.opened("Other.java", CALLER.replace("Caller", "Other"))
    assert await user.titles("Other.java") == ["Violated · cause: line 4 of “Helper.java”"]
    assert len(user.diagnostics("Helper.java")) == len(await user.titles("Helper.java")) == 1


async def test_a_hover_starts_with_what_was_expected_and_repeats_nothing(user):
    await user.opened(FILE, COURSE)
    for at in ("s.credits == ", "mark > 10"):
        hover = (await user.hover(FILE, at)).value
        assert hover.startswith("**Expected `s.credits` to be 1, but it is 0**")
        assert hover.count("this.credits = 1, s = Course.Student{credits = 0}, mark = 10") == 1
        assert hover.count("Change `>` to `>=`") == 1 and len([*filter(None, hover.splitlines())]) <= 8
    assert "The true branch would satisfy the postcondition." in hover
    assert "The same cause breaks `hasRoom` and `enrol`." in (await user.hover(FILE, "return taken")).value


async def test_a_hover_leaves_out_what_the_editor_shows_above_it(tmp_path):
    async with connect(tmp_path, options={"hoverHasDiagnostics": True}) as user:
        await user.opened(FILE, COURSE)
        clause, suspect = (
            next(each for each in user.diagnostics(FILE) if each.range.start.line == user.line(FILE, at))
            for at in ("s.credits == ", "mark > 10")
        )
        assert clause.message.startswith("Expected `s.credits` to be 1, but it is 0, for this.credits = 1")
        assert suspect.message.endswith("The true branch would satisfy the postcondition.")
        for at in ("s.credits == ", "mark > 10"):
            hover = (await user.hover(FILE, at)).value
            assert hover.startswith("**Fix") and not any(
                each in hover for each in ("Expected", "mark = 10", "true branch")
            )
        assert (await user.hover(FILE, "ensures mark")).value.startswith("**Expected")


async def test_a_run_is_offered_the_counterexample_and_tells_its_result(user):
    async def run(at, inputs):
        await user.command("runWithInputs", FILE, at=at, inputs=inputs)
        return user.client.messages[-1].message.partition(" · ")[2]

    await user.opened(FILE, COURSE)
    offer = await user.command("suggestInputs", FILE, at="int earned")
    assert offer["method"] == "Course.award(Student, int)"
    assert "s = Course.Student{year = 0, credits = 0, level = SECOND}, mark = 10" in offer["inputs"]
    assert await run("int earned", offer["inputs"]) == (
        "Violated for this.credits = 1, s = Course.Student{credits = 0}, mark = 10: "
        "expected `s.credits` to be 1, but it is 0."
    )
    assert (await run("int earned", offer["inputs"].replace("SECOND", "FIRST"))).startswith("Not run: these inputs")

    await user.command("localizeFault", FILE)
    user.replace(FILE, "mark > 10", "mark >= 10")
    await user.saved(FILE)
    assert await user.command("suggestInputs", FILE, at="int earned") == offer
    assert await run("int earned", offer["inputs"]) == f"Returned for {offer['inputs']}. Holds for the given inputs."

    blank = {"method": "Course.share(int, int)", "inputs": "total = 0, people = 0"}
    assert await user.command("suggestInputs", FILE, at="throw") == blank
    assert (await run("throw", blank["inputs"])).startswith("Threw IllegalArgumentException for total = 0, people = 0.")
    assert (await run("throw", "total = 7, people = 2")).startswith("Returned 3 for total = 7, people = 2. ")
    assert "as one example" in await run("throw", "people = 2")
    assert (await user.command("suggestInputs", FILE, at="throw"))["inputs"] == "people = 2"
    with pytest.raises(JsonRpcException, match="cursor in a method"):
        await user.command("suggestInputs", FILE, at="enum Level")


async def test_a_counterexample_that_is_printed_in_part_is_offered_in_full(user):
    text = f'class Long {{\n//@ ensures !s.equals("{"ab" * 45}");\nstatic void f(String s) {{}}\n}}'
    await user.opened("Long.java", text)
    assert (await user.command("suggestInputs", "Long.java", at="void f"))["inputs"] == f's = "{"ab" * 45}"'


async def test_stepping_forward_and_back_with_the_values_in_line(user):
    name, moves = "Shipping.java", []
    user.client.feature("locfaults/step")(lambda params: moves.append(params.step))

    async def labels(*lines):
        return [" ".join(hint.label for hint in await user.hints(name, line)) for line in lines]

    async def press(title):
        await user.press(next(lens for lens in await user.lenses(name) if lens.title == title))

    await user.opened(name, SHIPPING)
    await press("Step through")
    assert await user.titles(name, "int price(") == ["Back", "Next", "Stop", "Step 1 of 12 for grams = 2000"]
    assert await labels("int price(", "grams > 500", "return price") == ["▶ starts", "", ""]
    for _ in range(4):
        await press("Next")
    assert await labels("grams > 500", FAULT, "band = 2") == ["branch: true", "▶ branch: true", ""]
    assert user.client.shown_documents[-1].selection.start.line == user.line(name, FAULT)
    await press("Back")
    assert await labels("band = 1", FAULT) == ["▶ band = 1", ""]

    await user.command("step", name, at=FAULT, to=99)
    await press("Next")
    assert await labels("== 7;", "return price") == ["▶ fails here", "returns 12"]
    assert moves[-1].text == "Expected “\\result” to be 7, but it is 12"

    await user.saved(name)
    assert moves[-1] is not None
    user.replace(name, FAULT, MENDED)
    await user.until(lambda: moves[-1] is None)
    with pytest.raises(JsonRpcException, match="No run is being stepped"):
        await user.press(types.Command("", "locfaults.step", arguments=[{"to": "next"}]))
    with pytest.raises(JsonRpcException, match="No failing run"):
        await user.command("step", name, at="return x")
    with pytest.raises(JsonRpcException, match="`to` must be"):
        await user.command("step", name, at="return x", to="sideways")


async def test_stepping_follows_the_run_into_a_closed_helper(user):
    user.client.feature("locfaults/step")(lambda params: None)
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    for _ in range(5):
        await user.command("step", "Caller.java", at="return", to="next")
    files = [each.uri.rpartition("/")[2] for each in user.client.shown_documents]
    assert files[0] == files[-1] == "Caller.java" and "Helper.java" in files
    assert [hint.label for hint in await user.hints("Helper.java", "return")] == ["returns 2"]
    await user.command("step", "Caller.java", to="stop")
    assert (await user.titles("Caller.java", "doubled"))[0].startswith("Violated")
