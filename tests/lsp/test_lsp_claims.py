"""The server never claims what it has not checked."""

import pytest
from lsp_programs import CALLER, GRADES, HELPER
from lsprotocol import types

from locfaults.lsp.documents import Document, Question
from locfaults.lsp.present import Present
from locfaults.lsp.texts import Texts
from locfaults.options import Selection
from locfaults.report.results import FileResult, Location, MethodResult
from locfaults.workspace.class_index import ClassIndex
from locfaults.workspace.config import load_settings

pytestmark = pytest.mark.asyncio
FILE = "Grades.java"
MENDED = GRADES.replace("i = 1", "i = 0").replace("mark > 50", "mark >= 50")
INERT = """\
class Inert {
    // @ requires x >= 0
    // @   && x < 100;
    // @ ensures \\result > x;
    static int next(int x) {
        return x - 1;
    }

    /* @ ensures \\result == 0; @*/
    static int zero() {
        return 0;
    }

    //@ ensures \\result == 1;
    static int one() {
        return 1;
    }
}
"""


async def test_a_check_of_the_file_counts_each_verdict(user):
    unsupported = "    //@ ensures \\result == 1;\n    static int {}() {{ return Missing.one(); }}\n"
    await user.opened("A.java", "class A {\n" + unsupported.format("a") + unsupported.format("b") + "}\n")
    await user.command("localizeFault", "A.java", "class A")
    assert user.client.messages[-1].message == "2 methods: 2 not checked."

    await user.opened(FILE, GRADES)
    await user.command("localizeFault", FILE, "class Grades")
    assert user.client.messages[-1].message == "5 methods: 2 violated, 3 hold."


async def test_edited_methods_count_as_changed(user):
    await user.opened(FILE, GRADES)
    user.edit(FILE, GRADES.replace("i = 1", "i =  1").replace("mark > 50", "mark >  50"))
    await user.settled()
    assert user.verdicts(FILE) == {"holds": 3, "changed": 2}

    user.edit(FILE, GRADES)
    await user.settled()
    assert user.verdicts(FILE) == {"holds": 3, "violated": 2}


async def test_a_pass_is_out_of_date_once_what_it_rests_on_is_edited(user):
    await user.opened(FILE, MENDED)
    user.replace(FILE, "return marks.length;", "return 0;")
    assert await user.titles(FILE, "boolean isEmpty") == ["Out of date: check again"]
    assert await user.titles(FILE, "boolean passes") == ["Holds"]

    user.edit(FILE, "// A plain comment changes nothing.\n" + MENDED)
    assert await user.titles(FILE, "boolean isEmpty") == ["Holds"]

    user.replace(FILE, "marks.length <= 3", "marks.length <= 4")
    await user.settled()
    assert user.verdicts(FILE) == {"changed": 5}
    (again,) = await user.lenses(FILE, "boolean isEmpty")
    await user.press(again)
    assert await user.titles(FILE, "boolean isEmpty") == ["Holds"]
    assert not user.status[user.uri(FILE)].complete


async def test_unsaved_edits_to_other_files_count(user):
    await user.opened("Helper.java", HELPER.replace("x + 2", "x * 2"))
    await user.opened("Caller.java", CALLER)
    user.edit("Helper.java", HELPER)
    await user.settled()
    assert user.verdicts("Caller.java") == {"changed": 1}

    user.close("Helper.java")
    await user.settled()
    assert user.verdicts("Caller.java") == {"holds": 1}


async def test_the_default_constructor_is_named(user):
    await user.opened(FILE, GRADES)
    assert await user.titles(FILE, "class Grades") == ["Default constructor: holds"]


async def test_inert_contracts_are_counted_and_a_quick_fix_enables_them(user):
    await user.opened("Inert.java", INERT)
    assert user.status[user.uri("Inert.java")].skipped == 3
    here, everywhere = await user.actions("Inert.java", "// @ ensures")
    assert here.title == "Change “// @” to “//@” on these 3 lines"
    await user.press(everywhere.command)
    assert user.buffers["Inert.java"] == INERT.replace("// @", "//@").replace("/* @", "/*@")

    await user.saved("Inert.java")
    assert user.verdicts("Inert.java") == {"violated": 1, "holds": 2}
    assert user.status[user.uri("Inert.java")].skipped == 0


async def test_a_bounded_pass_does_not_outlive_a_cancelled_deeper_search(tmp_path):
    path, texts = str(tmp_path / "A.java"), Texts()
    source = texts.put((tmp_path / "A.java").as_uri(), 1, "class A { void f() {} void g() {} }")
    document, place = Document(path, load_settings(path, {})), Location(path, 1, 1, 1, 2)
    options, present = document.settings.options, Present(texts, ClassIndex())
    methods = MethodResult("f", place, place, "holds"), MethodResult("g", place, place, "holds-within-bounds")
    for final in (False, True):
        document.take(
            Question(options, Selection(), 0), FileResult(path, (), methods), {path: source}, {}, final, False
        )
        assert all(each.is_current(present, options) for each in document.findings)
        document.end_work()
        assert [each.is_current(present, options) for each in document.findings] == [True, final]


async def test_a_cancelled_check_is_not_complete(user):
    user.open(FILE, MENDED)
    user.replace(FILE, "class Grades", "class  Grades")
    await user.settled()
    assert not user.status[user.uri(FILE)].complete
    await user.saved(FILE, types.TextDocumentSaveReason.Manual)
    assert user.status[user.uri(FILE)].complete
