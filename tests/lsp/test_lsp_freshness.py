"""Marks are never stale: they follow edits, other files and settings."""

import pytest
from lsp_programs import CALLER, FAULT, HELPER, MENDED, SHIPPING
from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity as Severity
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio
FILE = "Shipping.java"
OVERFLOWING = (
    "class Next {\n    //@ ensures \\result != x;\n    static int of(int x) {\n        return x + 1;\n    }\n}\n"
)


def codes(user, name):
    return [found.code for found in user.diagnostics(name)]


async def test_marks_move_with_edits_above_and_go_with_their_method(user):
    await user.opened(FILE, SHIPPING)

    user.edit(FILE, "// one\n// two\n" + SHIPPING.replace("return x", "return 0"))
    await user.settled()
    assert user.marked(FILE, Severity.Warning) == [FAULT]
    assert [hint.label for hint in await user.hints(FILE, "return price")] == ["returns 12"]
    assert await user.titles(FILE, "int same") == []

    user.replace(FILE, "int band = 0", "int band = 0 + 0")
    await user.settled()
    assert user.diagnostics(FILE) == await user.lenses(FILE) == []

    user.edit(FILE, SHIPPING)
    await user.settled()
    assert user.marked(FILE, Severity.Warning) == [FAULT]

    user.close(FILE)
    await user.settled()
    assert user.diagnostics(FILE) == []


async def test_a_fix_is_refused_for_any_other_text(user):
    await user.opened(FILE, SHIPPING)
    (fix,) = await user.lenses(FILE, FAULT)

    user.edit(FILE, "\n" + SHIPPING)
    assert await user.actions(FILE, FAULT) == []
    with pytest.raises(JsonRpcException, match="has changed"):
        await user.press(fix)
    await user.saved(FILE)
    with pytest.raises(JsonRpcException, match="has changed"):
        await user.press(fix)
    assert user.buffers[FILE] == "\n" + SHIPPING


async def test_a_fault_in_a_helper_is_marked_there_until_the_helper_is_mended(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    await user.opened("Other.java", CALLER.replace("Caller", "Other"))

    (suspect,) = user.diagnostics("Helper.java")
    assert suspect.range.start.line == user.line("Helper.java", "x + 2")
    assert [link.location.uri for link in suspect.related_information] == [
        *map(user.uri, ["Caller.java", "Other.java"])
    ]

    await user.opened("Helper.java", HELPER)
    user.edit("Helper.java", "// above\n" + HELPER)
    await user.settled()
    assert user.diagnostics("Helper.java")[0].range.start.line == suspect.range.start.line + 1

    user.replace("Helper.java", "x + 2", "x * 2")
    await user.saved("Helper.java")
    assert user.verdicts("Caller.java") == user.verdicts("Other.java") == {"holds": 1}
    assert user.diagnostics("Helper.java") == user.diagnostics("Caller.java") == []


async def test_changes_on_disk_are_noticed_without_being_reported(user):
    await user.opened("Caller.java", CALLER)
    assert user.verdicts("Caller.java") == {"unsupported": 1}

    user.write("Helper.java", HELPER)
    await user.until(lambda: user.verdicts("Caller.java") == {"violated": 1})
    assert user.diagnostics("Helper.java")
    (user.folder / "Helper.java").rename(user.folder / "Helper.txt")
    await user.until(lambda: user.verdicts("Caller.java") == {"unsupported": 1})
    assert user.diagnostics("Helper.java") == []


async def test_a_specification_file_counts_for_as_long_as_it_is_there(user):
    await user.opened("Helper.java", HELPER)
    user.write("Helper.jml", "class Helper {\n    //@ ensures \\result == 2 * x;\n    static int twice(int x);\n}\n")
    await user.until(lambda: "postcondition" in codes(user, "Helper.jml") and user.diagnostics("Helper.java"))

    (user.folder / "Helper.jml").unlink()
    await user.until(lambda: user.diagnostics("Helper.java") == user.diagnostics("Helper.jml") == [])


async def test_a_reported_change_is_acted_on_at_once(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    assert user.requests[types.CLIENT_REGISTER_CAPABILITY] == 1

    user.write("Helper.java", HELPER.replace("x + 2", "x * 2"))
    event = types.FileEvent(user.uri("Helper.java"), types.FileChangeType.Changed)
    user.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await user.settled()
    assert user.verdicts("Caller.java") == {"holds": 1}


async def test_a_reloaded_file_is_checked_like_a_saved_one(user):
    await user.opened(FILE, SHIPPING.replace(FAULT, MENDED))
    user.write(FILE, SHIPPING)
    user.edit(FILE, SHIPPING)
    await user.until(lambda: "postcondition" in codes(user, FILE))


async def test_settings_apply_without_a_restart(user):
    await user.opened("Next.java", OVERFLOWING)
    assert "overflow" in codes(user, "Next.java")

    user.write("locfaults.toml", 'overflow = "wrap"\nunwnid = 3\n')
    await user.until(lambda: user.verdicts("Next.java") == {"holds": 1})
    (misspelled,) = user.diagnostics("locfaults.toml")
    assert (misspelled.range.start.line, misspelled.code) == (1, "bad-config")
    assert "`unwind`" in misspelled.message

    pushed = {"locfaults": {"overflow": "check", "timeot": 1, "serverPath": ""}}
    user.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(pushed))
    await user.settled()
    assert "overflow" in codes(user, "Next.java")
    assert ["`timeout`" in told.message for told in user.client.messages] == [True]

    user.client.set_configuration({"exclude": ["Next.java"]}, section="locfaults")
    user.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
    await user.until(lambda: user.verdicts("Next.java") == {})
    assert user.diagnostics("Next.java") == []

    (user.folder / "locfaults.toml").unlink()
    await user.until(lambda: not user.diagnostics("locfaults.toml"))
