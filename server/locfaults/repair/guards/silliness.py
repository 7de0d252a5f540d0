"""`is_silly` tells from its text alone that nobody would write a patch, whatever it makes pass."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from locfaults.budget import Budget
from locfaults.ir.sorts import CHAR
from locfaults.java.edits import Anchor, Edit, Side, added_code
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.members import once
from locfaults.java.semantic.sameness import shape
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.slips import postconditions
from locfaults.repair.guards.changes import BRANCHES, USUAL_LITERALS, before_and_after, changed_part, count_of, holder
from locfaults.repair.guards.senses import senses
from locfaults.repair.guards.tautologies import constant_tests
from locfaults.repair.operands import COMPARISONS
from locfaults.repair.patches import Step, merged
from locfaults.repair.signals import Sense

_CHECKS = (typed.Assert, typed.Assume, typed.Unreachable, typed.Predicate, typed.Measure, typed.Throw)
"""What the author wrote to catch mistakes. A patch may not remove any of it."""
_SIMPLE_STATEMENTS = (typed.Evaluate, typed.Declare, typed.Return, typed.Break, typed.Continue)


def is_silly(steps: Sequence[Step], budget: Budget, *, has_few_inputs: bool) -> bool:
    """With `has_few_inputs`, no other input could refute a patch that singles one out."""
    old, new = before_and_after(steps)
    return (
        any(_keeps_only_literal(each) or _drops_demand(each) or _overwrites_tested_local(each) for each in steps)
        or _makes_result_constant(steps)
        or any(_undoes_neighbor(place, edit) or _empties_body(place, edit) for place, edit in merged(steps).items())
        or _count_double_signs(new) > _count_double_signs(old)
        or count_of(new, _CHECKS) < count_of(old, _CHECKS)
        or count_of(old, _SIMPLE_STATEMENTS) - count_of(new, _SIMPLE_STATEMENTS) > _most_removed(steps, old, new)
        or _writes_to_constants(new) > _writes_to_constants(old)
        or (has_few_inputs and _singles_out(steps, old, new))
        or ((found := constant_tests(new, budget)) > 0 and found > constant_tests(old, budget))
    )


def _most_removed(steps: Sequence[Step], old: list[typed.Node], new: list[typed.Node]) -> float:
    """How many statements may go. A removed branch is like a constant condition, so it may hold one per step."""
    return len(steps) if count_of(new, BRANCHES) < count_of(old, BRANCHES) else math.inf


def _keeps_only_literal(step: Step) -> bool:
    """As `2` for `area() / 2`, which throws away the computation. `1` for `first + 1` may be a start value."""
    old, new = (typed.unconverted(each) if isinstance(each, typed.Expr) else None for each in changed_part(step))
    if not (isinstance(old, typed.Binary) and isinstance(new, typed.Expr)) or old.constant is not None:
        return False
    if new.constant is None or new.constant not in (old.left.constant, old.right.constant):
        return False
    is_returned = step.method is not None and step.root in _returned(step.method)
    calls = (each for each in typed.walk(old) if isinstance(each, typed.Call) and not each.method.owner.is_library)
    return is_returned or any(calls) or Sense.LEAVES_UNREAD in senses([step])


def _drops_demand(step: Step) -> bool:
    """Any postcondition holds once the part of it that fails is gone, or has become an alternative."""
    if not (step.root and step.value and step.root.role is Role.CLAUSE and step.root in postconditions(step.method)):
        return False
    return _count_conjunctions(step.value) < _count_conjunctions(step.root.value)


def _count_conjunctions(clause: typed.Expr) -> int:
    operations = (each for each in typed.walk(clause) if isinstance(each, typed.Logical | typed.Binary))
    chains = (each for each in typed.walk(clause) if isinstance(each, typed.Chain))
    return sum(each.operator in ("&&", "&") for each in operations) + sum(len(each.links) - 1 for each in chains)


def _makes_result_constant(steps: Sequence[Step]) -> bool:
    """Whether every `return` of a method comes to give the same constant."""
    values = {each.root: each.value for each in steps if each.value}
    adds_return = any(isinstance(each, typed.Return) for each in before_and_after(steps)[1])
    for method in filter(None, (each.method for each in steps if each.root and not adds_return)):
        returned = _returned(method)
        before, after = [each.value for each in returned], [values.get(each, each.value) for each in returned]
        if _are_one_constant(after) and not _are_one_constant(before):
            return True
    return False


@once
def _returned(method: MethodSymbol) -> list[Root]:
    nodes = typed.walk(typer.body(method)) if method.declaration.body else ()
    return [each.value for each in nodes if isinstance(each, typed.Return) and each.value]


def _are_one_constant(values: Sequence[typed.Expr]) -> bool:
    return len(set(map(shape, values))) == 1 and _is_fixed(values[0])


def _is_fixed(node: typed.Expr) -> bool:
    """A constant, or a cell at a constant index of a constant table."""
    node = typed.unconverted(node)
    if isinstance(node, typed.Index):
        return _is_constant_field(holder(node)) and node.index.constant is not None
    return node.constant is not None or isinstance(node, typed.Literal)


def _undoes_neighbor(place: Root | Anchor, edit: Edit) -> bool:
    """As `coins = 1;` does, before or after `coins--;`."""
    if not isinstance(place, Anchor) or place.side not in (Side.BEFORE, Side.AFTER) or len(added_code(edit)) != 1:
        return False
    old, new = (
        each.root.value if isinstance(each, typed.Evaluate) else None for each in (place.node, *added_code(edit))
    )
    if not (isinstance(old, typed.Update) and isinstance(new, typed.Assign)):
        return False
    return shape(old.target) == shape(new.target) and _is_fixed(new.value)


def _overwrites_tested_local(step: Step) -> bool:
    """As `if (n == 1) n = 5;` does, where only conditions read `n`. It is a later condition that is wrong."""
    added = (each for edit in step.edits.values() for each in added_code(edit) if not step.root)
    for guard in (each for each in added if isinstance(each, typed.If) and each.span.source is not step.point.source):
        tested, writes = typed.locals_in(guard.condition), typed.walk(guard.then)
        constants = (each for each in writes if isinstance(each, typed.Assign) and each.value.constant is not None)
        targets = (each.target.local for each in constants if isinstance(each.target, typed.LocalRef))
        if step.method and any(each in tested and _is_only_tested(each, step.method) for each in targets):
            return True
    return False


def _is_only_tested(local: Local, method: MethodSymbol) -> bool:
    roots = (each for each in typed.walk(typer.body(method)) if isinstance(each, Root))
    return all(each.role is Role.CONDITION for each in roots if local in typed.locals_in(each))


def _empties_body(place: Root | Anchor, edit: Edit) -> bool:
    is_removed = isinstance(place, Anchor) and place.side is Side.INSTEAD and not added_code(edit)
    return isinstance(place, Anchor) and is_removed and typer.body(place.method).statements == [place.node]


def _count_double_signs(nodes: Iterable[typed.Node]) -> int:
    """As in `a - -b` and `a += -1`."""
    terms = (each.right for each in nodes if isinstance(each, typed.Binary) and each.operator in ("+", "-"))
    return sum(isinstance(each, typed.Unary) and each.operator == "-" for each in map(typed.unconverted, terms))


def _writes_to_constants(nodes: Iterable[typed.Node]) -> int:
    writes = (each for each in nodes if isinstance(each, typed.Assign | typed.Update))
    return sum(_is_constant_field(holder(each.target)) for each in writes)


def _is_constant_field(node: typed.Expr) -> bool:
    return isinstance(node, typed.FieldRef) and node.field.is_static and node.field.is_final


def _singles_out(steps: Sequence[Step], old: list[typed.Node], new: list[typed.Node]) -> bool:
    """Whether it adds a comparison with a number or a string that the method does not speak of."""
    compared = list(_compared_literals(new))
    if len(compared) <= len(list(_compared_literals(old))):
        return False
    bodies = [typer.body(each.method) for each in steps if each.method and each.method.declaration.body]
    written = {each.constant for each in typed.walk(*bodies) if isinstance(each, typed.Expr)}
    return any(each not in written and each not in USUAL_LITERALS for each in compared)


def _compared_literals(nodes: Iterable[typed.Node]) -> Iterator[object]:
    for node in nodes:
        is_comparison = isinstance(node, typed.Binary) and node.operator in COMPARISONS
        if is_comparison or (isinstance(node, typed.Call) and node.method.name == "equals"):
            operands = (typed.unconverted(each) for each in typed.children(node) if isinstance(each, typed.Expr))
            values = (each for each in operands if each.type.sort is not CHAR and not isinstance(each, typed.FieldRef))
            yield from (each.constant for each in values if each.constant is not None)
