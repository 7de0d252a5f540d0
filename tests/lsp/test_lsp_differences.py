"""Which methods an edit has touched, in a class that is too long to be parsed after each key."""

import pytest

from locfaults.lsp.differences import edited_methods
from locfaults.source import Source

METHOD = """
    //@ ensures \\result == {n};
    int f{n}() {{
        return {n};
    }}
"""


def methods(first, last):
    return "".join(METHOD.format(n=n) for n in range(first, last))


LONG = f"class Long {{{methods(0, 400)}    private int step = 1;\n{methods(400, 900)}    /*@ pure @*/ void g() {{}}\n}}"


@pytest.mark.parametrize(
    ("old", "new", "edited"),
    [
        ("return 500;", "return 5;", {"f500"}),
        ("return 0;", "return 1;", {"f0"}),
        ("== 500;", "== 500;\n    //@ requires true;", {"f500"}),
        ("    //@ ensures \\result == 500;", "    // a note\n    //@ ensures \\result == 500;", set()),
        ("== 500;", "== 500;\n    //@ invariant false;", None),
        ("int f500()", "long f500()", None),
        ("return 500;", "return step = 2;", None),
        ("return 500;", "/* return 500;", None),
        ("return 500;", "/*@ return 500;", None),
    ],
)
def test_an_edit_touches_only_its_own_method(old, new, edited):
    assert edited_methods(Source("Long.java", LONG), Source("Long.java", LONG.replace(old, new))) == edited
