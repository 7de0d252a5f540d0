"""Control flow in the typed tree: whether a statement can complete (JLS 14.22), and which locals have values."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Node, Root, Stmt


def can_complete(node: Stmt) -> bool:
    match node:
        case typed.Return() | typed.Throw() | typed.Break() | typed.Continue() | typed.Yield():
            return False
        case typed.Block():
            return all(map(can_complete, node.statements))
        case typed.If():
            return node.otherwise is None or can_complete(node.then) or can_complete(node.otherwise)
        case typed.Loop():
            is_endless = node.condition is None or node.condition.value.constant == 1
            reaches_test = node.tests_first or can_complete(node.body) or _has_jump(node, typed.Continue)
            return (reaches_test and not is_endless) or is_left(node)
        case typed.Labeled():
            return can_complete(node.body) or is_left(node)
        case typed.SwitchStatement(switch=switch):
            last = [arm for arm in switch.arms if arm.is_arrow] or switch.arms[-1:]
            falls_out = any(all(map(can_complete, arm.body)) for arm in last)
            return falls_out or is_left(switch) or not any(arm.is_default for arm in switch.arms)
        case typed.Try():
            ends = can_complete(node.body) or any(can_complete(each.body) for each in node.catches)
            return ends and (node.final is None or can_complete(node.final))
        case typed.Synchronized():
            return can_complete(node.body)
    return True


def is_left(node: Node) -> bool:
    """Whether a `break` leaves it."""
    return _has_jump(node, typed.Break)


def _has_jump(node: Node, kind: type[typed.Break | typed.Continue]) -> bool:
    return any(isinstance(each, kind) and each.target.statement is node for each in typed.walk(node))


def assigned_before(root: Root, statements: Sequence[Stmt]) -> set[Local]:
    """Locals that surely have been assigned where a root is evaluated. Java's own rules (JLS 16) allow a few more."""
    return _assigned_until(root, statements) if any(_holds(each, root) for each in statements) else set()


def _assigned_until(root: Root, statements: Sequence[Stmt]) -> set[Local]:
    found: set[Local] = set()
    for statement in statements:
        if _holds(statement, root):
            return found | _assigned_until(root, _on_the_way(statement, root))
        found |= _assigned_by(statement) or set()
    return found


def _holds(node: Node, root: Root) -> bool:
    """Spans cannot tell, since the clauses of a loop stand before it."""
    return any(each is root for each in typed.walk(node))


def _on_the_way(node: Node, root: Root) -> list[Stmt]:
    """The parts of a statement that run, in order, on every way from its start to a root in it."""
    if isinstance(node, typed.Block):
        return node.statements
    if isinstance(node, typed.Arm):
        return node.body
    before = node.init if isinstance(node, typed.Loop) else []
    inner = next((each for each in typed.children(node) if _holds(each, root)), None)
    if inner is None or inner in before:
        return before
    return [*before, *([inner] if isinstance(inner, Stmt) else _on_the_way(inner, root))]


def _assigned_by(node: Stmt) -> set[Local] | None:
    """`None` for a statement that cannot complete, after which anything holds."""
    match node:
        case typed.Evaluate():
            return _assigned_in(node.root.value)
        case typed.Block():
            parts = [_assigned_by(each) for each in node.statements]
            return None if None in parts else {each for part in parts for each in part or ()}
        case typed.If() if node.otherwise:
            then, otherwise = _assigned_by(node.then), _assigned_by(node.otherwise)
            return otherwise if then is None else then if otherwise is None else then & otherwise
        case typed.Loop():
            return _assigned_by(typed.Block(node.span, node.init))
        case typed.SwitchStatement(switch=switch) if any(arm.is_default for arm in switch.arms):
            arms = [_assigned_until_break(arm) for arm in switch.arms if arm.body or arm is switch.arms[-1]]
            ending = [each for each in arms if each is not None]
            return set.intersection(*ending) if ending else None
    return set() if can_complete(node) else None


def _assigned_until_break(arm: typed.Arm) -> set[Local] | None:
    found: set[Local] = set()
    for statement in arm.body:
        if any(isinstance(each, typed.Break) for each in typed.walk(statement)):
            return found
        if (more := _assigned_by(statement)) is None:
            return None
        found |= more
    return found


def _assigned_in(value: typed.Expr) -> set[Local]:
    if not isinstance(value, typed.Assign):
        return set()
    return _assigned_in(value.value) | ({value.target.local} if isinstance(value.target, typed.LocalRef) else set())
