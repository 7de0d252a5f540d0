"""What an editor shows of a fault, and what its user can do about it."""

import pytest
from lsp_client import connect
from lsp_programs import CALLER, FAULT, HELPER, MENDED, SHIPPING
from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity as Severity
from pygls.exceptions import JsonRpcException

from locfaults.report.codes import EXPLANATIONS

pytestmark = pytest.mark.asyncio
FILE = "Shipping.java"


async def test_a_fault_is_marked_explained_and_mended(user):
    await user.opened(FILE, SHIPPING)

    (clause,) = (found for found in user.diagnostics(FILE) if found.severity == Severity.Error)
    (first,) = (found for found in user.diagnostics(FILE) if found.severity == Severity.Warning)
    assert (clause.source, clause.code, first.code) == ("locfaults", "postcondition", "suspect")
    assert clause.range.start.line == user.line(FILE, "== 7;")
    assert "grams = 2000" in clause.message
    assert user.text_in(FILE, first.range) == FAULT
    assert 1 <= len(user.marked(FILE, Severity.Information)) <= 2
    assert clause.related_information[0].location.range == first.range
    assert first.related_information[0].location.range == clause.range
    assert user.verdicts(FILE) == {"violated": 1, "holds": 1}

    hover = await user.hover(FILE, FAULT)
    assert hover.kind == types.MarkupKind.Markdown
    assert all(words in hover.value for words in ("Suspect 1", "`grams = 2000`", "true", "false"))
    on_clause = (await user.hover(FILE, "== 7;")).value
    assert "`grams = 2000`" in on_clause
    assert all(text.startswith("**Expected") and "**Fix" in text for text in (hover.value, on_clause))
    assert await user.hover(FILE, "return x") is None
    assert clause.related_information[0].message.endswith("the false branch would pass")
    assert not any("`" in title for title in await user.titles(FILE))
    assert await user.titles(FILE, "int same") == ["Holds"]
    assert (await user.titles(FILE, "int price("))[0] == "Violated for grams = 2000"
    await user.until(lambda: user.requests[types.WORKSPACE_CODE_LENS_REFRESH])
    await user.until(lambda: user.requests[types.WORKSPACE_INLAY_HINT_REFRESH])

    (lens,) = await user.lenses(FILE, FAULT)
    await user.press(lens)
    assert user.buffers[FILE] == SHIPPING.replace(FAULT, MENDED)
    await user.saved(FILE)
    assert user.diagnostics(FILE) == []
    assert user.verdicts(FILE) == {"holds": 2}


async def test_hints_tell_the_run_where_the_code_does_not(user):
    text = """class Sum {
        //@ requires n == 6;
        //@ ensures \\result == 21;
        static int upTo(int n) {
            int sum = 0;
            for (int i = 0; i < n; i++) {
                sum += i;
            }
            if (sum < 0) return -1;
            return sum;
        }
    }"""
    await user.opened("Sum.java", text)
    for line, labels in {
        "int upTo": [],
        "int sum = 0": [],
        "for (": ["branch: true, true, …, false · i = 1, 2, …, 6"],
        "sum += i": ["sum = 0, 1, …, 15"],
        "sum < 0": ["branch: false"],
        "return sum": ["returns 15"],
    }.items():
        assert [hint.label for hint in await user.hints("Sum.java", line)] == labels


async def test_a_suspect_without_a_fix_has_a_reason_in_its_lens(tmp_path):
    async with connect(tmp_path, settings={"fixes": False}) as user:
        await user.opened(FILE, SHIPPING)
        await user.command("showAllSuspects", FILE, at=FAULT)
        for line, reason in [
            (FAULT, "the false branch would pass"),
            ("price = 12", "another value would pass"),
            ("band = 2", "decides the branch on line"),
        ]:
            (title,) = await user.titles(FILE, line)
            assert reason in title
        assert EXPLANATIONS["suspect"].title in (await user.hover(FILE, FAULT)).value


