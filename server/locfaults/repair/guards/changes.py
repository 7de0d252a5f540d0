"""What the steps of a patch change in the typed tree, whichever template made them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from locfaults.ir.sorts import BOOLEAN, INT, LONG
from locfaults.java.edits import Anchor, Side, added_code
from locfaults.java.semantic import typed
from locfaults.java.semantic.sameness import label, shape
from locfaults.java.semantic.typed import Root
from locfaults.repair.patches import Step, merged

USUAL_LITERALS = (-1, 0, 1, 2, "")
"""A test against one of these is about a boundary, and not about one input."""
BRANCHES = (typed.If, typed.Conditional, typed.Loop, typed.ForEach)
_CLAMPS = ("max", "min", "abs")


def before_and_after(steps: Sequence[Step]) -> tuple[list[typed.Node], list[typed.Node]]:
    """All the nodes that the steps take out, and all that they put in. What only moves is among both."""
    edits = merged(steps)
    old = (each.node if isinstance(each, Anchor) else each for each in edits if _is_replaced(each))
    return list(typed.walk(*old)), [each for edit in edits.values() for each in typed.walk(*added_code(edit))]


def _is_replaced(place: Root | Anchor) -> bool:
    return isinstance(place, Root) or place.side is Side.INSTEAD


def changed_part(step: Step) -> tuple[typed.Node | None, typed.Node | None]:
    """The smallest part of an expression that holds all that the step changes, before and after."""
    return _difference(step.root.value, step.value) if step.root and step.value else (None, None)


def _difference(old: typed.Node, new: typed.Node) -> tuple[typed.Node, typed.Node]:
    before, after = typed.children(old), typed.children(new)
    if label(old) == label(new) and len(before) == len(after):
        differing = [each for each in zip(before, after, strict=True) if shape(each[0]) != shape(each[1])]
        if len(differing) == 1:
            return _difference(*differing[0])
    return old, new


def adds_case(steps: Sequence[Step]) -> bool:
    """Whether some inputs come to get a treatment of their own, by a new branch or a clamp."""

    def count(nodes: list[typed.Node]) -> int:
        called = (each.method for each in nodes if isinstance(each, typed.Call))
        return count_of(nodes, BRANCHES) + sum(each.owner.is_library and each.name in _CLAMPS for each in called)

    old, new = before_and_after(steps)
    return count(new) > count(old)


def wastes_write(steps: Sequence[Step]) -> bool:
    """Whether a new `return` follows a write to a local and does not read that, as in `n /= 2; return 1;`."""
    for anchor, edit in merged(steps).items():
        if isinstance(anchor, Anchor) and anchor.side is Side.AFTER and isinstance(anchor.node, typed.Evaluate):
            match anchor.node.root.value, added_code(edit):
                case (typed.Assign(target=written) | typed.Update(target=written), [typed.Return() as added]):
                    read = {each.local for each in typed.walk(added) if isinstance(each, typed.LocalRef)}
                    if isinstance(written, typed.LocalRef) and written.local not in read:
                        return True
    return False


def adds_arithmetic(steps: Sequence[Step]) -> bool:
    """Whether the steps bring in an arithmetic operation. One with 1 as its right operand does not count."""

    def count(nodes: list[typed.Node]) -> int:
        operations = (each for each in nodes if isinstance(each, typed.Binary) and each.type.sort is not BOOLEAN)
        return sum(each.right.constant != 1 for each in operations)

    old, new = before_and_after(steps)
    return count(new) > count(old)


def adds_test_of_number(steps: Sequence[Step]) -> bool:
    """Whether they bring in a further comparison, and with it an integer other than -1, 0 and 1."""

    def counts(nodes: list[typed.Node]) -> tuple[int, int]:
        tests = [each for each in nodes if isinstance(each, typed.Binary) and each.type.sort is BOOLEAN]
        literals = (each for each in typed.walk(*tests) if isinstance(each, typed.Literal))
        return len(tests), sum(each.type.sort in (INT, LONG) and each.constant not in (-1, 0, 1) for each in literals)

    old, new = map(counts, before_and_after(steps))
    return new[0] > old[0] and new[1] > old[1]


def computes_otherwise(step: Step) -> bool:
    """Whether it puts an arithmetic operator in the place of one that is not mistaken for it, as `%` for `-`."""
    old, new = changed_part(step)
    if not (isinstance(old, typed.Binary) and isinstance(new, typed.Binary)) or old.type.sort is BOOLEAN:
        return isinstance(old, typed.Update) and isinstance(new, typed.Assign)
    return old.operator != new.operator and {old.operator, new.operator} not in ({"+", "-"}, {"*", "/"})


def shortens_loop(step: Step) -> bool:
    """Whether it only makes the test of a loop strict."""
    old, new = changed_part(step)
    is_loop = step.root is not None and step.root.role is typed.Role.LOOP
    if not (is_loop and isinstance(old, typed.Binary) and isinstance(new, typed.Binary)):
        return False
    has_same_operands = (shape(old.left), shape(old.right)) == (shape(new.left), shape(new.right))
    return has_same_operands and (old.operator, new.operator) in (("<=", "<"), (">=", ">"))


def redirected_write(step: Step) -> typed.Expr | None:
    """The value of an assignment to which the step gives another variable, array or field as its target."""
    old, new = step.root and step.root.value, step.value
    if not (isinstance(old, typed.Assign | typed.Update) and isinstance(new, typed.Assign | typed.Update)):
        return None
    is_redirected = shape(holder(old.target)) != shape(holder(new.target))
    return (new.value if isinstance(new, typed.Assign) else new.target) if is_redirected else None


def changed_constant(step: Step) -> tuple[typed.Expr, typed.Expr] | None:
    """A constant and the one that takes its place, if that is all that the step does."""
    old, new = changed_part(step)
    if isinstance(old, typed.Expr) and isinstance(new, typed.Expr) and None not in (old.constant, new.constant):
        return old, new
    return None


def moved_comparison(step: Step) -> typed.Binary | None:
    """The operand of `&&` or `||` whose number the step changes, if that is all it does."""
    if not (step.value and (changed := changed_constant(step))):
        return None
    old, number = changed
    if old.constant in USUAL_LITERALS and number.constant in USUAL_LITERALS:
        return None  # A defensive test such as `0 <= i` may well be always true.
    operands = (
        each for node in typed.walk(step.value) if isinstance(node, typed.Logical) for each in typed.children(node)
    )
    return next((each for each in operands if isinstance(each, typed.Binary) and number in typed.walk(each)), None)


def count_of(nodes: Iterable[typed.Node], kinds: tuple[type[typed.Node], ...]) -> int:
    return sum(isinstance(each, kinds) for each in nodes)


def holder(target: typed.Expr) -> typed.Expr:
    while isinstance(target, typed.Index):
        target = target.array
    return target
