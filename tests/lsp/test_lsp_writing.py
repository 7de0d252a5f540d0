"""Help to write JML, and "Check the project", as an editor gets them."""

import asyncio
import copy

import pytest
from lsp_client import FULL, connect
from lsp_programs import CALLER, HARD, HELPER, SHIPPING
from lsprotocol import types
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio

ERROR = types.DiagnosticSeverity.Error
PARCEL = """\
class Parcel {
    /* 📦 */ int größe;

    //@ requires rate >= 0 && !"```".isEmpty();
    //@ ensures \\result >= 0;
    /*@ pure @*/ int cost(int rate) { return rate; }
}
"""
POST = """\
class Post {
    /* 📦 */ //@ requires true;
    int send(Parcel päckchen, int n) {
        return päckchen.cost(1);
    }
}
"""


def said(user):
    return user.client.messages[-1].message


async def check_project(user, **fields):
    await user.press(types.Command(title="", command="locfaults.checkProject", arguments=[fields]))


@pytest.mark.parametrize(("encoding", "newline"), [("utf-16", "\r\n"), ("utf-8", "\n"), ("utf-32", "\r")])
async def test_an_unfinished_clause_is_completed_and_leads_to_another_file(tmp_path, encoding, newline):
    async with connect(tmp_path, encoding=encoding) as user:
        user.write("Parcel.java", PARCEL.replace("\n", newline))
        user.open("Post.java", POST.replace("\n", newline).replace("true;", "(n > 0 && päckchen.grö"))
        item = (await user.completions("Post.java", "päckchen.grö"))["größe"]
        assert (item.detail, user.text_in("Post.java", item.text_edit.range)) == ("int", "grö")

        user.replace("Post.java", ".grö", ".größe >")
        assert (await user.hover("Post.java", "größe")).value == "```java\nint Parcel.größe\n```"
        assert await user.definitions("Post.java", "größe") == [("Parcel.java", "größe")]
        assert await user.definitions("Post.java", "päckchen.größe") == [("Post.java", "päckchen")]


async def test_java_is_left_to_its_own_extension(user):
    user.write("Parcel.java", PARCEL)
    await user.opened("Post.java", POST)
    assert await user.completions("Post.java", "return päckchen.") is None
    assert await user.hover("Post.java", "cost(1)") is None
    assert await user.definitions("Post.java", "cost(1)") == []
    beyond = types.CompletionParams(types.TextDocumentIdentifier(user.uri("Post.java")), types.Position(99, 99))
    assert await user.client.text_document_completion_async(beyond) is None


async def test_a_callee_shows_its_contract_from_its_unsaved_buffer(user):
    user.open("Parcel.java", PARCEL)
    user.replace("Parcel.java", "\\result >= 0", "\\result == rate")
    user.open("Post.java", POST.replace("true", "päckchen.cost(n) > 0"))
    lines = (await user.hover("Post.java", "cost(n)")).value.splitlines()
    assert lines[-5:] == [
        "````java",
        "pure int Parcel.cost(int rate)",
        '  requires rate >= 0 && !"```".isEmpty();',
        "  ensures \\result == rate;",
        "````",
    ]


async def test_a_failure_comes_before_the_meaning_of_a_keyword(user):
    await user.opened("A.java", "class A {\n    //@ ensures \\result > n;\n    int f(int n) { return n; }\n}\n")
    failure, _, meaning = (await user.hover("A.java", "ensures")).value.rpartition("\n\n---\n\n")
    assert failure and meaning.startswith("A postcondition")


async def test_each_client_gets_the_forms_that_it_can_show(tmp_path):
    rich = copy.deepcopy(FULL)
    rich["textDocument"]["completion"] = {
        "completionItem": {"snippetSupport": True, "documentationFormat": ["markdown"]}
    }
    text = "class A {\n    //@ ensures \\o\n    void f() {}\n}\n"
    async with connect(tmp_path, rich) as user:
        user.open("A.java", text)
        item = (await user.completions("A.java", "\\o"))["\\old"]
        assert (item.text_edit.new_text, item.documentation.kind) == ("\\\\old($1)", "markdown")
        assert user.text_in("A.java", item.text_edit.range) == "\\o"
    async with connect(tmp_path, {}) as user:
        user.open("A.java", text)
        assert (await user.completions("A.java", "\\o"))["\\old"].text_edit.new_text == "\\old"
        assert (await user.hover("A.java", "ensures")).kind == "plaintext"


async def test_help_does_not_wait_for_the_workers(user):
    await user.opened("Shipping.java", SHIPPING)
    (worker,) = user.workers()
    worker.suspend()
    user.replace("Shipping.java", "30000", "20000")
    user.save("Shipping.java")
    assert "grams" in await user.completions("Shipping.java", "ensures ")
    assert "A postcondition" in (await user.hover("Shipping.java", "ensures")).value
    assert user.status[user.uri("Shipping.java")].state == "checking"
    assert user.workers() == [worker]
    worker.resume()


