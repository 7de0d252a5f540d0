"""`propose` looks for a missing class invariant: one that rules out the failing states, and that the class keeps.

Simple facts about the fields are conjoined until no known run fails. A new failing input asks for one more fact, and a
fact that some constructor or method breaks is dropped.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.sorts import INT, LONG, ArraySort, Reference, Sort
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.edits import Choices, Replacement
from locfaults.java.semantic import contracts, members, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import walk
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.recheck import recheck
from locfaults.localize.subject import Context, Subject
from locfaults.repair.declarations.preconditions import is_ruled_out
from locfaults.repair.declarations.reanalysis import Insertion, Reanalysis, Refuted
from locfaults.repair.operands import is_integer, literal_number, size_of
from locfaults.repair.replacements import replacement
from locfaults.repair.signals import Declaration
from locfaults.repair.trials import Tester, Trial
from locfaults.search.findings import Run
from locfaults.source import Span

_MAX_FACTS = 160
_MAX_CONSTANTS = 6
_MAX_CONJUNCTS = 4
_ROUNDS = 10
_RECHECKING = 1_000_000
"""The allowance for all rounds, in units of work."""
_BUILT = 24
"""On how many objects that were built by calls each fact is tried."""
_PER_FACT = 150
"""The charge for parsing, typing and lowering one, which no machine counts."""
_END_OF_DECLARATION = re.compile(r"\s*;([ \t]*(?://[^\r\n]*)?(?=[\r\n]))?")


class _Fact(NamedTuple):
    template: str
    fields: tuple[FieldSymbol, ...]
    halves: tuple[_Fact, ...] = ()
    """For an equality, the two inequalities that say the same."""

    def text(self, receiver: str = "") -> str:
        return self.template.format(*(receiver + each.name for each in self.fields))


def propose(context: Context, subject: Subject, tester: Tester, reanalysis: Reanalysis) -> list[Patch]:
    method, owner = subject.method, subject.method.owner
    if method.is_static or method.is_constructor or owner.file.unit.foreign:
        return []
    if subject.findings.calls:
        return []  # Calls lead to a failing state, so no invariant can rule it out.
    # On entry an invariant is assumed as a precondition is, so a trial of that tells which states it rules out.
    root = contracts.added_precondition(method)
    facts = list(itertools.islice(_facts(owner, subject.findings.task), _MAX_FACTS))
    subject.budget.spend(_PER_FACT * len(facts))
    options = {each: value for each in facts if (value := replacement(root, each.text("this.")))}
    choices = Choices(list(options.values()))
    if not options or not (trial := tester.trial({root: choices})):
        return []
    failing = [run for runs in tester.known.failing.values() for run in runs]
    usable = {each: at for at, each in enumerate(options) if at not in choices.refused}
    built = subject.findings.built[:_BUILT]
    usable = {each: at for each, at in usable.items() if all(trial.outcome(run, at).admitted for run in built)}
    usable = _by_leniency(trial, usable, failing)
    spent = 0
    for _ in range(_ROUNDS):
        chosen = _cover(trial, usable, failing)
        value = replacement(root, " && ".join(each.text("this.") for each in chosen)) if chosen else None
        if value is None:
            return []
        assumed = context.linker.edited({root: Replacement(value)})
        checked = recheck(assumed, method, subject.findings, tester.known, context.options, subject.budget)
        spent += checked.cost
        if checked.findings is None or checked.refutation or spent > _RECHECKING * context.options.effort:
            return []
        if checked.findings.failures:
            failing += checked.findings.failures.values()
            continue
        try:
            return [_checked_patch(subject, reanalysis, chosen)]
        except Refuted as refuted:
            if refuted.broken is None:
                return []
            del usable[chosen[refuted.broken]]
    return []


def _facts(owner: ClassSymbol, task: Task) -> Iterator[_Fact]:
    """About the fields that the class has to itself, of which the method reads at least one. The simplest first."""
    own = (each for each in owner.fields.values() if not (each.is_static or each.is_for_jml or owner.is_record))
    fields = [each for each in own if "public" not in each.modifiers or each.is_final]
    facts = itertools.chain(_signs(fields), _relations(fields), _limits(fields, owner))
    return (each for each in facts if any(field in task.uses.fields for field in each.fields))


def _signs(fields: list[FieldSymbol]) -> Iterator[_Fact]:
    for field in fields:
        templates = ["{} >= 0", "{} > 0", "{} >= -1"] if is_integer(field.sort) else []
        templates += ["{} != null"] if field.nullable and isinstance(field.sort, Reference) else []
        templates += [f"{{}}{size} > 0"] if (size := size_of(field.sort)) else []
        yield from (_Fact(each, (field,)) for each in templates)


def _relations(fields: list[FieldSymbol]) -> Iterator[_Fact]:
    def compare(left: FieldSymbol, operator: str, right: FieldSymbol) -> _Fact:
        return _Fact(f"{{}}{_measure(left.sort)} {operator} {{}}{_measure(right.sort)}", (left, right))

    for first, second in itertools.combinations(fields, 2):
        if _measure(first.sort) is not None and _measure(second.sort) is not None:
            halves = compare(first, "<=", second), compare(second, "<=", first)
            yield from (*halves, compare(first, "<", second), compare(second, "<", first))
            yield compare(first, "==", second)._replace(halves=halves)
        if first.sort is second.sort and isinstance(first.sort, ArraySort):
            yield _Fact("{} != {}", (first, second))


def _limits(fields: list[FieldSymbol], owner: ClassSymbol) -> Iterator[_Fact]:
    """Bounds by the constants and the literals of the class."""
    constants = (each for each in owner.fields.values() if each.is_static and each.sort in (INT, LONG))
    named = {value: each.name for each in constants if (value := names.constant_of(each)) is not None}
    literals = (literal_number(each) for each in walk(owner.declaration) if isinstance(each, tree.Literal))
    limits = dict.fromkeys([*named.values(), *(str(each) for each in literals if each and each not in named)])
    for field, limit in itertools.product(fields, list(limits)[:_MAX_CONSTANTS]):
        if (measure := _measure(field.sort)) is not None:
            operators = ("==", ">=") if measure else ("<=", "<")
            yield from (_Fact(f"{{}}{measure} {each} {limit}", (field,)) for each in operators)


def _measure(sort: Sort) -> str | None:
    """What follows a variable's name to make a number of it."""
    return "" if is_integer(sort) else size_of(sort)


