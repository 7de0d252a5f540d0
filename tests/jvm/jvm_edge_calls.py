"""Calls each modelled JDK method on edge values, on the JVM and in the interpreter. The entry point is `disagreements`.

Each method gets a *caller*, which takes the places of the arguments in `VALUES`. It returns the result or the
exception, the arguments as they are afterwards, and some literals. So the description of that one array shows the
effects of the call too, and which objects are the same.
"""

import itertools
import math
import re
from random import Random
from typing import NamedTuple

from jvm_edge_values import CLASSES, LITERALS, VALUES, Beyond
from jvm_models import argument_sorts, call_text, result_name
from jvm_runs import Interpreted, Linked, on_the_jvm, simple_name

from locfaults.budget import Budget
from locfaults.ir.bounds import BoundKind
from locfaults.ir.sites import Status
from locfaults.ir.sorts import ArraySort, Scalar

_NAME = "Callers"
_FUEL = 50_000
_BUILDERS = ("StringBuilder", "StringBuffer")
_ORDINARY = 3
"""A sample starts with every combination of so many of the first values."""
_APPROXIMATE = {
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh"),
    *("exp", "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot"),
}
_ALIAS = -1
"""As the place of an argument, it stands for the first argument."""


class Call(NamedTuple):
    method: object
    places: tuple[int, ...]
    expected: str

    @property
    def arguments(self):
        sorts = argument_sorts(self.method)
        texts = [VALUES[sort.name][place] for sort, place in zip(sorts, self.places, strict=True)]
        return ["the first" if place == _ALIAS else text for text, place in zip(texts, self.places, strict=True)]


class Judged(NamedTuple):
    text: str
    calls: dict[str, list[Call]]
    """By the name of their caller."""


def ask_the_jvm(methods, most):
    """It raises `LookupError` if there are no values for a parameter. A method gets about `most` calls."""
    callers = {f"call{number}": method for number, method in enumerate(methods)}
    asked = [(name, places) for name, method in callers.items() for places in _combinations(method, most)]
    members = [CLASSES, *map(_supplier, VALUES), *itertools.starmap(_caller, callers.items())]
    text = f"import java.util.*;\n/*@ nullable_by_default @*/ class {_NAME} {{\n{''.join(members)}}}\n"
    answers = on_the_jvm({_NAME: text}, [(f"{_NAME}.{name}", places) for name, places in asked])
    calls = {name: [] for name in callers}
    for (name, places), answer in zip(asked, answers, strict=True):
        if answer != "OutOfMemoryError":
            calls[name].append(Call(callers[name], places, answer))
    return Judged(text, calls)


def disagreements(judged, counts):
    """A line for each call that the interpreter gets wrong. `counts` gathers figures."""
    linked = Linked(_NAME, judged.text)
    for name, calls in judged.calls.items():
        interpreted = Interpreted(linked.domain(name), Budget())
        for call in calls:
            outcome = interpreted.run(call.places, _FUEL)
            if _is_left_open(call, outcome, interpreted.state):
                counts["bounded_calls"] += 1
                continue
            counts["library_calls"] += 1
            has_ended = outcome.status is Status.PASS
            found = describe(outcome.result, {}) if has_ended else outcome.bound or outcome.site.reason
            if found != call.expected and not _is_within_rounding(call, str(found)):
                yield f"{call.method} on {', '.join(call.arguments)}: the JVM gives {call.expected}, the model {found}"


def _is_left_open(call, outcome, state):
    """Whether the model stops at a bound, or asks for an identity hash, where it is allowed to."""
    if outcome.bound and outcome.bound.kind is BoundKind.NOT_COVERED:
        return True
    is_open = outcome.status is Status.CUT or bool(state.choices)
    return is_open and any(isinstance(each, Beyond) for each in call.arguments)


def _is_within_rounding(call, found):
    """Java lets these functions be wrong in the last place, so two right answers can be two places apart."""
    if call.method.owner.name != "Math" or call.method.name not in _APPROXIMATE:
        return False
    ours, theirs = (re.match(r"#0=Object\[\]\(Double\((-?\d+)\)(.*)", each) for each in (found, call.expected))
    return bool(ours and theirs) and abs(int(ours[1]) - int(theirs[1])) <= 2 and ours[2] == theirs[2]


def describe(value, numbers):
    """The text that `describe` in `Judge.java` gives. An object has a number, and is spelled out where it first is."""
    if value is None:
        return "null"
    sort = value.sort
    if not isinstance(sort, ArraySort) and (sort.boxed or sort.is_enum):
        return f"{simple_name(sort)}({int(value[0])})"
    if value in numbers:
        return f"#{numbers[value]}"
    numbers[value] = number = len(numbers)
    if isinstance(sort, ArraySort):
        parts = map(int, value) if isinstance(sort.element, Scalar) else [describe(each, numbers) for each in value]
    else:
        parts = value[0] if sort.is_string else value[0][0] if sort.name in _BUILDERS else []
    return f"#{number}={simple_name(sort)}({' '.join(map(str, parts))})"


def _combinations(method, most):
    sorts = argument_sorts(method)
    if missing := [each.name for each in sorts if each.name not in VALUES]:
        raise LookupError(f"{method} cannot be judged: add values of {missing[0]} to jvm_edge_values.py")
    choices = [
        [*[_ALIAS] * _may_alias(sorts, index), *range(len(VALUES[sort.name]))] for index, sort in enumerate(sorts)
    ]
    if math.prod(map(len, choices)) <= most:
        return list(itertools.product(*choices))
    random, found = Random(repr(method)), dict.fromkeys(itertools.product(*(each[:_ORDINARY] for each in choices)))
    weights = [[1 / (2 + rank) for rank in range(len(each))] for each in choices]
    while len(found) < most:
        found[tuple(random.choices(*each)[0] for each in zip(choices, weights, strict=True))] = None
    return list(found)


def _may_alias(sorts, index):
    return index > 0 and not isinstance(sorts[index], Scalar) and sorts[0].is_subtype(sorts[index])


def _supplier_name(type):
    return f"some_{type.replace('[]', 's')}"


def _supplier(type):
    *others, last = VALUES[type]
    arms = "".join(f"    case {place}: return {text};\n" for place, text in enumerate(others))
    switch = f"switch (place) {{\n{arms}    default: return {last};\n}}"
    return f"static {type} {_supplier_name(type)}(int place) {{ {switch} }}\n"


def _caller(name, method):
    sorts = argument_sorts(method)
    names = [f"p{index}" for index in range(len(sorts))]
    lines = []
    for index, sort in enumerate(sorts):
        alias = f"i{index} == {_ALIAS} ? p0 : " * _may_alias(sorts, index)
        lines.append(f"{sort.name} p{index} = {alias}{_supplier_name(sort.name)}(i{index});")
    call = "result = " * (result_name(method) != "void") + call_text(method, names)
    lines += [
        f"Object result = null; try {{ {call}; }} catch (RuntimeException thrown) {{ result = thrown; }}",
        f"return new Object[] {{{', '.join(['result', *names, *LITERALS])}}};",
    ]
    places = ", ".join(f"int i{index}" for index in range(len(sorts)))
    return f"static Object[] {name}({places}) {{\n    {' '.join(lines)}\n}}\n"
