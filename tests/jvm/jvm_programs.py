"""Makes a Java program and its inputs from a seed. The entry point is `generate`.

A program is one class, whose method `run` returns a digest of all that it has computed. Its body is random
statements, a call of a library method, or a *scene*: a text from `scenes/` whose blanks are filled at random.

A scene starts at `=== name`, and has the members of the class, then `---`, then the statements of `run`. `#int`,
`#long` and their kin are expressions over the parameters of `run`, and `#int(x, y)` is one over the named `int`
variables alone. `#small` is a number from 0 to 3, `#do` is a statement, and `#{a|b}` is one of those texts.

A static initializer gets only a `#literal`: the JVM runs it once, on first use, and locfaults before every run.
"""

import itertools
import re
from pathlib import Path
from random import Random
from typing import NamedTuple

import jvm_library_calls
from jvm_expressions import PRIMITIVES, Expressions, Variable, number
from jvm_statements import Statements

INPUTS_PER_PROGRAM = 3
SCENES = [
    scene.partition("\n")[2].split("---\n")
    for path in sorted(Path(__file__).with_name("scenes").glob("*.txt"))
    for scene in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
]
FULL_ROUND = 3 * max(len(SCENES), len(jvm_library_calls.CALLED))
"""So many seeds in a row hold every scene, and a call from each family of library methods in `CALLED`."""
_BLANK = re.compile(r"#(?:\{(?P<texts>[^{}]*)\}|(?P<kind>[a-z]+)(?:\((?P<names>[\w, ]*)\))?)")
_CLASS = """\
import java.util.*;

/*@ nullable_by_default @*/ class {name} {{
static long seen;
static int note(int value) {{ seen = seen * 3 + value; return value; }}
{members}
static long run({parameters}) throws Throwable {{
seen = 0;
{body}
return seen;
}}
}}
"""


class Program(NamedTuple):
    seed: int
    name: str
    text: str
    parameters: tuple[Variable, ...]
    inputs: list[tuple[int, ...]]


def generate(seed):
    random = Random(seed)
    types = ["int", "int", random.choice(PRIMITIVES)]
    parameters = tuple(Variable(name, type) for name, type in zip("abc", types, strict=True))
    statements = Statements(Expressions(random, parameters), itertools.count())
    turn, kind = divmod(seed, 3)
    members = ""
    if kind == 0:
        last = "(c ? 1 : 0)" if types[2] == "boolean" else "c"
        lines = [statements.one(random.choice([0, 1, 2])) for _ in range(2)]
        body = "\n".join([*lines, f"seen += {statements.expressions.of('long')};", f"seen ^= a + (b ^ {last});"])
    elif kind == 1:
        members, body = (_fill(part, statements) for part in SCENES[turn % len(SCENES)])
    else:
        families, members = jvm_library_calls.CALLED, jvm_library_calls.MEMBERS
        body = jvm_library_calls.call(statements.expressions, families[turn % len(families)])
    name, declared = f"P{seed}", ", ".join(f"{each.type} {each.name}" for each in parameters)
    inputs = [
        tuple(random.randrange(2) if type == "boolean" else number(random, type) for type in types)
        for _ in range(INPUTS_PER_PROGRAM)
    ]
    text = _CLASS.format(name=name, members=members, parameters=declared, body=body)
    return Program(seed, name, text, parameters, inputs)


def _fill(text, statements):
    random = statements.random

    def filling(blank):
        if blank["texts"] is not None:
            return random.choice(blank["texts"].split("|"))
        expressions = statements.expressions
        if blank["names"] is not None:
            names = blank["names"].replace(",", " ").split()
            expressions = Expressions(random, tuple(Variable(name, "int", is_writable=False) for name in names))
        if blank["kind"] == "literal":
            return expressions.literal("int")
        if blank["kind"] == "do":
            return statements.one(0)
        if blank["kind"] == "small":
            return f"({random.choice([each.name for each in expressions.variables[:2]])} >> {random.randrange(3)} & 3)"
        return expressions.of(blank["kind"], 1 if blank["kind"] == "boolean" else random.choice([0, 0, 1]))

    return _BLANK.sub(filling, text)