def _by_leniency(trial: Trial, choices: dict[_Fact, int], failing: list[Run]) -> dict[_Fact, int]:
    """Those that allow the most known runs first, since a weak invariant is the likeliest to be kept."""
    runs = [*trial.known.passing, *failing]
    allowed = {fact: sum(trial.outcome(run, choice).admitted for run in runs) for fact, choice in choices.items()}
    return {each: choices[each] for each in sorted(choices, key=lambda each: -allowed[each]) if allowed[each]}


def _cover(trial: Trial, facts: dict[_Fact, int], failing: list[Run]) -> list[_Fact]:
    """A few facts that rule out every failing run between them, or none."""
    ruled_out: dict[_Fact, set[int]] = {}
    left = set(range(len(failing)))
    for fact, choice in facts.items():
        if any(is_ruled_out(trial.outcome(failing[each], choice)) for each in sorted(left)):
            ruled_out[fact] = {index for index, run in enumerate(failing) if is_ruled_out(trial.outcome(run, choice))}
            left -= ruled_out[fact]
    for fact in list(ruled_out):
        if ruled_out[fact] <= {index for other, each in ruled_out.items() if other != fact for index in each}:
            del ruled_out[fact]
    chosen = _with_equalities(list(ruled_out), facts)
    return [] if left or len(chosen) > _MAX_CONJUNCTS else chosen


def _with_equalities(chosen: list[_Fact], facts: Iterable[_Fact]) -> list[_Fact]:
    """`a == b` in the place of `a <= b` and `b <= a`."""
    for fact in facts:
        if fact.halves and all(each in chosen for each in fact.halves):
            chosen = [fact, *(each for each in chosen if each not in fact.halves)]
    return chosen


def _checked_patch(subject: Subject, reanalysis: Reanalysis, facts: list[_Fact]) -> Patch:
    """Each fact is a clause of its own, after the declaration of the last field that they name."""
    owner = subject.method.owner
    fields = sorted({each for fact in facts for each in fact.fields}, key=lambda each: each.span.start)
    source, last = owner.file.unit.source, fields[-1].declaration
    declared_with_it = (each for each in owner.declaration.fields if each.type.start == last.type.start)
    end = _END_OF_DECLARATION.match(source.text, max(each.end for each in declared_with_it))
    if end is None:
        raise Refuted
    line = source.line_text(source.position(last.type.start)[0])
    indent, is_last_on_line = line[: len(line) - len(line.lstrip())], end[1] is not None
    clauses = [f"{_visibility(fields)}invariant {each.text()};" for each in facts]
    texts = [f"{source.newline}{indent}//@ {each}" if is_last_on_line else f" /*@ {each} @*/" for each in clauses]

    def may_break(task: Task) -> bool:
        """Whether it writes one of the fields, or any field where one of them holds an object with a size."""
        places = (each.place for each in task.instructions() if isinstance(each, core.Store))
        return any(isinstance(each, core.Member) and (holds_object or each.field.name in named) for each in places)

    named, holds_object = {each.name for each in fields}, any(isinstance(each.sort, ClassSymbol) for each in fields)
    writers = {each for each in members.all_methods(owner) if each.is_constructor or _may_write(each, fields)}
    verified = reanalysis.verify(owner.file.unit, [Insertion(end.end(), each) for each in texts], may_break, writers)
    condition = " && ".join(each.text() for each in facts)
    edit = TextEdit(Span(source, end.end(), end.end()), "".join(texts), Change.ADD_INVARIANT, new=condition)
    kind, mends = PatchKind.CONTRACT, frozenset(subject.findings.failures)
    signals: dict[Enum, float] = {Declaration.INVARIANT: 1.0}
    return Patch(kind=kind, point=fields[-1].span, edit=edit, mends=mends, signals=signals, verified=verified)


def _may_write(method: MethodSymbol, fields: list[FieldSymbol]) -> bool:
    """By its own text: it assigns one of the fields, or uses one that holds an object and is not pure."""
    nodes = list(typed.walk(typer.body(method))) if method.declaration.body and not members.is_pure(method) else []
    targets = [each.target for each in nodes if isinstance(each, typed.Assign | typed.Update)]
    named = (each for each in nodes if isinstance(each, typed.FieldRef) and each.field in fields)
    return any(each in targets or isinstance(each.field.sort, ClassSymbol) for each in named)


def _visibility(fields: list[FieldSymbol]) -> str:
    """JML lets an invariant name only fields that are as visible as itself."""
    if all(each.modifiers & {"public", "spec_public"} for each in fields):
        return "public "
    return (
        "private "
        if any("private" in each.modifiers and "spec_public" not in each.modifiers for each in fields)
        else ""
    )
