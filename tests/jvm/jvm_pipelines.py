"""Makes a program that uses streams, `Optional`, comparators or composed functions. The entry point is `generate`.

Its lambdas call `note`, so the answer depends on which of them run and in which order, and some of them can throw.
A *step* turns a value of one kind into one of another, and a program is a chain of steps that ends in a `long`.
"""

import re
from collections import defaultdict
from pathlib import Path
from random import Random

from jvm_expressions import Variable
from jvm_programs import Program

_STEP = re.compile(r"^(\w+) -> (\w+): (.*)", re.MULTILINE)
STEPS = _STEP.findall(Path(__file__).with_name("pipelines.txt").read_text(encoding="utf-8"))
"""Each is the kind that it takes, the kind that it gives, and its text."""
_START, _END = "start", "long"
_BLANK = re.compile(r"#(?:\{([^{}]*)\}|(\w+))")
_CLASS = """\
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/*@ nullable_by_default @*/ class {name} {{
static long seen;
static int note(int value) {{ seen = seen * 3 + value; return value; }}
static long digest(Iterable<?> all) {{
long sum = 1;
for (Object each : all) sum = sum * 31 + Objects.hashCode(each);
return sum;
}}
static long run(int a, int b, int c) throws Throwable {{
seen = 0;
long result = {value};
return seen * 7 + result;
}}
}}
"""
_GIVING, _TAKING = defaultdict(list), defaultdict(list)
for _step in STEPS:
    _TAKING[_step[0]].append(_step)
    _GIVING[_step[1]].append(_step)


def generate(seed):
    """As many seeds in a row as there are `STEPS` hold every step."""
    random = Random(seed)
    takes, gives, text = STEPS[seed % len(STEPS)]
    value = _filled(text, _value(takes, random, 2), random)
    extra = 1
    while gives != _END:
        _, gives, text = random.choice(_nearer(_TAKING[gives], extra, lambda step: _TO_END[step[1]]))
        value, extra = _filled(text, value, random), extra - 1
    inputs = [tuple(random.choice([random.randint(-2, 5)] * 9 + [2**31 - 1]) for _ in "abc") for _ in range(3)]
    name, parameters = f"S{seed}", tuple(Variable(each, "int") for each in "abc")
    return Program(seed, name, _CLASS.format(name=name, value=value), parameters, inputs)


def _value(kind, random, extra):
    if kind == _START:
        return ""
    takes, _, text = random.choice(_nearer(_GIVING[kind], extra, lambda step: _FROM_START[step[0]]))
    return _filled(text, _value(takes, random, extra - 1), random, extra - 1)


def _nearer(steps, extra, distance):
    """Once a chain is long enough, it takes the shortest way."""
    return steps if extra > 0 else [each for each in steps if distance(each) == min(map(distance, steps))]


def _filled(text, taken, random, extra=0):
    """`$` is the value that the step takes, `#{a;b}` is one of those texts, and `#kind` is a value of that kind."""

    def filling(blank):
        return random.choice(blank[1].split(";")) if blank[1] else _value(blank[2], random, min(extra, 0))

    return _BLANK.sub(filling, text).replace("$", taken)


def _distances(origin, steps):
    found = {origin: 0}
    for kind in (reached := [origin]):
        for other in (after for before, after in steps if before == kind and after not in found):
            found[other] = found[kind] + 1
            reached.append(other)
    return found


_FROM_START = _distances(_START, [(takes, gives) for takes, gives, _ in STEPS])
_TO_END = _distances(_END, [(gives, takes) for takes, gives, _ in STEPS])
