"""Proposes a missing `requires`: one that rules out the failing inputs and as few others as possible."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from locfaults.ir.core import Site
from locfaults.ir.types import BOOLEAN, INT, LONG, ArrayType, Type
from locfaults.java import tree
from locfaults.java.lower.conversions import is_number, is_string
from locfaults.java.lower.edits import Choices, Precondition
from locfaults.java.symbols import MethodSymbol
from locfaults.java.walk import walk
from locfaults.localize.candidates import Candidate
from locfaults.localize.evidence import Evidence, Traced
from locfaults.localize.fixes import Mender, Repair, parse
from locfaults.localize.subject import Subject
from locfaults.run.outcome import Outcome
from locfaults.search.model_checking import Key
from locfaults.search.search import Run
from locfaults.source import Span

_KEPT = 0.6
"""The share of the passing runs that a proposal must still allow."""
_PROPOSALS = 3
_MAX_TESTS = 120
_BOXES = {"int": "Integer", "long": "Long", "short": "Short", "byte": "Byte", "char": "Character"}


def propose(subject: Subject, mender: Mender, evidence: Evidence) -> list[Repair]:
    method, known = subject.method, mender.known
    if len(method.cases) > 1 or len(method.cases) != len(method.declaration.cases) or len(method.lineage) > 1:
        return []  # One clause would not cover every case, and an override may not demand more.
    if method.is_implicit or (method.owner.unit.foreign and not method.cases):
        return []  # There is no place for it: beside a `.jml` file, a clause in the Java file does not count.
    sites = [run.outcome.site for run in subject.findings.failures.values() if run.outcome.site]
    texts = list(dict.fromkeys([*(each for site in sites for each in _guards(site, method)), *_usual_tests(method)]))
    parsed = [(text, parse(method.owner.source, text, jml=True)) for text in texts[:_MAX_TESTS]]
    options = [(text, replacement) for text, replacement in parsed if replacement]
    choices = Choices([replacement for _, replacement in options])
    subject.budget.spend(150 * len(options))
    if not options or not (trial := mender.trial({method.declaration: Precondition(choices)})):
        return []
    rules_out: dict[str, tuple[set[Key], float]] = {}
    for index, (text, _) in enumerate(options):
        if index not in choices.refused:
            keys = {
                key for key, runs in known.failing.items() if all(_is_ruled_out(trial.outcome(r, index)) for r in runs)
            }
            allowed = [each for each in evidence.passing if keys and trial.outcome(Run(*each[:2]), index).admitted]
            if allowed and not _avoids_code(evidence, keys, allowed):
                rules_out[text] = set(keys), len(allowed) / len(evidence.passing)
    repairs = []
    for text, kept in _covers(rules_out, len(known.failing))[:_PROPOSALS]:
        if replacement := parse(method.owner.source, text, jml=True):
            point, candidate = _insertion(method, text)
            edit = Precondition(replacement)
            repairs.append(
                Repair("precondition", method.declaration, edit, candidate, point, None, frozenset(known.failing))
            )
            repairs[-1].doubt = 10 - 5 * kept
    return repairs


def _is_ruled_out(outcome: Outcome) -> bool:
    """A proposal also leaves out the inputs on which it is ill-defined, but that makes no fix."""
    return not outcome.admitted and not (outcome.site and outcome.site.kind == "undefined-contract")


def _avoids_code(evidence: Evidence, keys: set[Key], allowed: list[Traced]) -> bool:
    """Whether a precondition would merely keep every input away from a line that a wrong result comes from."""
    reached = {point for each in allowed for point in each.trace.points}
    wrong = [evidence.failing[key][0] for key in keys if key[0] in ("postcondition", "invariant", "assertion")]
    return any(not reached.issuperset(each.trace.points) for each in wrong)


def _covers(rules_out: dict[str, tuple[set[Key], float]], failures: int) -> list[tuple[str, float]]:
    """Single tests that rule out every failure, or else a conjunction of the most lenient for each."""
    lenient = sorted(((text, *each) for text, each in rules_out.items() if each[1] >= _KEPT), key=lambda each: -each[2])
    found = [(text, kept) for text, keys, kept in lenient if len(keys) == failures]
    covered: set[Key] = set()
    parts = []
    for text, keys, kept in lenient:
        if not keys <= covered:
            covered |= keys
            parts.append((text, kept))
    if len(covered) == failures and 1 < len(parts) <= 3:
        found.append((" && ".join(text for text, _ in parts), min(kept for _, kept in parts) - 0.01))
    return sorted(found, key=lambda each: -each[1])


def _guards(site: Site, method: MethodSymbol) -> Iterator[str]:
    """What the failed check asks for, word for word. That helps where its operands still have their entry values."""
    span = site.operation or site.span
    node = next((each for each in walk(method.declaration) if (each.start, each.end) == (span.start, span.end)), None)
    if span.source is not method.owner.source or not isinstance(node, tree.Expr):
        return

    def text(part: tree.Node) -> str:
        return " ".join(method.owner.at(part).text.split())

    if site.kind == "overflow" and site.name in _BOXES:
        value = text(node.operand if isinstance(node, tree.Cast) else node)
        if isinstance(node, tree.Assign):
            value = f"{text(node.target)} {node.operator[:-1]} {text(node.value)}"
        elif isinstance(node, tree.Increment):
            value = f"{text(node.target)} {node.operator[0]} 1"
        below, above = f"{value} <= {_BOXES[site.name]}.MAX_VALUE", f"{_BOXES[site.name]}.MIN_VALUE <= {value}"
        yield from (below, above, f"{above} && {below}")
    elif site.kind == "division-by-zero" and isinstance(node, tree.Binary | tree.Assign):
        yield f"{text(node.right if isinstance(node, tree.Binary) else node.value)} != 0"
    elif isinstance(node, tree.Index):
        below, above = f"{text(node.index)} < {text(node.array)}.length", f"0 <= {text(node.index)}"
        yield from (below, above, f"{above} && {below}") if not isinstance(node.index, tree.Literal) else ()
        yield f"{text(node.array)}.length > {text(node.index)}"
    elif site.kind in ("null-dereference", "nullness"):
        yield f"{text(node)} != null"


def _usual_tests(method: MethodSymbol) -> Iterator[str]:
    named: dict[str, Type] = {p.name: type for p, type in zip(method.parameters, method.parameter_types, strict=True)}
    for name, field in method.owner.fields.items() if not method.is_constructor else ():
        if (field.is_static or not method.is_static) and not field.is_final:
            named.setdefault(name, field.type)
    numbers = [name for name, type in named.items() if is_number(type)]
    for name, type in named.items():
        if type in (INT, LONG):
            yield from (f"{name} != {_BOXES[type.name]}.MIN_VALUE", f"{name} < {_BOXES[type.name]}.MAX_VALUE")
        if is_number(type):
            yield from (f"{name} != 0", f"{name} >= 0", f"{name} > 0")
        elif type is not BOOLEAN:
            yield f"{name} != null"
        if isinstance(type, ArrayType) or is_string(type):
            length = f"{name}.length" + ("()" if is_string(type) else "")
            yield f"{length} > 0"
            yield from (f"0 <= {each} && {each} {order} {length}" for each in numbers for order in ("<", "<="))
    for (first, type), (second, other) in itertools.combinations(named.items(), 2):
        if is_number(type) and is_number(other):
            yield from (f"{first} <= {second}", f"{second} <= {first}")
        elif type is other and type.bounds is None:
            yield f"{first} != {second}"
        if isinstance(type, ArrayType) and isinstance(other, ArrayType):
            yield from (f"{first}.length {order} {second}.length" for order in ("<=", ">=", "=="))
    yield from (f"{name} != this" for name, type in named.items() if type is method.owner and not method.is_static)


def _insertion(method: MethodSymbol, condition: str) -> tuple[Span, Candidate]:
    """Where the clause goes, after the other `requires`, and in the layout of the clauses around it."""
    owner, title = method.owner, f"Add `requires {condition};`"
    clauses = method.cases[0][1].clauses if method.cases else []
    source = owner.at(clauses[0]).source if clauses else owner.source
    count = max((index + 1 for index, each in enumerate(clauses) if each.keyword == "requires"), default=0)
    if clauses and count == len(clauses):
        return owner.at(clauses[-1]), Candidate(0, clauses[-1].end, clauses[-1].end, f"; requires {condition}", title)
    at = clauses[count].start if clauses else method.declaration.start
    before = source.text[source.offset(source.position(at)[0]) : at]
    if not clauses:
        line = source.offset(source.position(at)[0])
        if re.fullmatch(r"\s*(/[/*]@\s*)?", before):
            indent = before[: len(before) - len(before.lstrip())]
            return method.span, Candidate(0, line, line, f"{indent}//@ requires {condition};{source.newline}", title)
        return method.span, Candidate(0, at, at, f"/*@ requires {condition}; @*/ ", title)
    is_first_on_line = re.fullmatch(r"\s*(//@|/\*@|@)?\s*", before)
    separator = source.newline + before.replace("/*", "  ") if is_first_on_line else " "
    return owner.at(clauses[count]), Candidate(0, at, at, f"requires {condition};{separator}", title)
