"""`outline` lists the statements of a method's body and the slots between them, where a statement could be added."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.edits import Anchor, Side, editable
from locfaults.java.semantic import flow, typed, typer
from locfaults.java.semantic.members import once
from locfaults.java.semantic.scope import Exit, Scope
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.syntax import parse_expression
from locfaults.source import Source, Span

OPEN_ENDED = (tree.If, tree.Loop, tree.ForEach, tree.Labeled)
"""An `else` after one of these might belong to an `if` inside it."""


@dataclass(eq=False)
class Written:
    """A statement as it stands in its method."""

    node: typed.Stmt
    syntax: tree.Stmt
    scope: Scope
    parent: Written | None
    """The statement around it, blocks aside."""
    is_bare: bool
    """Whether it is the whole branch or body of its parent, without braces."""
    previous: Written | None = None
    next: Written | None = None

    @property
    def span(self) -> Span:
        """With its semicolon."""
        return self.scope.span(self.syntax)

    @property
    def point(self) -> Span:
        """What stands for it among the suspects: for a compound statement, its head."""
        return _head(self.node)

    @property
    def is_alone(self) -> bool:
        return self.previous is None and self.next is None

    @property
    def is_else_if(self) -> bool:
        around = self.parent.node if self.parent else None
        return isinstance(self.node, typed.If) and isinstance(around, typed.If) and around.otherwise is self.node

    @property
    def is_jml(self) -> bool:
        match self.syntax:
            case tree.SpecStatement(is_java=is_java):
                return not is_java
            case tree.Evaluate(ghost=is_ghost):
                return is_ghost
        return any(each.is_ghost for each in _declared(self.node, self.syntax))

    def anchor(self, side: Side) -> Anchor:
        assert self.scope.method
        return Anchor(self.scope.method, self.node, side)


@dataclass(eq=False)
class Slot:
    anchor: Anchor
    point: Span
    """The suspect for what is missing here: the statement before, or else the one after. For an `else`, its `if`."""
    scope: Scope
    parent: Written | None
    previous: Written | None = None
    next: Written | None = None

    @property
    def is_in_loop(self) -> bool:
        return any(each.is_loop for each in self.scope.exits)

    @property
    def can_break(self) -> bool:
        return bool(self.scope.exits)

    @property
    def is_writable(self) -> bool:
        """False in a JML comment, within an `else if`, and where a new `else` would belong to another `if`."""
        if self.anchor.side is Side.ELSE and self.parent and isinstance(syntax := self.parent.syntax, tree.If):
            return not isinstance(syntax.then, OPEN_ENDED)
        neighbor = self.previous or self.next
        return not ((self.previous and self.previous.is_jml) or (neighbor and neighbor.is_else_if))

    def statements(self, text: str) -> list[typed.Stmt] | None:
        """The text, typed as if it stood here, or `None` if it is ill-typed. Its spans lie in a source of its own."""
        return typed_statements(self.scope, text)


@dataclass
class Outline:
    """Both lists are in the order of the text. They leave out what is in lambdas and switch expressions."""

    statements: list[Written] = field(default_factory=list)
    slots: list[Slot] = field(default_factory=list)


@once
def outline(method: MethodSymbol) -> Outline:
    block, owner = method.declaration.body, method.owner
    if block is None or owner.is_library or method.implicit or method.declaration.error or "model" in method.modifiers:
        return Outline()
    body, reader = typer.body(method), _Reader(method)
    syntax = block.statements[len(block.statements) - len(body.statements) :]  # Without a call of `this` or `super`.
    reader.sequence(body, body.statements, syntax, typer.method_scope(method), None)
    return reader.found


def editable_methods(task: Task) -> list[MethodSymbol]:
    """The methods of a task whose statements a fix may change."""
    methods = (each.around.method for each in editable(task) if not each.around.is_jml)
    empty = (each for each in task.uses.sources if isinstance(each, MethodSymbol) and _is_empty(each))
    return list(dict.fromkeys(filter(None, (*methods, *empty))))


def _is_empty(method: MethodSymbol) -> bool:
    body = method.declaration.body
    return body is not None and not (
        body.statements or method.implicit or method.owner.is_library or method.owner.is_test_code
    )


def typed_statements(scope: Scope, text: str) -> list[typed.Stmt] | None:
    source = Source(scope.source.path, f"() -> {{{text}}}")  # An expression that holds statements.
    syntax = parse_expression(source, 0, len(source.text), jml=False)
    if not (isinstance(syntax, tree.Lambda) and isinstance(syntax.body, tree.Block)):
        return None
    block = scope.but(source=source).statement(syntax.body)[0]
    assert isinstance(block, typed.Block)
    return None if any(isinstance(each, typed.Invalid) for each in typed.walk(block)) else block.statements


class _Reader:
    """Goes through the typed tree and the syntax side by side."""

    def __init__(self, method: MethodSymbol) -> None:
        self._method, self.found = method, Outline()

    def sequence(
        self,
        whole: typed.Stmt | typed.Body | None,
        nodes: Sequence[typed.Stmt],
        syntax: Sequence[tree.Stmt],
        scope: Scope,
        parent: Written | None,
        *,
        is_bare: bool = False,
    ) -> Scope:
        slots = self.found.slots
        if whole and not nodes and whole.span.text.endswith("}"):
            point = parent.point if parent else self._method.span
            slots.append(Slot(Anchor(self._method, whole, Side.INSIDE), point, scope, parent))
        previous, slot = None, None
        for node, text in zip(nodes, syntax, strict=True):
            written = Written(node, text, scope, parent, is_bare, previous)
            if previous:
                previous.next = written
            else:
                slots.append(slot := Slot(written.anchor(Side.BEFORE), written.point, scope, parent))
            if slot:
                slot.next = written
            self.found.statements.append(written)
            self._inside(written)
            previous, slot, scope = written, None, scope.declaring(_declared(node, text))
            if flow.can_complete(node):
                last = self.found.statements[-1]  # For a compound statement, the last one inside it.
                slots.append(slot := Slot(written.anchor(Side.AFTER), last.point, scope, parent, written))
        return scope

    def _inside(self, written: Written) -> None:
        node, scope = written.node, written.scope
        match node, written.syntax:
            case typed.If() as node, tree.If() as syntax:
                self._part(node.then, syntax.then, scope, written)
                if node.otherwise and syntax.otherwise:
                    self._part(node.otherwise, syntax.otherwise, scope, written)
                else:
                    self.found.slots.append(Slot(written.anchor(Side.ELSE), written.point, scope, written))
            case typed.Loop() as node, tree.Loop() as syntax:
                declared = [local for each in zip(node.init, syntax.init, strict=True) for local in _declared(*each)]
                self._part(node.body, syntax.body, _within(scope, node).declaring(declared), written)
            case typed.ForEach() as node, tree.ForEach() as syntax:
                self._part(node.body, syntax.body, _within(scope, node).declaring([node.local]), written)
            case typed.SwitchStatement(switch=switch), tree.SwitchStatement() as syntax:
                scope = _within(scope, switch)
                for arm, text in zip(switch.arms, syntax.switch.arms, strict=True):
                    if arm.is_arrow:
                        self._part(arm.body[0], text.body[0], scope, written)
                    else:
                        scope = self.sequence(None, arm.body, text.body, scope, written)
            case typed.Try() as node, tree.Try() as syntax:
                self._part(node.body, syntax.body, scope, written)
                for catch, caught in zip(node.catches, syntax.catches, strict=True):
                    self._part(catch.body, caught.body, scope.declaring([catch.local]), written)
            case typed.Labeled() as node, tree.Labeled() as syntax:
                self._inside(Written(node.body, syntax.body, scope, written.parent, is_bare=False))
            case typed.Synchronized() as node, tree.Synchronized() as syntax:
                self._part(node.body, syntax.body, scope, written)
            case typed.Block() as node, tree.Block() as syntax:
                self._part(node, syntax, scope, written)

    def _part(self, node: typed.Stmt, syntax: tree.Stmt, scope: Scope, parent: Written) -> None:
        if not (isinstance(node, typed.Block) and isinstance(syntax, tree.Block)):
            self.sequence(None, [node], [syntax], scope, parent, is_bare=True)
        elif node.span.text.startswith("{"):  # The parser also makes a block of a statement and the JML before it.
            self.sequence(node, node.statements, syntax.statements, scope, parent)


def _within(scope: Scope, statement: typed.Loop | typed.ForEach | typed.Switch) -> Scope:
    target = typed.Target()
    target.statement = statement
    return scope.but(exits=(*scope.exits, Exit(target, is_loop=not isinstance(statement, typed.Switch))))


def _declared(node: typed.Stmt, syntax: tree.Stmt) -> list[Local]:
    parts = node.statements if isinstance(node, typed.Block) and isinstance(syntax, tree.Declare) else [node]
    return [each.local for each in parts if isinstance(each, typed.Declare)]


def _head(node: typed.Stmt) -> Span:
    match node:
        case typed.If(condition=root) | typed.ForEach(iterable=root) | typed.Loop(condition=typed.Root() as root):
            return root.point
        case typed.SwitchStatement(switch=switch):
            return switch.selector.span
        case typed.Labeled(body=inner) | typed.Block(statements=[inner, *_]) | typed.Try(body=inner):
            return _head(inner)
    return node.span
