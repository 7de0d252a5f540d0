"""`keeps_flow_rules` holds edited statements to Java's rules of flow, which the typer does not check.

Those are reachability (JLS 14.22), definite assignment (JLS 16), scopes, and writes to what is final.
"""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.java.edits import Anchor, Edits, Replacement, Side, Statements
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.semantic.types import VOID
from locfaults.repair.operands import captured_names

_Assigned = frozenset[Local] | None
"""The locals that surely have values, or `None` at a place that cannot be reached."""


def keeps_flow_rules(edits: Edits) -> bool:
    """The rules here are a little stricter than Java's, so only what the edits bring in counts."""
    methods = {each.method for each in edits if isinstance(each, Anchor)}
    return all(_Flow(method, edits).errors <= _Flow(method, {}).errors for method in methods)


def _join(*ways: _Assigned) -> _Assigned:
    reached = [each for each in ways if each is not None]
    return frozenset.intersection(*reached) if reached else None


class _Flow:
    def __init__(self, method: MethodSymbol, edits: Edits) -> None:
        self._method, self._edits, self._captured = method, edits, captured_names(method)
        self.errors: set[typed.Node] = set()
        body = typer.body(method)
        self._locals = {each.local for each in typed.walk(body) if isinstance(each, typed.Declare)}
        self._in_scope: set[Local] = set()
        self._breaks: dict[typed.Node, _Assigned] = {}
        self._continues: dict[typed.Node, _Assigned] = {}
        if self._block(body, body.statements, frozenset()) is not None and method.result is not VOID:
            self.errors.add(body)

    def _added(self, node: typed.Stmt | typed.Body, side: Side) -> list[typed.Stmt] | None:
        edit = self._edits.get(Anchor(self._method, node, side))
        return edit.statements if isinstance(edit, Statements) else None

    def _block(self, whole: typed.Stmt | typed.Body, statements: Sequence[typed.Stmt], state: _Assigned) -> _Assigned:
        outer = set(self._in_scope)
        state = self._sequence(statements, self._all(self._added(whole, Side.INSIDE) or (), state))
        if not all(isinstance(each, typed.Declare) for each in statements):  # Such a block may be `int a, b;`.
            self._in_scope = outer
        return state

    def _sequence(self, statements: Sequence[typed.Stmt], state: _Assigned) -> _Assigned:
        for each in statements:
            instead = self._added(each, Side.INSTEAD)
            state = self._all(self._added(each, Side.BEFORE) or (), state)
            state = self._all([each] if instead is None else instead, state)
            state = self._all(self._added(each, Side.AFTER) or (), state)
        return state

    def _all(self, statements: Sequence[typed.Stmt], state: _Assigned) -> _Assigned:
        for each in statements:
            if state is None:
                self.errors.add(each)
            else:
                state = self._statement(each, state)
        return state

    def _statement(self, node: typed.Stmt, state: frozenset[Local]) -> _Assigned:
        match node:
            case typed.Block():
                return self._block(node, node.statements, state)
            case typed.Declare(local=local, init=init):
                self._in_scope.add(local)
                return self._read(init, state - {local}) | {local} if init else state - {local}
            case typed.If():
                state = self._read(node.condition, state)
                then = self._sequence([node.then], state)
                if node.otherwise:
                    return _join(then, self._sequence([node.otherwise], state))
                return _join(then, self._all(self._added(node, Side.ELSE) or (), state))
            case typed.Loop():
                return self._loop(node, state)
            case typed.ForEach():
                state = self._read(node.iterable, state)
                self._sequence([node.body], state)
                return state
            case typed.SwitchStatement(switch=switch):
                return self._switch(switch, self._read(switch.selector, state))
            case typed.Labeled():
                return _join(self._statement(node.body, state), self._breaks.get(node))
            case typed.Synchronized():
                return self._statement(node.body, self._read(node.lock, state))
            case typed.Try():
                return self._try(node, state)
            case typed.Break(target=target) | typed.Continue(target=target):
                jumps = self._breaks if isinstance(node, typed.Break) else self._continues
                jumps[target.statement] = _join(jumps.get(target.statement), state)
                return None
        state = self._read(node, state)
        return None if isinstance(node, typed.Return | typed.Throw) else state

    def _loop(self, node: typed.Loop, state: frozenset[Local]) -> _Assigned:
        condition, first = node.condition, self._all(node.init, state) or frozenset()
        first = self._read(condition, first) if condition and node.tests_first else first
        last = _join(self._sequence([node.body], first), self._continues.get(node))
        if last is not None:
            self._all(node.update, last)
            last = self._read(condition, last) if condition and not node.tests_first else last
        is_endless = condition is None or condition.value.constant == 1
        return _join(None if is_endless else first if node.tests_first else last, self._breaks.get(node))

    def _switch(self, switch: typed.Switch, state: frozenset[Local]) -> _Assigned:
        ends = [self._sequence(arm.body, state) for arm in switch.arms]
        falling_out = [end for arm, end in zip(switch.arms, ends, strict=True) if arm.is_arrow] or ends[-1:]
        unmatched = None if any(arm.is_default for arm in switch.arms) else state
        return _join(*falling_out, unmatched, self._breaks.get(switch))

    def _try(self, node: typed.Try, state: frozenset[Local]) -> _Assigned:
        body = self._all([*(each.declaration for each in node.resources), node.body], state)
        end = _join(body, *(self._statement(each.body, state) for each in node.catches))
        final = self._statement(node.final, state) if node.final else state
        return None if end is None or final is None else end | final

    def _read(self, node: typed.Node, state: frozenset[Local]) -> frozenset[Local]:
        match node:
            case typed.Root():
                edit = self._edits.get(node)
                return self._read(edit.value if isinstance(edit, Replacement) else node.value, state)
            case typed.LocalRef(local=local) if local in self._locals:
                if local not in state or local not in self._in_scope:
                    self.errors.add(node)
            case typed.Assign(target=typed.LocalRef(local=local) as target):
                self._write(target)
                return self._read(target, self._read(node.value, state) | {local})
            case typed.Assign() | typed.Update():
                self._write(node.target)
            case typed.Logical(left=always) | typed.Conditional(condition=always):
                state = self._read(always, state)
                for each in typed.children(node)[1:]:
                    self._read(each, state)
                return state
        for each in typed.children(node):
            state = self._read(each, state)
        return state

    def _write(self, target: typed.Expr) -> None:
        """Each write to what is final counts, since those of the original are known to be right."""
        match target:
            case typed.LocalRef(local=local) if local.is_final or local.name in self._captured:
                self.errors.add(target)
            case typed.FieldRef(field=field) if field.is_final:
                self.errors.add(target)
