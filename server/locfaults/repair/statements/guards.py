"""A condition that is missing: around a statement that is there, or around one that is missing too."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations

from locfaults.ir.sorts import CHAR
from locfaults.java.edits import Side
from locfaults.java.semantic import members, typed, typer
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.slots import Slot, Written, typed_statements
from locfaults.localize.patches import Change
from locfaults.localize.weights import Signals
from locfaults.repair.operands import is_integer, is_number, is_string, size_of, unboxed
from locfaults.repair.patches import Step
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.drafter import Drafter, is_pinned
from locfaults.repair.statements.mistakes import StatementMistake as Mistake
from locfaults.repair.templates import Hints, conditions
from locfaults.repair.templates.editor import Editor

_COMPARED = 4
"""How many of the nearest variables are compared with each other."""


def around_new(drafter: Drafter, slot: Slot, text: str, signals: Signals) -> Iterator[Proposal]:
    def build(condition: str) -> list[Step] | None:
        statements = slot.statements(f"if ({condition}) {{{text}}}")
        if not statements or is_pinned(statements[0]):
            return None
        edit = drafter.layout.insertion(slot, drafter.layout.governed(f"if ({condition})", text.split("\n")))
        return drafter.step(
            drafter.blamed(slot), edit._replace(new=f"if ({condition}) {text}"), {slot.anchor: statements}
        )

    for condition, mistake in _conditions(drafter, slot.scope).items():
        if not _returns_tested_value(condition, text):
            yield Proposal({**signals, mistake: 1.0}, drafter.suspicion(slot), partial(build, condition))


def _returns_tested_value(condition: str, statement: str) -> bool:
    """Nobody writes `if (n == 0) return n;`."""
    tested, *rest = condition.split(" == ")
    return statement == f"return {tested};" and "".join(rest).isdigit()


def around_old(drafter: Drafter, written: Written) -> Iterator[Proposal]:
    def build(condition: str) -> list[Step] | None:
        head, layout = _if(written.scope, condition), drafter.layout
        if head is None:
            return None
        edit = layout.replacement(written, layout.governed(f"if ({condition})", layout.lines(written)))
        edit = edit._replace(change=Change.GUARD, old=written.span.text, new=condition)
        return drafter.step(
            written.point, edit, {written.anchor(Side.INSTEAD): [replace(head, then=copy(written.node))]}
        )

    for condition, mistake in _conditions(drafter, written.scope).items():
        yield Proposal(
            {Mistake.MISSING_GUARD: 1.0, mistake: 1.0}, drafter.suspicion(written), partial(build, condition)
        )


def _if(scope: Scope, condition: str) -> typed.If | None:
    match typed_statements(scope, f"if ({condition});"):
        case [typed.If() as found]:
            return found
    return None


def _conditions(drafter: Drafter, scope: Scope) -> dict[str, Mistake]:
    found = dict.fromkeys(drafter.promises.conditions, Mistake.UNDER_KNOWN_CONDITION)
    head = _if(scope, "true")
    if head and drafter.clues.is_outcome_prescribed:
        editor = Editor(head.condition, Hints())
        for each in (
            *(test.text for test in conditions.tests(editor)),
            *_relations(editor),
            *_instanceof_tests(drafter),
        ):
            found.setdefault(each, Mistake.UNDER_CONDITION)
    return found


def _instanceof_tests(drafter: Drafter) -> Iterator[str]:
    """The tests that make the method's casts safe."""
    for node in typed.walk(typer.body(drafter.method)):
        if isinstance(node, typed.Cast) and isinstance(node.type.sort, ClassSymbol):
            yield f"{node.operand.span.text} instanceof {node.type.sort.declaration.name}"


def _relations(editor: Editor) -> Iterator[str]:
    """Tests of the smallest cases, and tests between two variables."""
    numbers = [name for name, sort in editor.in_scope.items() if is_number(unboxed(sort)) and sort is not CHAR]
    for name in numbers[:_COMPARED]:
        yield from (f"{name} <= 0", f"{name} >= 0")
        if is_integer(unboxed(editor.in_scope[name])):
            yield from (f"{name} {each}" for each in ("== 1", "<= 1", "> 1", "== 2"))
    for left, right in combinations(numbers[:_COMPARED], 2):
        yield from (f"{left} {each} {right}" for each in ("<", "<=", ">", ">=", "==", "!="))
    for (holder, sort), (item, its) in permutations(list(editor.in_scope.items())[: 2 * _COMPARED], 2):
        is_item = is_string(its) or not (is_string(sort) or size_of(its))
        if is_item and isinstance(sort, ClassSymbol) and sort.is_library:
            for test in ("contains", "containsKey"):
                if members.find_methods(sort, test):
                    yield from (f"{holder}.{test}({item})", f"!{holder}.{test}({item})")
