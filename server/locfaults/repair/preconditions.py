"""`propose` looks for a missing `requires`: one that rules out the failing inputs and as few others as possible."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from locfaults.concrete.outcome import Outcome
from locfaults.ir.sites import FailureKind, Key, Site
from locfaults.ir.sorts import BYTE, CHAR, INT, LONG, SHORT, Floating, Reference, Sort
from locfaults.java import tree
from locfaults.java.edits import Choices
from locfaults.java.semantic import contracts, members, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.walk import walk
from locfaults.localize.evidence import Evidence, Traced
from locfaults.localize.patches import Change, PatchKind, TextEdit
from locfaults.localize.subject import Subject
from locfaults.repair.operands import is_integer, is_number, size_of
from locfaults.repair.patches import TypedPatch
from locfaults.repair.replacements import replacement
from locfaults.repair.trials import Tester, Trial
from locfaults.search.findings import Run
from locfaults.source import Span

_KEPT = 0.6
"""The share of the passing runs that a proposal must still allow."""
_PROPOSALS = 3
_MAX_TESTS = 120
_MAX_CONJUNCTS = 3
_PER_TEST = 150
"""The charge for parsing, typing and lowering one, which no machine counts."""
_WRONG_RESULT = (FailureKind.POSTCONDITION, FailureKind.INVARIANT, FailureKind.ASSERTION)
_BOXES: dict[Sort, str] = {INT: "Integer", LONG: "Long", SHORT: "Short", BYTE: "Byte", CHAR: "Character"}


class _Test(NamedTuple):
    text: str
    rules_out: set[Key]
    kept: float
    """The share of the passing runs that it allows."""


def propose(subject: Subject, tester: Tester, evidence: Evidence) -> list[TypedPatch]:
    method, failures = subject.method, subject.findings.failures
    if not _can_gain_a_precondition(method):
        return []
    root = contracts.added_precondition(method)
    guards = (each for run in failures.values() if run.outcome.site for each in _guards(run.outcome.site, method))
    texts = list(dict.fromkeys([*guards, *_usual_tests(method)]))[:_MAX_TESTS]
    options = {text: value for text in texts if (value := replacement(root, text))}
    choices = Choices(list(options.values()))
    subject.budget.spend(_PER_TEST * len(texts))
    if not options or not (trial := tester.trial({root: choices})):
        return []
    tried = (_try(trial, index, text, evidence) for index, text in enumerate(options) if index not in choices.refused)
    patches = []
    for text, mends, kept in _covers(list(filter(None, tried)), len(failures))[:_PROPOSALS]:
        if value := replacement(root, text):
            point, edit = _insertion(method, text)
            kind, penalty = PatchKind.PRECONDITION, 10 - 5 * kept  # Far above that of any other patch.
            patches.append(
                TypedPatch(
                    kind=kind, point=point, edit=edit, mends=frozenset(mends), penalty=penalty, root=root, value=value
                )
            )
    return patches


def _can_gain_a_precondition(method: MethodSymbol) -> bool:
    cases = method.declaration.cases
    if len(cases) > 1 or len(members.overridden(method)) > 1:
        return False  # One clause would not cover every case, and an override may not demand more.
    # Beside a `.jml` file, a clause in the Java file does not count.
    return not method.implicit and bool(cases or not method.file.unit.foreign)


def _try(trial: Trial, choice: int, text: str, evidence: Evidence) -> _Test | None:
    failing = trial.known.failing
    keys = {key for key, runs in failing.items() if all(is_ruled_out(trial.outcome(each, choice)) for each in runs)}
    if not keys:
        return None
    allowed = [each for each in evidence.passing if trial.outcome(Run(each.input, each.outcome), choice).admitted]
    is_useful = allowed and not _only_avoids_faulty_code(evidence, keys, allowed)
    return _Test(text, keys, len(allowed) / len(evidence.passing)) if is_useful else None


def is_ruled_out(outcome: Outcome) -> bool:
    """A proposal also leaves out the inputs on which it is ill-defined, but that makes no fix."""
    return not outcome.admitted and not (outcome.site and outcome.site.kind is FailureKind.UNDEFINED_CONTRACT)


def _only_avoids_faulty_code(evidence: Evidence, keys: set[Key], allowed: list[Traced]) -> bool:
    """Whether a precondition would merely keep every input away from a line that a wrong result comes from."""
    reached = {point for each in allowed for point in each.trace.points}
    wrong = [evidence.failing[key][0] for key in keys if key.kind in _WRONG_RESULT]
    return any(not reached.issuperset(each.trace.points) for each in wrong)


def _covers(tests: list[_Test], failures: int) -> list[_Test]:
    """Single tests that rule out every failure, and a conjunction of the most lenient for each. The best first."""
    lenient = sorted((each for each in tests if each.kept >= _KEPT), key=lambda each: -each.kept)
    found = [each for each in lenient if len(each.rules_out) == failures]
    covered: set[Key] = set()
    parts = []
    for each in lenient:
        if not each.rules_out <= covered:
            covered |= each.rules_out
            parts.append(each)
    if len(covered) == failures and 1 < len(parts) <= _MAX_CONJUNCTS:
        # It comes just after a single test that is as lenient.
        found.append(_Test(" && ".join(each.text for each in parts), covered, parts[-1].kept - 0.01))
    return sorted(found, key=lambda each: -each.kept)


def _guards(site: Site, method: MethodSymbol) -> Iterator[str]:
    """What the failed check asks for, word for word. That helps where its operands still have their entry values."""
    span = site.operation or site.span
    node = next((each for each in walk(method.declaration) if method.owner.at(each) == span), None)
    if not isinstance(node, tree.Expr):
        return

    def text(part: tree.Node) -> str:
        return " ".join(method.owner.at(part).text.split())

    if site.kind is FailureKind.OVERFLOW and (box := _box_at(span, method)):
        value = text(node.operand if isinstance(node, tree.Cast) else node)
        if isinstance(node, tree.Assign):
            value = f"{text(node.target)} {node.operator[:-1]} {text(node.value)}"
        elif isinstance(node, tree.Increment):
            value = f"{text(node.target)} {node.operator[0]} 1"
        below, above = f"{value} <= {box}.MAX_VALUE", f"{box}.MIN_VALUE <= {value}"
        yield from (below, above, f"{above} && {below}")
    elif site.kind is FailureKind.DIVISION_BY_ZERO and isinstance(node, tree.Binary | tree.Assign):
        yield f"{text(node.right if isinstance(node, tree.Binary) else node.value)} != 0"
    elif isinstance(node, tree.Index):
        below, above = f"{text(node.index)} < {text(node.array)}.length", f"0 <= {text(node.index)}"
        yield from (below, above, f"{above} && {below}") if not isinstance(node.index, tree.Literal) else ()
        yield f"{text(node.array)}.length > {text(node.index)}"
    elif site.kind in (FailureKind.NULL_DEREFERENCE, FailureKind.NULLNESS):
        yield f"{text(node)} != null"


def _box_at(span: Span, method: MethodSymbol) -> str | None:
    """The class that names the bounds of an expression's type."""
    nodes = typed.walk(typer.body(method), *contracts.cases(method))
    sorts = (each.type.sort for each in nodes if isinstance(each, typed.Expr) and each.span == span)
    return next((_BOXES[each] for each in sorts if each in _BOXES), None)


