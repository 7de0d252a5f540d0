"""Control flow in the typed tree: whether a statement can complete (JLS 14.22), and which locals have values."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import takewhile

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


def assigned_before(root: Root, statements: Iterable[Stmt]) -> set[Local]:
    """Locals that surely have been assigned where a root is evaluated. Java's own rules (JLS 16) allow a few more."""
    parents: dict[Node, Node] = {}
    top = typed.Block(root.span, list(statements))
    for each in typed.walk(top):
        if each is root:
            break
        parents.update(dict.fromkeys(typed.children(each), each))
    found: set[Local] = set()
    node: Node = root
    while parent := parents.get(node):
        found.update(*(_assigned_by(each) or () for each in _run_before(node, parent)))
        node = parent
    return found


def _run_before(part: Node, whole: Node) -> list[Stmt]:
    """The statements that run on every way from the start of a node to one of its parts."""
    match whole:
        case typed.Block(statements=ordered) | typed.Arm(body=ordered):
            return ordered[: ordered.index(part)] if isinstance(part, Stmt) else []
        case typed.Loop(init=ordered):
            return list(takewhile(lambda each: each is not part, ordered))
    return []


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
