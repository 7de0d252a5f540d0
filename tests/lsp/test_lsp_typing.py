"""While a clause is typed, the last good results stay, and its errors are held back."""

import pytest
from lsp_programs import GRADES
from lsprotocol.types import DiagnosticSeverity as Severity
from lsprotocol.types import TextDocumentSaveReason as Reason

from locfaults.lsp.drafts import draft_of
from locfaults.source import Source

FILE = "Grades.java"


def with_line(line, above):
    assert GRADES.count(above) == 1
    return GRADES.replace(above, f"{line}\n    {above}")


@pytest.mark.asyncio
@pytest.mark.parametrize("reason", [Reason.AfterDelay, None])
async def test_typing_a_clause_disturbs_no_mark(user, reason):
    await user.opened(FILE, GRADES)
    marks = user.marked(FILE, Severity.Error), user.marked(FILE, Severity.Warning)
    assert len(marks[0]) == 2

    for above, clause in [
        ("//@ requires 0 <= mark", "//@ public invariant marks.length >"),
        ("public boolean passes", "//@ ensures mark >"),
    ]:
        for end in (0, 2, 3, 7, 14, len(clause) - 3, len(clause)):
            user.edit(FILE, with_line(clause[:end], above))
            await user.saved(FILE, reason)
            assert (user.marked(FILE, Severity.Error), user.marked(FILE, Severity.Warning)) == marks, clause[:end]
        assert "changed" in user.verdicts(FILE) or "holds" in user.verdicts(FILE)
        assert "unsupported" not in user.verdicts(FILE)


@pytest.mark.asyncio
async def test_the_error_stands_on_the_unfinished_line_once_the_user_saves_or_moves_on(user):
    await user.opened(FILE, GRADES)
    unfinished = with_line("//@ invariant marks.length >\n", "//@ requires 0 <= mark")

    def errors():
        return [each.range.start.line for each in user.diagnostics(FILE) if each.code == "jml-syntax"]

    user.edit(FILE, unfinished)
    await user.saved(FILE, Reason.AfterDelay)
    assert errors() == []
    await user.saved(FILE, Reason.Manual)
    assert errors() == [user.line(FILE, "marks.length >\n")]

    user.replace(FILE, "marks.length >\n", "marks.length >=\n")
    await user.saved(FILE, Reason.AfterDelay)
    assert errors() == []
    user.replace(FILE, "size() == 0", "0 == size()")
    await user.saved(FILE, Reason.AfterDelay)
    assert errors() == [user.line(FILE, "marks.length >=\n")]


@pytest.mark.asyncio
async def test_a_finished_clause_gets_its_error_at_once(user):
    await user.opened(FILE, GRADES)
    user.edit(FILE, with_line("//@ invariant marsk != null;\n", "//@ requires 0 <= mark"))
    await user.saved(FILE, Reason.AfterDelay)
    assert "marsk" in user.marked(FILE, Severity.Error)
    assert user.verdicts(FILE)["violated"] == 2


@pytest.mark.parametrize(
    ("contract", "lines", "is_open"),
    [
        ("//@ requires x > 0;\n//@ ensures x >|", [3], True),
        ("//@ ensures x >|\n//@ requires x > 0;", [2], True),
        ("//@ ensures x > |0;\n//@ requires x > 0;", [2], False),
        ("//@ ensures x > 0 &&\n//@   x |< 9;", [2, 3], False),
        ("//@ ensures x |> 0 &&\n//@   x < 9;", [2, 3], False),
        ("/*@ requires x > 0;\n  @ ensures (\\forall int i;\n  @   i < x;|\n  @*/", [3, 4], True),
        ("//@ ensures x >\n|", [2, 3], True),
        ("//@ pure|", [2], False),
        ("//@ ensures x > 0;\nint y|;", [], False),
    ],
)
def test_the_clause_under_the_last_key(contract, lines, is_open):
    text = f"class A {{\n{contract}\nvoid f(int x) {{}}\n}}\n"
    draft = draft_of(Source("A.java", text.replace("|", "_")), Source("A.java", text.replace("|", "")))
    assert (list(draft.lines), draft.is_open) == (lines, is_open)
