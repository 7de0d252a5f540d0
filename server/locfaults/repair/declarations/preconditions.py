"""`propose` looks for a missing `requires`: one that rules out the failing inputs and as few others as possible."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locfaults.concrete.outcome import Outcome
from locfaults.ir.sites import FailureKind, Key, Site
from locfaults.ir.sorts import BOOLEAN, BYTE, CHAR, INT, LONG, SHORT, Floating, Reference, Sort
from locfaults.java import tree
from locfaults.java.edits import Choices
from locfaults.java.semantic import contracts, members, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.walk import walk
from locfaults.localize.evidence import Evidence, Traced
from locfaults.localize.patches import Change, PatchKind, TextEdit
from locfaults.localize.subject import Subject
from locfaults.localize.weights import Signals
from locfaults.repair import precedence
from locfaults.repair.operands import is_integer, is_number, size_of
from locfaults.repair.patches import Step, TypedPatch
from locfaults.repair.replacements import replacement
from locfaults.repair.signals import Declaration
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
    allowed: frozenset[int]
    """The passing runs that meet it, by their indexes."""


def propose(subject: Subject, tester: Tester, evidence: Evidence) -> list[TypedPatch]:
    method, failures = subject.method, subject.findings.failures
    if not _can_gain_a_precondition(method):
        return []
    root = contracts.added_precondition(method)
    guards = (each for run in failures.values() if run.outcome.site for each in _guards(run.outcome.site, method))
    texts = list(dict.fromkeys([*guards, *_usual_tests(method)]))[:_MAX_TESTS]
    options = {text: value for text in texts if (value := replacement(root, text))}
    cases = [value for text in _cases(method) if (value := replacement(root, text))]
    choices = Choices([*options.values(), *cases])
    subject.budget.spend(_PER_TEST * len(texts))
    if not options or not (trial := tester.trial({root: choices})):
        return []
    tried = (_try(trial, index, text, evidence) for index, text in enumerate(options) if index not in choices.refused)
    covers = _covers([each for each in tried if each and _kept(each, evidence) >= _KEPT], len(failures))
    met = (_met(trial, index, evidence) for index in range(len(options), len(choices.options)))
    needed = [*filter(None, met), *_by_truth_of_result(method, evidence)] if covers else []
    patches = []
    for test in [each for each in covers if not any(map(each.allowed.isdisjoint, needed))][:_PROPOSALS]:
        text, mends, kept = test.text, test.rules_out, _kept(test, evidence)
        if value := replacement(root, text):
            point, edit = _insertion(method, text)
            signals: Signals = {Declaration.PRECONDITION: 1.0, Declaration.RULES_OUT_PASSING: 1 - kept}
            step = Step.of_root(root, value, edit, point)
            patches.append(TypedPatch.of([step], PatchKind.PRECONDITION, frozenset(mends), signals))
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
    allowed = _admitted(trial, choice, evidence.passing)
    is_useful = allowed and not _only_avoids_faulty_code(evidence, keys, [evidence.passing[each] for each in allowed])
    return _Test(text, keys, allowed) if is_useful else None


def _admitted(trial: Trial, choice: int, runs: Sequence[Traced]) -> frozenset[int]:
    outcomes = (trial.outcome(Run(each.input, each.outcome), choice) for each in runs)
    return frozenset(index for index, each in enumerate(outcomes) if each.admitted)


def _kept(test: _Test, evidence: Evidence) -> float:
    return len(test.allowed) / len(evidence.passing)


def _cases(method: MethodSymbol) -> Iterator[str]:
    """The conditions by which the postcondition tells inputs apart. One that names the result is no precondition."""
    for case in contracts.cases(method):
        signals = (each.predicate for each in case.signals if isinstance(each, typed.Signals))
        yield from (_on_entry(each.root.value) for each in signals if each)
        for node in typed.walk(*case.ensures):
            match node:
                case typed.Logical(operator="==>", left=condition) | typed.Conditional(condition=condition):
                    yield from (_on_entry(condition), f"!({_on_entry(condition)})")


def _on_entry(condition: typed.Expr) -> str:
    """Its text without `\\old`, which a precondition may not have."""
    source, position, end = condition.span
    pieces: list[str] = []
    for old in (each for each in typed.walk(condition) if isinstance(each, typed.Old) and each.span.start >= position):
        pieces += source.text[position : old.span.start], f"({old.operand.span.text})"
        position = old.span.end
    return "".join([*pieces, source.text[position:end]])


def _met(trial: Trial, case: int, evidence: Evidence) -> frozenset[int]:
    """The runs in which a case applies. The failing ones are numbered after the passing ones."""
    return _admitted(trial, case, [*evidence.passing, *(run for runs in evidence.failing.values() for run in runs)])


def _by_truth_of_result(method: MethodSymbol, evidence: Evidence) -> list[frozenset[int]]:
    """The passing runs that return `true`, and those that return `false`, if there are any."""
    results = [each.outcome.result for each in evidence.passing] if method.result.sort is BOOLEAN else []
    groups = (frozenset(index for index, each in enumerate(results) if each == truth) for truth in (0, 1))
    return list(filter(None, groups))


def is_ruled_out(outcome: Outcome) -> bool:
    """Whether the precondition is false. One that is ill-defined leaves the input out too, but that makes no fix."""
    return not outcome.admitted and not (outcome.site and outcome.site.kind is FailureKind.UNDEFINED_CONTRACT)


def _only_avoids_faulty_code(evidence: Evidence, keys: set[Key], allowed: list[Traced]) -> bool:
    """Whether a precondition would merely keep every input away from a line that a wrong result comes from."""
    reached = {point for each in allowed for point in each.trace.points}
    wrong = [evidence.failing[key][0] for key in keys if key.kind in _WRONG_RESULT]
    return any(not reached.issuperset(each.trace.points) for each in wrong)


def _covers(tests: list[_Test], failures: int) -> list[_Test]:
    """Single tests that rule out every failure, and a conjunction of the most lenient for each. The best first."""
    lenient = sorted(tests, key=lambda each: -len(each.allowed))
    found = [each for each in lenient if len(each.rules_out) == failures]
    covered: set[Key] = set()
    parts = []
    for each in lenient:
        if not each.rules_out <= covered:
            covered |= each.rules_out
            parts.append(each)
    if len(covered) == failures and 1 < len(parts) <= _MAX_CONJUNCTS:
        allowed = frozenset.intersection(*(each.allowed for each in parts))
        found.append(_Test(" && ".join(each.text for each in parts), covered, allowed))
    return sorted(found, key=lambda each: -len(each.allowed))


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
            operand = precedence.Code(text(node.value), precedence.level_of(node.value))
            value = precedence.binary(precedence.Code(text(node.target)), node.operator[:-1], operand).text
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
