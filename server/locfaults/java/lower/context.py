"""Where lowering stands: what is in scope, how arithmetic behaves, and who is to blame for a failed check."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from locfaults.ir.builder import Builder
from locfaults.ir.core import FALSE, Action, Assign, Check, Const, Expr, Mark, Observe, Routine, Site, Var
from locfaults.ir.graph import Block
from locfaults.ir.types import BIGINT, HIDDEN, Field, OpaqueType, Type
from locfaults.java import generics, tree
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower.edits import Edit, Hole
from locfaults.java.program import Program
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.options import Overflow
from locfaults.source import Source, Span

Math = Literal["check", "wrap", "assume", "exact"]
_MAX_DEPTH = 20  # Deeper expressions go through a variable, since Python's compiler limits nesting.


@dataclass(slots=True)
class Value:
    expr: Expr
    type: Type
    is_constant: bool = False
    """A constant expression, in Java's sense."""
    is_wide: bool = False
    """Computed without bounds, so it may lie outside its type."""
    may_be_null: bool = True
    cells_may_be_null: bool = True
    """Whether JML lets this array hold null."""
    arguments: tuple[generics.Applied, ...] = ()

    @property
    def applied(self) -> generics.Applied:
        return generics.Applied(self.type, self.arguments)

    @property
    def storage(self) -> Type:
        return BIGINT if self.is_wide else self.type

    def at(self, expr: Expr) -> Value:
        """The same value, found in another place."""
        return Value(
            expr, self.type, self.is_constant, self.is_wide, self.may_be_null, self.cells_may_be_null, self.arguments
        )


@dataclass(slots=True)
class Local:
    var: Var
    type: Type
    nullable: bool = True
    is_final: bool = False
    is_constant: bool = False
    is_ghost: bool = False
    arguments: tuple[generics.Applied, ...] = ()
    is_never_null: bool = False


@dataclass
class Shared:
    """What the functions of one program agree on."""

    program: Program
    overflow: Overflow
    hidden: dict[object, Field] = field(default_factory=dict)
    initializers: dict[Field, Routine] = field(default_factory=dict)
    """For the static fields that are no inputs, what gives them their value."""
    holes: dict[tree.Expr, Hole] = field(default_factory=dict)

    def slot(self, key: object, name: str, type: Type, initializer: Routine | None = None) -> Field:
        """A static field of our own."""
        if key not in self.hidden:
            self.hidden[key] = Field(name, type)
            if initializer:
                self.initializers[self.hidden[key]] = initializer
        return self.hidden[key]


@dataclass
class Past:
    """An earlier state that `\\old` can name. What it needs is recorded at the function's start, on first use."""

    code: Builder
    locals: dict[str, Local]
    mark: Var | None = None
    copied: bool = False
    """Whether `locals` holds copies, which later assignments leave alone."""

    def recall(self) -> tuple[Var, dict[str, Local]]:
        if self.mark is None:
            self.mark = self.code.variable(HIDDEN)
            self.code.prepend(Mark(self.mark))
        if not self.copied:
            self.copied = True
            for name, local in self.locals.items():
                self.locals[name] = Local(self.code.variable(local.type), local.type, arguments=local.arguments)
                self.code.prepend(Assign(self.locals[name].var, local.var))
        return self.mark, self.locals


@dataclass
class Target:
    """A statement that `break`, `continue` or `yield` can leave."""

    end: Block
    labels: tuple[str, ...] = ()
    takes_plain_break: bool = True
    next: Block | None = None
    """Where `continue` goes."""
    deliver: Callable[[Value], None] | None = None
    """Takes the value of a `yield`."""


@dataclass
class Cleanup:
    """A `finally` block that a jump must run on its way out."""

    body: tree.Block
    context: Context
    handler: Block | None


_Node = TypeVar("_Node", bound=tree.Node)
_Result = TypeVar("_Result")
_RULES: dict[type, Callable[[Context, Any], Any]] = {}


def lowers(
    *kinds: type[_Node],
) -> Callable[[Callable[[Context, _Node], _Result]], Callable[[Context, _Node], _Result]]:
    """Registers the rule for these kinds of node. That of an expression returns its `Value`."""

    def register(rule: Callable[[Context, _Node], _Result]) -> Callable[[Context, _Node], _Result]:
        _RULES.update(dict.fromkeys(kinds, rule))
        return rule

    return register