async def test_code_actions_offer_the_best_fix_first_and_a_test(user):
    await user.opened(FILE, SHIPPING)

    on_suspect, on_clause = await user.actions(FILE, FAULT), await user.actions(FILE, "== 7;")
    assert on_suspect[0].command.arguments == on_clause[0].command.arguments
    assert [action.is_preferred for action in on_clause].count(True) == 1
    assert on_clause[0].is_preferred
    assert {action.kind for action in on_suspect} == {"quickfix"}
    assert await user.actions(FILE, "return x") == []

    await user.press(on_suspect[-1].command)
    (created,) = set(user.folder.glob("*.java")) - {user.folder / FILE}
    assert "@Test" in created.read_text() and "2000" in created.read_text()
    assert [shown.uri for shown in user.client.shown_documents] == [created.as_uri()]

    created.write_text("mine")
    with pytest.raises(JsonRpcException, match="exists"):
        await user.command("createTest", FILE, at=FAULT)
    assert created.read_text() == "mine"


async def test_a_test_goes_into_the_test_tree_of_a_maven_project(user):
    name = "src/main/java/post/Shipping.java"
    await user.opened(name, "package post;\n" + SHIPPING)
    await user.command("createTest", name, at=FAULT)
    assert len(list(user.folder.glob("src/test/java/post/*.java"))) == 1


async def test_a_missing_precondition_is_offered(user):
    text = """class Half {
        //@ ensures \\result <= 100;
        static int of(int n) {
            return 100 / n;
        }
    }"""
    await user.opened("Half.java", text)
    assert [found.code for found in user.diagnostics("Half.java") if found.severity == 1] == ["division-by-zero"]
    lines = [found.range.start.line for found in user.diagnostics("Half.java")]
    assert len(lines) == len(set(lines))

    actions = await user.actions("Half.java", "return")
    await user.press(next(action.command for action in actions if "requires" in action.title))
    await user.saved("Half.java")
    assert "//@ requires" in user.buffers["Half.java"]
    assert user.diagnostics("Half.java") == []


async def test_further_suspects_come_on_request(user):
    await user.opened(FILE, SHIPPING)
    few = user.diagnostics(FILE)

    await user.press(next(lens for lens in await user.lenses(FILE) if lens.title.startswith("Show all")))
    assert len(user.diagnostics(FILE)) > len(few)
    await user.command("showAllSuspects", FILE, at="int band")
    assert user.diagnostics(FILE) == few


async def test_localize_fault_reads_the_unsaved_buffer(user):
    await user.opened(FILE, SHIPPING.replace(FAULT, MENDED))
    assert user.client.diagnostics[user.uri(FILE)] == ()

    user.replace(FILE, MENDED, FAULT)
    await user.command("localizeFault", FILE, at=FAULT)
    assert user.marked(FILE, Severity.Warning) == [FAULT]
    assert await user.titles(FILE, "int same") == ["Holds"]

    user.replace(FILE, "return x", "return -x")
    await user.command("localizeFault", FILE)
    assert await user.titles(FILE, "int same") != ["Holds"]


async def test_typed_inputs(user):
    await user.opened(FILE, SHIPPING.replace(FAULT, "grams >= 1000"))
    await user.command("runWithInputs", FILE, at="int band", inputs="grams = 1234")
    assert any("grams = 1234" in found.message for found in user.diagnostics(FILE))

    failing = user.diagnostics(FILE)
    await user.command("runWithInputs", FILE, at="int band", inputs={"grams": 3})
    assert (
        user.client.messages[-1].message
        == "Shipping.price(int) · Returned 4 for grams = 3. Holds for the given inputs."
    )
    assert user.diagnostics(FILE) == failing

    for inputs, complaint in [("grams 3", "column 1"), ("grams = 3 4", "comma"), ("weight = 3", "weight")]:
        with pytest.raises(JsonRpcException, match=complaint):
            await user.command("runWithInputs", FILE, at="int band", inputs=inputs)
    assert user.diagnostics(FILE) == failing


