"""Renaming variables, reformatting and adding comments change no verdict and no suspect."""

import random
import re
import string
from functools import cache

import pytest
from fuzz_support import FIXTURES, PATH, TOKEN, OneFile, fixture_text

from locfaults.engine.engine import Engine
from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.java.walk import walk
from locfaults.options import Options
from locfaults.source import Source

NAMES = [
    *("core/Shipping", "core/Total", "language/Aliasing", "language/Calls", "language/Search"),
    *("language/Tank", "ranking/Grade", "ranking/TwoFaults", "ranking/WrongInvariant"),
]
COMMENTS = ("/* x = 1; */", "// ensures false;", '/* "} */', "/** {@code \\result} */", "// C:\\temp \xe9")


def renamed(text, chance):
    nodes = [node for owner in parse(Source(PATH, text)).classes for node in walk(owner)]
    variables = {each.name for each in nodes if isinstance(each, tree.Variable)}
    variables -= {each.name for each in nodes if isinstance(each, tree.Method | tree.Call)} | {"length"}
    names = {name: "".join(chance.choices(string.ascii_lowercase, k=5)) for name in sorted(variables)}
    return TOKEN.sub(lambda token: names.get(token.group(), token.group()), text), 1


def reformatted(text, chance):
    def spaced(token):
        return f" {token.group()}{chance.choice(('', ' ', '   '))}" if token.group() in "(),;[]{}" else token.group()

    lines = [chance.choice(("", "\t", "   ")) + TOKEN.sub(spaced, line.strip()) for line in text.split("\n")]
    return chance.choice(("\r\n", "\r")).join(lines), 1


def commented(text, chance):
    """Each line is followed by one that holds a comment, or that is empty inside JML."""
    lines, is_inside = [], False
    for line in text.split("\n"):
        is_inside = (is_inside or "/*" in line) and not re.search(r"\*/(?!.*/\*)", line)
        is_code = not is_inside and "//" not in line
        lines += [
            f"{line} {chance.choice(COMMENTS)}" if is_code else line,
            "" if is_inside else chance.choice(COMMENTS),
        ]
    return "\n".join(lines), 2


@cache
def findings(text, stretch=1):
    """`stretch` says how many lines stand for one of the original."""

    def line(found):
        return (found.location.line - 1) // stretch

    result = Engine(OneFile(text)).check(PATH, Options(timeout=120))
    return [
        (
            method.name,
            method.verdict,
            [(each.kind, line(each), [*map(line, each.suspects)]) for each in method.failures],
        )
        for method in result.methods
    ]


@pytest.mark.parametrize("change", [renamed, reformatted, commented])
@pytest.mark.parametrize("name", NAMES)
def test_the_findings_stay(name, change):
    text = fixture_text(FIXTURES / f"{name}.java")
    changed, stretch = change(text, random.Random(name))
    assert changed != text
    assert any(verdict == "violated" for _, verdict, _ in findings(text))
    assert findings(changed, stretch) == findings(text)