class Context:
    method: MethodSymbol | None = None
    this: Expr | None = None
    math: Math = "wrap"
    clause: Site | None = None
    """Inside JML: where the run ends if what is being evaluated is ill-defined."""
    asserted: tree.Expr | None = None
    """The clause being evaluated, if the run fails where it is false."""
    point: Span | None = None
    call: Span | None = None
    """Inside the library: the user's call."""
    generic: Type | None = None
    """Inside the library: what `T` stands for."""
    is_checked: bool = False
    """In the body of the method under check, whose loop specifications and JML assertions count."""
    is_observed: bool = False
    """Whether the value of each part of an expression goes in the trace."""
    is_rewound: bool = False
    """Inside `\\old`."""
    result: Value | None = None
    count: Var | None = None
    """With `result`, what JML calls `\\count` and `\\result`."""
    exits: tuple[Target | Cleanup, ...] = ()
    """What lies around this statement, the outermost first."""
    folding: tuple[Field, ...] = ()
    """The constants whose initializers are being read."""
    loop_frames: tuple[tuple[int, frozenset[str], Span], ...] = ()
    """For each `loop_writes` in force: the first variable of the loop's own, the locals that it lists, and itself."""
    exports: dict[str, Field] | None = None
    """The locals that the postcondition names, each with the slot that keeps its last value."""
    hole: Hole | None = None
    """The one that a `Survey` is filling in."""

    def __init__(self, shared: Shared, edits: Mapping[tree.Node, Edit], owner: ClassSymbol, span: Span) -> None:
        self.shared, self.edits, self.owner = shared, edits, owner
        self.checked_class = owner
        """The class of the function being built, even while an inherited clause is read."""
        self.source: Source = owner.source
        self.code = Builder(span)
        self.scope: dict[str, Local] = {}
        self.pasts: dict[str, Past] = {}
        """By label. The method's entry has the empty one."""
        self.patterns: dict[tree.InstanceOf, Local] = {}

    def but(self, **changes: Any) -> Context:
        """A copy with some attributes changed. It emits into the same function, and shares the scope."""
        changed = object.__new__(Context)
        changed.__dict__ = {**self.__dict__, **changes}
        return changed

    def nested(self, **changes: Any) -> Context:
        """With a scope of its own."""
        return self.but(scope=dict(self.scope), **changes)

    def inside(self, owner: ClassSymbol, **changes: Any) -> Context:
        """For text that is written in another class, or outside any method."""
        return self.but(**{"owner": owner, "source": owner.source, "method": None, "scope": {}, **changes})

    def value(self, node: tree.Expr) -> Value:
        value: Value = _RULES[type(node)](self, node)
        if isinstance(value.type, OpaqueType):
            raise self.unsupported(node, f"the type `{value.type.name}`")
        if value.expr.depth > _MAX_DEPTH:
            value = self.hold(value)
        if self.hole:
            self.hole.types[node] = value.type
        if self.is_observed:
            self.code.emit(Observe(self.span(node), value.expr, value.type))
        return value

    def statement(self, node: tree.Stmt) -> None:
        _RULES[type(node)](self, node)

    def span(self, node: tree.Node) -> Span:
        return self.call or Span(self.owner.unit.foreign.get(node, self.source), node.start, node.end)

    def point_at(self, node: tree.Node) -> Span | None:
        """Only the user's Java code can be blamed."""
        return None if self.clause or self.owner.is_library else Span(self.source, node.start, node.end)

    def resolve(self, written: tree.TypeName) -> Type:
        if self.generic is None or written.name != "T":
            return self.owner.resolve(written, self.method)
        return self.generic.array if written.dimensions else self.generic

    def type_arguments(self, written: tree.TypeName) -> tuple[generics.Applied, ...]:
        return generics.arguments(written, self.owner, self.method, {})

    def library(self, name: str) -> ClassSymbol:
        return self.shared.program.library(name)

    def hold(self, value: Value) -> Value:
        """The value as it is now, safe from later assignments."""
        if isinstance(value.expr, Const) or value.expr is self.this:
            return value
        return value.at(self.code.keep(value.expr, value.storage))

    def soft(self, value: Value, label: str) -> Value:
        """The value as something that the current statement may have got wrong: a soft constraint of localization."""
        if self.point is None:
            return value
        variable = self.code.variable(value.storage)
        self.code.emit(Assign(variable, value.expr, self.point, label))
        return value.at(variable)

    def site(self, kind: str, node: tree.Node, template: str, exception: str = "", name: str = "") -> Site:
        """Where an operation can fail. Inside a clause, that makes the clause ill-defined instead."""
        span = self.span(node)
        if clause := self.clause:
            return Site(clause.kind, clause.span, f"{clause.template}: {template}", clause.action, name, span)
        thrown = self.library(exception) if exception else None
        return Site(kind, span, template, name=name, exception=thrown, point=self.point)

    def check(self, condition: Expr, site: Site, *values: Expr) -> None:
        if not (isinstance(condition, Const) and condition.value):
            self.code.emit(Check(condition, site, values))

    def stop(self, node: tree.Node, action: Action, kind: str) -> None:
        """No run goes on from here."""
        self.code.emit(Check(FALSE, Site(kind, self.span(node), action=action)))
        self.code.close(None)

    def error(self, node: tree.Node, message: str) -> Refusal:
        if self.call:
            return unsupported(self.call, f"`{self.call.quote}` with these types")
        return Refusal(self.span(node), "jml-error" if self.clause else "java-error", message)

    def unsupported(self, node: tree.Node, what: str) -> Refusal:
        return unsupported(self.span(node), what)
