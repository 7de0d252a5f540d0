"""`is_silly` tells from its text alone that nobody would write a patch, whatever it makes pass."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum

from locfaults.budget import Budget
from locfaults.ir.sorts import CHAR
from locfaults.java.edits import Anchor, Side, added_code
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.members import once
from locfaults.java.semantic.sameness import label, shape
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.semantic.typed import Role, Root
from locfaults.repair.patches import Step, merged
from locfaults.repair.signals import Sense
from locfaults.repair.tautologies import constant_tests

_USUAL_LITERALS = (-1, 0, 1, 2, "")
"""A test against one of these is about a boundary, and not about one input."""
_CHECKS = (typed.Assert, typed.Assume, typed.Unreachable, typed.Predicate, typed.Measure, typed.Throw)
"""What the author wrote to catch a mistake is never in the way."""
_SIMPLE_STATEMENTS = (typed.Evaluate, typed.Declare, typed.Return, typed.Break, typed.Continue)
_BRANCHES = (typed.If, typed.Conditional, typed.Loop, typed.ForEach)
_CLAMPS = ("max", "min", "abs")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def is_silly(steps: Sequence[Step], budget: Budget, *, has_few_inputs: bool) -> bool:
    """With `has_few_inputs`, no other input could refute a patch that singles one out."""
    old, new = _before_and_after(steps)
    return (
        any(_keeps_only_literal(each) or _drops_demand(each) for each in steps)
        or _makes_result_constant(steps)
        or _count(new, _CHECKS) < _count(old, _CHECKS)
        or _count(old, _SIMPLE_STATEMENTS) - _count(new, _SIMPLE_STATEMENTS) > _most_removed(steps, old, new)
        or _writes_to_constants(new) > _writes_to_constants(old)
        or (has_few_inputs and _singles_out(steps, old, new))
        or ((found := constant_tests(new, budget)) > 0 and found > constant_tests(old, budget))
    )


def adds_case(steps: Sequence[Step]) -> bool:
    """Whether some inputs come to get a treatment of their own, by a new branch or a clamp."""

    def count(nodes: list[typed.Node]) -> int:
        called = (each.method for each in nodes if isinstance(each, typed.Call))
        return _count(nodes, _BRANCHES) + sum(each.owner.is_library and each.name in _CLAMPS for each in called)

    old, new = _before_and_after(steps)
    return count(new) > count(old)


def senses(steps: Sequence[Step]) -> dict[Enum, float]:
    """People declare a variable in order to use it."""
    old, new = (_reads(each) for each in _before_and_after(steps))
    found: dict[Enum, float] = {}
    for method in filter(None, (each.method for each in steps if not (each.root and each.root.around.is_jml))):
        reads = _reads_in(method)
        if any(each in reads and reads[each] == old[each] and not new[each] for each in old):
            found[Sense.LEAVES_UNREAD] = 1.0
        if any(reads.get(each) == 0 for each in new):
            found[Sense.READS_UNREAD] = 1.0
    return found


def redirected_write(step: Step) -> typed.Expr | None:
    """The value of an assignment to which the step gives another variable, array or field as its target."""
    old, new = step.root and step.root.value, step.value
    if not (isinstance(old, typed.Assign | typed.Update) and isinstance(new, typed.Assign | typed.Update)):
        return None
    is_redirected = shape(_holder(old.target)) != shape(_holder(new.target))
    return (new.value if isinstance(new, typed.Assign) else new.target) if is_redirected else None


def _before_and_after(steps: Sequence[Step]) -> tuple[list[typed.Node], list[typed.Node]]:
    """All the nodes that the steps take out, and all that they put in. What only moves is among both."""
    edits = merged(steps)
    old = (each.node if isinstance(each, Anchor) else each for each in edits if _is_replaced(each))
    return list(typed.walk(*old)), [each for edit in edits.values() for each in typed.walk(*added_code(edit))]


def _count(nodes: Iterable[typed.Node], kinds: tuple[type[typed.Node], ...]) -> int:
    return sum(isinstance(each, kinds) for each in nodes)


def _most_removed(steps: Sequence[Step], old: list[typed.Node], new: list[typed.Node]) -> float:
    """To remove a whole branch is to make its condition constant. Only one of a single statement may be a stray."""
    return len(steps) if _count(new, _BRANCHES) < _count(old, _BRANCHES) else math.inf


def _is_replaced(place: Root | Anchor) -> bool:
    return isinstance(place, Root) or place.side is Side.INSTEAD


def _difference(old: typed.Node, new: typed.Node) -> tuple[typed.Node, typed.Node]:
    """The smallest parts that hold all in which two expressions differ."""
    before, after = typed.children(old), typed.children(new)
    if label(old) == label(new) and len(before) == len(after):
        differing = [each for each in zip(before, after, strict=True) if shape(each[0]) != shape(each[1])]
        if len(differing) == 1:
            return _difference(*differing[0])
    return old, new


def _keeps_only_literal(step: Step) -> bool:
    """As `2` for `area() / 2`, which throws away the computation. `1` for `first + 1` may be a start value."""
    if not (step.root and step.value):
        return False
    old, new = (_bare(each) for each in _difference(step.root.value, step.value))
    if not (isinstance(old, typed.Binary) and isinstance(new, typed.Expr)) or old.constant is not None:
        return False
    if new.constant is None or new.constant not in (old.left.constant, old.right.constant):
        return False
    is_returned = step.method is not None and step.root in _returned(step.method)
    calls = (each for each in typed.walk(old) if isinstance(each, typed.Call) and not each.method.owner.is_library)
    return is_returned or any(calls) or Sense.LEAVES_UNREAD in senses([step])


def _bare(node: typed.Node) -> typed.Node:
    return typed.unconverted(node) if isinstance(node, typed.Expr) else node


def _drops_demand(step: Step) -> bool:
    """Any postcondition holds once the part of it that fails is gone, or has become an alternative."""
    if not (step.root and step.value and step.root.role is Role.CLAUSE and step.root in _promised(step.method)):
        return False
    return _count_conjunctions(step.value) < _count_conjunctions(step.root.value)


def _count_conjunctions(clause: typed.Expr) -> int:
    operations = (each for each in typed.walk(clause) if isinstance(each, typed.Logical | typed.Binary))
    chains = (each for each in typed.walk(clause) if isinstance(each, typed.Chain))
    return sum(each.operator in ("&&", "&") for each in operations) + sum(len(each.links) - 1 for each in chains)


def _promised(method: MethodSymbol | None) -> list[Root]:
    return [each.root for case in contracts.cases(method) for each in case.ensures] if method else []


def _makes_result_constant(steps: Sequence[Step]) -> bool:
    """Whether every `return` of a method comes to give the same constant."""
    values = {each.root: each.value for each in steps if each.value}
    adds_return = any(isinstance(each, typed.Return) for each in _before_and_after(steps)[1])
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
        return _is_constant_field(_holder(node)) and node.index.constant is not None
    return node.constant is not None or isinstance(node, typed.Literal)


def _writes_to_constants(nodes: Iterable[typed.Node]) -> int:
    writes = (each for each in nodes if isinstance(each, typed.Assign | typed.Update))
    return sum(_is_constant_field(_holder(each.target)) for each in writes)


def _holder(target: typed.Expr) -> typed.Expr:
    while isinstance(target, typed.Index):
        target = target.array
    return target


def _is_constant_field(node: typed.Expr) -> bool:
    return isinstance(node, typed.FieldRef) and node.field.is_static and node.field.is_final


def _singles_out(steps: Sequence[Step], old: list[typed.Node], new: list[typed.Node]) -> bool:
    """Whether it adds a comparison with a number or a string that the method does not speak of."""
    compared = list(_compared_literals(new))
    if len(compared) <= len(list(_compared_literals(old))):
        return False
    bodies = [typer.body(each.method) for each in steps if each.method and each.method.declaration.body]
    written = {each.constant for each in typed.walk(*bodies) if isinstance(each, typed.Expr)}
    return any(each not in written and each not in _USUAL_LITERALS for each in compared)


def _compared_literals(nodes: Iterable[typed.Node]) -> Iterator[object]:
    for node in nodes:
        is_comparison = isinstance(node, typed.Binary) and node.operator in _COMPARISONS
        if is_comparison or (isinstance(node, typed.Call) and node.method.name == "equals"):
            operands = (each for each in map(_bare, typed.children(node)) if isinstance(each, typed.Expr))
            values = (each for each in operands if each.type.sort is not CHAR and not isinstance(each, typed.FieldRef))
            yield from (each.constant for each in values if each.constant is not None)


@once
def _reads_in(method: MethodSymbol) -> dict[Local, int]:
    """How often the body reads each parameter and local."""
    nodes = list(typed.walk(typer.body(method))) if method.declaration.body else []
    declared = (each.local for each in nodes if isinstance(each, typed.Declare | typed.ForEach))
    reads = _reads(nodes)
    return {each: reads[each] for each in (*method.parameters, *declared)}


def _reads(nodes: Sequence[typed.Node]) -> Counter[Local]:
    targets = {each.target for each in nodes if isinstance(each, typed.Assign | typed.Update)}
    return Counter(each.local for each in nodes if isinstance(each, typed.LocalRef) and each not in targets)
