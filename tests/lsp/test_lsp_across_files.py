"""A fault can be followed into another file, and mended there."""

import asyncio

import pytest
from lsp_programs import CALLER, FAULT, HELPER, MENDED, SHIPPING

pytestmark = pytest.mark.asyncio


async def test_marks_outlive_the_callers_tab_until_the_fault_is_mended(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    marks = user.diagnostics("Caller.java"), user.diagnostics("Helper.java")
    assert all(marks)

    user.close("Caller.java")
    await user.opened("Helper.java", HELPER)
    assert [each.message for each in user.diagnostics("Caller.java")] == [each.message for each in marks[0]]
    assert user.diagnostics("Helper.java") == marks[1]

    for body, is_marked in [("x +", False), ("x + 3", True), ("x * 2", False)]:
        user.edit("Helper.java", HELPER.replace("x + 2", body))
        await user.saved("Helper.java")
        assert bool(user.diagnostics("Helper.java")) == bool(user.diagnostics("Caller.java")) == is_marked

    user.edit("Helper.java", HELPER)
    await user.saved("Helper.java")
    assert user.diagnostics("Caller.java") == []


async def test_a_closed_caller_follows_the_disk(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    user.edit("Caller.java", "// never saved\n" + CALLER)
    await user.command("localizeFault", "Caller.java")
    user.close("Caller.java")
    await user.settled()
    assert user.diagnostics("Caller.java")[0].range.start.line == user.line("Caller.java", "ensures")
    assert await user.actions("Helper.java", "x + 2")

    (user.folder / "Caller.java").unlink()
    await user.until(lambda: user.diagnostics("Caller.java") == user.diagnostics("Helper.java") == [])


async def test_a_fix_in_a_closed_file_shows_that_file(user):
    user.write("Helper.java", HELPER)
    await user.opened("Caller.java", CALLER)
    fix = next(each for each in await user.actions("Caller.java", "ensures") if "Helper.java" in each.title)
    await user.press(fix.command)
    (shown,) = user.client.shown_documents
    assert (shown.uri, shown.selection.start.line) == (user.uri("Helper.java"), user.line("Helper.java", "return"))
    assert user.text("Helper.java") != HELPER


async def test_a_double_click_applies_a_fix_once_and_an_undo_offers_it_again(user):
    await user.opened("Shipping.java", SHIPPING)
    (fix,) = await user.lenses("Shipping.java", FAULT)
    await asyncio.gather(user.press(fix), user.press(fix))
    await user.press(fix)
    assert user.buffers["Shipping.java"] == SHIPPING.replace(FAULT, MENDED)
    assert user.client.messages == user.client.shown_documents == []

    user.edit("Shipping.java", SHIPPING)
    await user.press(fix)
    assert user.buffers["Shipping.java"] == SHIPPING.replace(FAULT, MENDED)
