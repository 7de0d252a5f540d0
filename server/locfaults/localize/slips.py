"""Slips in a contract or a declaration that its text shows, once a failure has pointed to it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

from locfaults.ir import core
from locfaults.ir.task import Task
from locfaults.java.semantic import contracts, typed
from locfaults.java.semantic.sameness import shape
from locfaults.java.semantic.symbols import FieldSymbol, MethodSymbol
from locfaults.java.semantic.typed import Quantity, Root

_COMPARISONS = ("==", "!=", "<", ">")


def compares_with_itself(clause: Root) -> bool:
    """As `size == size + 1` does, or `x == y && y == x` for a swap. One side lacks its `\\old`."""
    comparisons = [each for each in _outside_old(clause.value) if isinstance(each, typed.Binary)]
    sides = ((each.left, each.right) for each in comparisons if each.operator in _COMPARISONS)
    cases = contracts.cases(clause.around.method) if clause.around.method else []
    together = next((roots for case in cases if clause in (roots := [each.root for each in case.ensures])), [clause])
    equal, promised = _equalities([clause]), _equalities(together)
    is_mirrored = any(left != right and (right, left) in promised for left, right in equal)
    return is_mirrored or any(_is_term_of(left, right) or _is_term_of(right, left) for left, right in sides)


def _equalities(clauses: Iterable[Root]) -> set[tuple[Hashable, Hashable]]:
    demands = (each for clause in clauses for each in typed.conjuncts(clause.value) if isinstance(each, typed.Binary))
    return {(shape(each.left), shape(each.right)) for each in demands if each.operator == "=="}


def postconditions(method: MethodSymbol | None) -> list[Root]:
    return [each.root for case in contracts.cases(method) for each in case.ensures] if method else []


def _is_term_of(place: typed.Expr, total: typed.Expr) -> bool:
    place, total = typed.unconverted(place), typed.unconverted(total)
    if not (isinstance(place, typed.FieldRef | typed.Index | typed.Call) and isinstance(total, typed.Binary)):
        return False
    terms = (total.left, total.right) if total.operator in ("+", "-", "*") else ()
    return any(shape(typed.unconverted(each)) == shape(place) or _is_term_of(place, each) for each in terms)


def _outside_old(node: typed.Node) -> Iterator[typed.Node]:
    """The parts that are outside every `\\old`."""
    if not isinstance(node, typed.Old):
        yield node
        yield from (each for child in typed.children(node) for each in _outside_old(child))


def ignores_its_variable(clause: Root) -> bool:
    """Whether a `\\forall` or an `\\exists` says the same thing of a cell for every value in its range."""
    return any(
        each.range
        and each.quantity in (Quantity.FORALL, Quantity.EXISTS)
        and typed.locals_in(each.body).isdisjoint(each.variables)
        and any(isinstance(part, typed.Index | typed.Call) for part in typed.walk(each.body))
        for each in typed.walk(clause.value)
        if isinstance(each, typed.Quantifier)
    )


def unconditional_cases(method: MethodSymbol) -> list[typed.Case]:
    """The exceptional cases that have no `requires`, and so contradict a case that must return."""
    cases = contracts.cases(method)
    has_normal = any(each.behavior == "normal" for each in cases)
    return [each for each in cases if has_normal and each.behavior == "exceptional" and not each.requires]


def unset_fields(task: Task, fields: Iterable[FieldSymbol]) -> list[FieldSymbol]:
    """Those of the user's instance fields to which nothing in the task gives a value."""
    places = (each.place for each in task.instructions() if isinstance(each, core.Store))
    written = {each.field for each in places if isinstance(each, core.Member)}
    own = (each for each in dict.fromkeys(fields) if not (each.is_static or each.is_for_jml or each.owner.is_library))
    return [each for each in own if each not in written and not each.owner.is_test_code]
