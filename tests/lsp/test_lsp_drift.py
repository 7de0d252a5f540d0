"""Which edits move a method's marks, and which remove them."""

import pytest

from locfaults.lsp.drift import follow_method
from locfaults.report.results import Failure, Location, MethodResult, Suspect
from locfaults.source import Source

HELPER = "int helper() {\nreturn 1;\n}\n"
METHOD = "//@ ensures \\result == 2;\nint method() {\nreturn helper();\n}\n"
TEXT = "class A {\n" + HELPER + "\n" + METHOD + "}\n"


def lines(first, last=None):
    return Location("A.java", first, 1, last or first, 2)


FAILURE = Failure("postcondition", lines(6), "", {}, "", suspects=(Suspect(lines(3), "statement", ("",)),))
RESULT = MethodResult("A.method()", lines(7), lines(6, 9), "violated", failures=(FAILURE,))


@pytest.mark.parametrize(
    ("text", "clause_and_suspect"),
    [
        (TEXT + "// below\n", (6, 3)),
        ("// above\n" + TEXT + "// and below\n", (7, 4)),
        (TEXT.replace("\n\n", "\n"), (5, 3)),
        (TEXT.replace("\n", "\r\n"), (6, 3)),
        (TEXT.replace(METHOD, METHOD.replace("method", "twin") + METHOD), (10, 3)),
        (TEXT.replace("//@", "//@ public inv\n//@"), (7, 3)),
        (TEXT.replace("//@", "//@ invariant true;\n//@"), (7, 3)),
        (TEXT.replace("int method", "\n//@ requires\nint method"), (6, 3)),
        (TEXT.replace("int method", "//@ requires false;\nint method"), None),
        (TEXT.replace("return helper", "return -helper"), None),
        (TEXT.replace("return helper", "int added;\nreturn helper"), None),
        (TEXT.replace("//@", "//@ requires false;\n//@"), None),
        (TEXT.replace("return 1", "return 2"), None),
        (TEXT.replace("return 1", "if (true) return 2;\nreturn 1"), None),
        ("", None),
    ],
)
def test_edit(text, clause_and_suspect):
    versions = Source("A.java", TEXT), Source("A.java", text)
    moved = follow_method(RESULT, lambda path: versions)
    found = moved and (moved.failures[0].location.line, moved.failures[0].suspects[0].location.line)
    assert found == clause_and_suspect
