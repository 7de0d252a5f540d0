"""`Scope`: where an expression or a statement stands, and so what its names mean. A scope is never changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from locfaults.java import tree
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.semantic import typed, typenames
from locfaults.java.semantic.conversions import Poly, alone, convert
from locfaults.java.semantic.symbols import ClassSymbol, Local, MethodSymbol, declare_local
from locfaults.java.semantic.typed import Expr, Invalid, Moment, Role, Root, Target, Visible
from locfaults.java.semantic.types import BOOLEAN, UNKNOWN, VOID, ClassType, Type
from locfaults.source import Source, Span

Rule = Callable[["Scope", tree.Expr], Expr]

_Node = TypeVar("_Node", bound=tree.Node)
_Result = TypeVar("_Result")
_RULES: dict[type, Callable[[Scope, Any], Any]] = {}


def types(*kinds: type[_Node]) -> Callable[[Callable[[Scope, _Node], _Result]], Callable[[Scope, _Node], _Result]]:
    """Registers the rule for these kinds of syntax.

    An expression's rule returns an `Expr` or a `Poly`. A statement's returns the typed statement and the next scope.
    """

    def register(rule: Callable[[Scope, _Node], _Result]) -> Callable[[Scope, _Node], _Result]:
        _RULES.update(dict.fromkeys(kinds, rule))
        return rule

    return register


def finds_captures(rule: Callable[[Scope, ClassSymbol], list[Local]]) -> Callable[[Scope, ClassSymbol], list[Local]]:
    """Registers what `Scope.captured_by` asks, which needs the typed code of a whole class."""
    _RULES[tree.Class] = rule
    return rule


class Exit(NamedTuple):
    """A statement that a jump can leave."""

    target: Target
    label: str | None = None
    is_loop: bool = False
    results: list[Pending] | None = None
    """Set on a switch expression, whose `yield` statements add to it."""


class Pending(NamedTuple):
    """The value of a `yield`, or of a `return` in a lambda, until the type that it must have is known."""

    scope: Scope
    root: Root
    value: Expr | Poly


class Scope:
    visible: Visible | None = None
    is_jml = False
    exits: tuple[Exit, ...] = ()
    returns: Type | list[Pending] = VOID
    """What a `return` must give. In a lambda, the list that it adds to."""
    lambda_depth = 0
    rebound: Mapping[str, Local] = {}
    """In an edited expression, the variables that its patterns declared before."""
    # What JML may name here
    result: Type | None = None
    exception: Local | None = None
    has_old = False
    is_old = False
    moments: Mapping[str, Moment] = {}
    loop: Moment | None = None
    final_values: Callable[[str], Type | None] | None = None
    _allows_null = False
    is_frame = False

    def __init__(self, owner: ClassSymbol, method: MethodSymbol | None, *, is_static: bool) -> None:
        self.owner, self.method, self.is_static = owner, method, is_static
        self.file = owner.file
        self.source: Source = owner.file.unit.source
        self._outside: typenames.Namespace = method or owner
        self._patterns: list[Local] = []
        self._bindings: dict[tuple[Expr, bool], list[Local]] = {}

    def but(self, **changes: Any) -> Scope:
        changed = object.__new__(Scope)
        changed.__dict__ = {**self.__dict__, **changes}
        return changed

    def declaring(self, symbols: Iterable[Local | ClassSymbol]) -> Scope:
        visible = self.visible
        for each in symbols:
            visible = Visible(each, visible)
        return self if visible is self.visible else self.but(visible=visible)

    def declared_since(self, earlier: Scope) -> list[Local | ClassSymbol]:
        """What this scope adds to the one that it was made from, in the order of the text."""
        before = set(symbols_of(earlier.visible))
        return [each for each in symbols_of(self.visible) if each not in before][::-1]

    # Names

    @property
    def is_nullable_by_default(self) -> bool:
        return self._allows_null or self._outside.is_nullable_by_default

    def find_local(self, name: str) -> Local | None:
        visible = self.visible
        while visible:
            symbol, visible = visible
            if symbol.name == name and isinstance(symbol, Local) and (self.is_jml or not symbol.is_ghost):
                return symbol
        return None

    def find_type(self, name: str) -> Type | None:
        for symbol in symbols_of(self.visible):
            if isinstance(symbol, ClassSymbol) and symbol.declaration.name == name:
                return ClassType(symbol, symbol.enclosing_class.variables if symbol.enclosing_class else ())
        return self._outside.find_type(name)

    def captured_by(self, inner: ClassSymbol) -> list[Local]:
        found: list[Local] = _RULES[tree.Class](self, inner)
        return found

    def resolve(self, written: tree.TypeName) -> Type:
        return typenames.resolve(written, self)

    def local(self, variable: tree.Variable, type: Type | None = None) -> Local:
        where = self.but(_allows_null=True) if self.owner.is_for_key and not self.is_jml else self
        local = declare_local(variable, where, self.span(variable), type)
        local.is_ghost |= self.is_jml
        return local

    def pattern_local(self, variable: tree.Variable, type: Type) -> Local:
        earlier = self.rebound.get(variable.name)
        self._patterns.append(earlier if earlier and earlier.type == type else self.local(variable, type))
        return self._patterns[-1]

    def where(self, condition: Expr, outcome: bool) -> Scope:
        """With the pattern variables that are in scope where a condition had this outcome."""
        return self.declaring(self._bound_by(condition, outcome)) if self._patterns else self

    def _bound_by(self, condition: Expr, outcome: bool) -> list[Local]:
        """The pattern variables that have values where a condition had this outcome (JLS 6.3.1)."""
        if (condition, outcome) not in self._bindings:
            match condition:
                case typed.InstanceOf() if outcome:
                    found = pattern_locals(condition.pattern)
                case typed.Unary(operator="!"):
                    found = self._bound_by(condition.operand, not outcome)
                case typed.Logical() if condition.operator == ("&&" if outcome else "||"):
                    found = self._bound_by(condition.left, outcome) + self._bound_by(condition.right, outcome)
                case _:
                    found = []
            self._bindings[condition, outcome] = found
        return self._bindings[condition, outcome]

    # Typing

    def poly(self, node: tree.Expr) -> Expr | Poly:
        """An expression whose type may yet depend on where its value goes."""
        found: Expr | Poly = _RULES[type(node)](self, node)
        return found

    def expression(self, node: tree.Expr) -> Expr:
        """An expression without a target type."""
        return alone(self.poly(node))

    def expect(self, node: tree.Expr, type: Type) -> Expr:
        """An expression whose value is assigned to a variable of this type."""
        return convert(self.poly(node), type, is_jml=self.is_jml)

    def truth(self, node: tree.Expr) -> Expr:
        return self.expect(node, BOOLEAN)

    def statement(self, node: tree.Stmt) -> tuple[typed.Stmt, Scope]:
        found: tuple[typed.Stmt, Scope] = _RULES[type(node)](self, node)
        return found

    def root(self, node: tree.Expr, role: Role, point: Span, rule: Rule, value: Expr | None = None) -> Root:
        """A whole expression, typed by the rule unless its `value` is given."""
        around = typed.Surroundings(self.owner, self.method, self.visible, self.is_static, self.is_jml)

        def retype(other: tree.Expr, source: Source) -> Expr:
            declared = (each.local for each in typed.walk(root) if isinstance(each, typed.Pattern) and each.local)
            scope = self.but(source=source, rebound={each.name: each for each in declared}, _bindings={})
            found = rule(scope, other)
            if any(scope._bound_by(found, each) != scope._bound_by(root.value, each) for each in (False, True)):
                return scope.error(other, "the code after this needs the variables of its patterns", found)
            return found

        root: Root = Root(self.span(node), value or rule(self, node), role, point, node, around, retype)
        return root

    def pending(self, node: tree.Expr, point: Span) -> Pending:
        unfinished = Invalid(self.span(node), UNKNOWN, None, [])
        return Pending(self, self.root(node, Role.VALUE, point, Scope.expression, unfinished), self.poly(node))

    # Places and errors

    def span(self, node: tree.Node) -> Span:
        foreign = self.file.unit.foreign
        return Span(foreign.get(node, self.source) if foreign else self.source, node.start, node.end)

    def error(self, node: tree.Node, message: str, *parts: Expr) -> Invalid:
        """No message is given about a part that has one already."""
        span, code = self.span(node), "jml-error" if self.is_jml else "java-error"
        is_consequence = any(each.type is UNKNOWN for each in parts)
        return Invalid(span, UNKNOWN, None if is_consequence else Refusal(span, code, message), list(parts))

    def unsupported(self, node: tree.Node, what: str, *parts: Expr) -> Invalid:
        span = self.span(node)
        is_consequence = any(each.type is UNKNOWN for each in parts)
        return Invalid(span, UNKNOWN, None if is_consequence else unsupported(span, what), list(parts))


def finish_pending(pending: Pending, value: Expr, type: Type) -> None:
    scope, root, _ = pending
    root.value = value
    root.retype = scope.root(root.syntax, root.role, root.point, lambda s, n: s.expect(n, type), value).retype


def symbols_of(visible: Visible | None) -> Iterator[Local | ClassSymbol]:
    while visible:
        symbol, visible = visible
        yield symbol


def pattern_locals(pattern: Expr) -> list[Local]:
    return [each.local for each in typed.walk(pattern) if isinstance(each, typed.Pattern) and each.local]