async def test_a_deeper_look_finds_more_and_outlasts_a_save(tmp_path):
    # The product wraps, so no test can aim at the key: only the solver finds it.
    text = """class Deep {
        //@ requires 0 <= n;
        //@ ensures \\result == 0;
        static int count(int n, int key) {
            int hit = 0;
            for (int i = 0; i < n; i++) {
                if (i == 5 && key * 1103515245 == 318972845) {
                    hit = 1;
                }
            }
            return hit;
        }
    }"""
    async with connect(tmp_path, settings={"unwind": 2, "overflow": "wrap", "fixes": False, "proofs": False}) as user:
        await user.opened("Deep.java", text)
        (lens,) = await user.lenses("Deep.java")
        assert lens.title == "Holds within bounds: look deeper"
        assert user.verdicts("Deep.java") == {"holds-within-bounds": 1}

        await user.press(lens)
        assert "key = 123457" in user.diagnostics("Deep.java")[0].message
        await user.saved("Deep.java")
        assert user.verdicts("Deep.java") == {"violated": 1}


async def test_a_command_that_changes_no_mark_still_answers(user):
    await user.opened(FILE, SHIPPING)
    for command, at, answer in [
        ("lookDeeper", FAULT, "no other failure"),
        ("localizeFault", FAULT, "Violated for grams = 2000"),
        ("localizeFault", None, "2 methods: 1 violated"),
    ]:
        await user.command(command, FILE, at=at)
        assert answer in user.client.messages[-1].message


async def test_a_client_with_no_capabilities_gets_the_plain_forms(tmp_path):
    async with connect(tmp_path, capabilities={}) as user:
        await user.opened(FILE, SHIPPING)

        clause = user.diagnostics(FILE)[0]
        assert clause.related_information is None
        assert f"Shipping.java:{user.line(FILE, FAULT) + 1}: Suspect 1" in clause.message
        hover = await user.hover(FILE, FAULT)
        assert hover.kind == types.MarkupKind.PlainText and "**" not in hover.value
        actions = await user.actions(FILE, FAULT)
        assert {type(action) for action in actions} == {types.Command}
        await user.press(actions[-1])
        assert len(list(tmp_path.glob("*.java"))) == 2
        assert not user.requests and not user.client.progress_reports


async def test_a_client_that_takes_no_edits_from_commands_gets_them_in_the_action(tmp_path):
    literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
    async with connect(tmp_path, capabilities={"textDocument": {"codeAction": literals}}) as user:
        await user.opened(FILE, SHIPPING)
        best = (await user.actions(FILE, FAULT))[0]
        assert best.command is None
        assert [edit.range.start.line for edit in best.edit.changes[user.uri(FILE)]] == [user.line(FILE, FAULT)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_after_emoji_tabs_and_odd_line_ends(tmp_path, encoding):
    text = "// \f \u2028\n" + SHIPPING.replace(f"if ({FAULT}", f"\t/* 📦é */ if ({FAULT}")
    text, name = text.replace("\n", "\r\n"), "dépôt #1/Shipping.java"
    async with connect(tmp_path, encoding=encoding) as user:
        await user.opened(name, text)
        assert user.marked(name, Severity.Warning) == [FAULT]
        (hint,) = await user.hints(name, FAULT)
        assert user.text_in(name, types.Range(types.Position(0, 0), hint.position)).endswith(FAULT + ") {")
        await user.press((await user.actions(name, FAULT))[0].command)
        assert user.buffers[name] == text.replace(FAULT, MENDED)


async def test_a_good_neighbor(user):
    await user.opened("Helper.java", HELPER.replace("x + 2", "x +"))
    assert user.diagnostics("Helper.java") == await user.lenses("Helper.java") == user.workers() == []

    await user.opened(FILE, SHIPPING.replace("return x;", "return x +;"))
    assert {found.code for found in user.diagnostics(FILE)} == {"postcondition", "suspect"}
    assert (await user.titles(FILE, "int same"))[0].startswith("Not checked: ")

    await user.opened("Caller.java", CALLER.replace("x < 100", "x <"))
    assert [found.code for found in user.diagnostics("Caller.java")] == ["jml-syntax"]


async def test_a_vacuous_contract_is_marked(user):
    await user.opened(FILE, SHIPPING.replace("0 <= grams", "40000 <= grams"))
    assert [found.code for found in user.diagnostics(FILE)] == ["vacuous"]
    assert user.marked(FILE, Severity.Warning) == ["price"]
    hover = (await user.hover(FILE, "price(")).value
    assert hover.startswith("**Nothing to check: no input meets") and "contradict each other" in hover
    assert hover.lower().count("no input meets") == 1