def _usual_tests(method: MethodSymbol) -> Iterator[str]:
    named: dict[str, Sort] = {each.name: each.type.sort for each in method.parameters}
    for name, field in method.owner.fields.items() if not method.is_constructor else ():
        if (field.is_static or not method.is_static) and not field.is_final:
            named.setdefault(name, field.sort)
    numbers = [name for name, sort in named.items() if is_integer(sort)]
    for name, sort in named.items():
        if sort in (INT, LONG):
            yield from (f"{name} != {_BOXES[sort]}.MIN_VALUE", f"{name} < {_BOXES[sort]}.MAX_VALUE")
        if isinstance(sort, Floating):
            box = sort.name.capitalize()
            yield from (f"!{box}.isNaN({name})", f"{box}.isFinite({name})")
        if is_number(sort):
            yield from (f"{name} != 0", f"{name} >= 0", f"{name} > 0")
        elif isinstance(sort, Reference):
            yield f"{name} != null"
        if size := size_of(sort):
            length = name + size
            yield f"{length} > 0"
            yield from (f"0 <= {each} && {each} {order} {length}" for each in numbers for order in ("<", "<="))
    for (first, sort), (second, other) in itertools.combinations(named.items(), 2):
        if is_number(sort) and is_number(other):
            yield from (f"{first} <= {second}", f"{second} <= {first}")
        elif sort is other and isinstance(sort, Reference):
            yield f"{first} != {second}"
        if (size := size_of(sort)) and (other_size := size_of(other)):
            yield from (f"{first}{size} {order} {second}{other_size}" for order in ("<=", ">=", "=="))
    yield from (f"{name} != this" for name, sort in named.items() if sort is method.owner and not method.is_static)


def _insertion(method: MethodSymbol, condition: str) -> tuple[Span, TextEdit]:
    """The clause goes after the other `requires`, in the layout of those around it. With it comes the point to show."""
    owner = method.owner
    clauses = method.declaration.cases[0].clauses if method.declaration.cases else []
    source, start, _ = owner.at(clauses[0] if clauses else method.declaration)

    def insert(at: int, text: str) -> TextEdit:
        return TextEdit(Span(source, at, at), text, Change.ADD_PRECONDITION, new=condition)

    count = max((index + 1 for index, each in enumerate(clauses) if each.keyword == "requires"), default=0)
    if clauses and count == len(clauses):
        return owner.at(clauses[-1]), insert(clauses[-1].end, f"; requires {condition}")
    at = clauses[count].start if clauses else start
    line = source.offset(source.position(at)[0])
    before = source.text[line:at]
    if clauses:
        is_first_on_line = re.fullmatch(r"\s*(//@|/\*@|@)?\s*", before)
        separator = source.newline + before.replace("/*", "  ") if is_first_on_line else " "
        return owner.at(clauses[count]), insert(at, f"requires {condition};{separator}")
    if re.fullmatch(r"\s*(/[/*]@\s*)?", before):
        indent = before[: len(before) - len(before.lstrip())]
        return method.span, insert(line, f"{indent}//@ requires {condition};{source.newline}")
    return method.span, insert(at, f"/*@ requires {condition}; @*/ ")