async def test_errors_come_and_go_without_a_save(user):
    user.open("Parcel.java", PARCEL)
    await user.opened("Post.java", POST.replace("\n", "\r\n"))
    user.replace("Post.java", "true;", "päckchen.weight > 0 && n;")
    await user.until(lambda: user.marked("Post.java", ERROR) == ["päckchen.weight", "n"])
    assert user.diagnostics("Post.java")[0].message == "`Parcel` has no field `weight`"

    user.replace("Parcel.java", "int größe;", "int größe, weight;")
    await user.until(lambda: user.marked("Post.java", ERROR) == ["n"])
    await user.saved("Post.java")
    assert user.marked("Post.java", ERROR) == ["n"]
    user.replace("Post.java", "&& n;", "&& n > 0;")
    await user.until(lambda: not user.marked("Post.java", ERROR))


async def test_the_contract_of_an_abstract_method_keeps_its_error(user):
    await user.opened("Rate.java", "interface Rate {\n    //@ requires m > 0;\n    int of(int n);\n}\n")
    await user.until(lambda: user.marked("Rate.java", ERROR) == ["m"])
    await user.saved("Rate.java")
    assert user.marked("Rate.java", ERROR) == ["m"]


async def test_a_specification_file_gets_the_same_help(user):
    user.write("Parcel.java", PARCEL)
    await user.opened("Parcel.jml", "class Parcel {\n    //@ requires größe > 0;\n    int cost(int rate);\n}\n")
    assert {"rate", "größe"} <= (await user.completions("Parcel.jml", "requires ")).keys()
    assert await user.definitions("Parcel.jml", "größe") == [("Parcel.java", "größe")]
    user.replace("Parcel.jml", "größe", "rat")
    await user.until(lambda: user.marked("Parcel.jml", ERROR) == ["rat"])


async def test_a_clause_too_deep_for_help_costs_nothing_else(user):
    deep = "(" * 400 + "n" + ")" * 400
    await user.opened("A.java", f"class A {{\n//@ requires {deep} > 0;\n//@ ensures n > 0;\nvoid f(int n) {{}}\n}}\n")
    assert "A postcondition" in (await user.hover("A.java", "ensures")).value
    assert "n" in await user.completions("A.java", "ensures ")
    assert user.verdicts("A.java") == {"holds": 1}


async def test_checking_the_project_marks_closed_files_until_they_are_mended(tmp_path):
    async with connect(tmp_path, settings={"exclude": ["old/**"]}) as user:
        user.write("src/Shipping.java", SHIPPING)
        user.write("old/Shipping.java", SHIPPING)
        user.write("src/Plain.java", "class Plain {}\n")
        user.write("src/Typo.java", "class Typo {\n    //@ requires m > 0;\n    void f(int n) {}\n}\n")
        await check_project(user)
        assert said(user) == "Checked 3 Java files. 3 methods: 1 violated, 1 holds, 1 not checked. 1 error in the text."
        assert user.marked("src/Shipping.java", ERROR) and not user.diagnostics("old/Shipping.java")
        assert user.marked("src/Typo.java", ERROR) == ["m"]

        user.write("src/Typo.java", user.text("src/Typo.java").replace("m >", "n >"))
        await user.until(lambda: not user.diagnostics("src/Typo.java"))


async def test_checking_the_project_marks_an_error_in_a_specification_file(user):
    user.write("Parcel.java", PARCEL)
    user.write("Parcel.jml", "class Parcel {\n    //@ requires rat > 0;\n    int cost(int rate);\n}\n")
    await check_project(user)
    assert user.marked("Parcel.jml", ERROR) == ["rat"]


async def test_checking_the_project_shows_progress_and_can_be_cancelled(user):
    await user.opened("Caller.java", CALLER)
    user.write("Helper.java", HELPER)
    user.write("Hard.java", HARD)
    user.close("Caller.java")
    await user.settled()
    for worker in user.workers():
        worker.suspend()
    reports = user.client.progress_reports
    reports.clear()
    checking = asyncio.ensure_future(check_project(user))
    [token] = await user.until(lambda: [each for each in reports if reports[each]])
    begin = reports[token][0]
    assert (begin.title, begin.message, begin.cancellable) == ("Checking the project", "Caller.java", True)
    with pytest.raises(JsonRpcException, match="already"):
        await check_project(user)

    user.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await checking
    assert (said(user), reports[token][-1].kind) == ("Cancelled after 0 of 3 Java files.", "end")
    await user.settled()


async def test_checking_a_folder_without_contracts_claims_nothing(user):
    user.write("a/Plain.java", "class Plain {}\n")
    user.write("Shipping.java", SHIPPING)
    await check_project(user, uri=user.uri("a"))
    assert said(user) == "Checked 1 Java file. No method with a body has a JML contract."
    with pytest.raises(JsonRpcException, match="is no folder"):
        await check_project(user, uri=user.uri("nowhere"))


async def test_an_error_is_explained_only_on_its_own_word(user):
    await user.opened("Typo.java", "class Typo {\n//@ requires size > nobody;\nvoid f(int size) {}\n}")
    assert "unknown name" in (await user.hover("Typo.java", "nobody")).value
    assert "unknown name" not in (await user.hover("Typo.java", "size >")).value
