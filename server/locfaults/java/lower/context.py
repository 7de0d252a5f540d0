"""Where lowering stands: which variables there are, how arithmetic behaves, and who is to blame for a failed check."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from locfaults.ir import sorts
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.builder import Builder
from locfaults.ir.core import FALSE, Assign, Check, Const, Expr, Instruction, Observe, Routine, Var
from locfaults.ir.graph import Block
from locfaults.ir.sites import FailureKind, Reason, Site, Status
from locfaults.ir.sorts import ClassSort, Field, Scalar, Sort
from locfaults.java.edits import Edits
from locfaults.java.errors import Refusal
from locfaults.java.lower.guesses import Guesses
from locfaults.java.lower.routines import Visit
from locfaults.java.semantic import library, typed
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.typed import Math
from locfaults.java.semantic.types import Type
from locfaults.options import Overflow
from locfaults.source import Span

_MAX_DEPTH = 20  # Deeper expressions go through a variable, since Python's compiler limits nesting.
_SPEC_MATH = {"spec_java_math": Math.WRAP, "spec_safe_math": Math.CHECK, "spec_bigint_math": Math.EXACT}
_UNWRITTEN = (typed.Convert, typed.Current, typed.This)
"""These share their span with another node."""


class Value(NamedTuple):
    expr: Expr
    sort: Sort
    """What the value is known to be. That is less than its node's type says, if it is erased or computed exactly."""
    may_be_null: bool = True

    def at(self, expr: Expr) -> Value:
        """The same value, found in another place."""
        return Value(expr, self.sort, self.may_be_null)


def can_be_relaxed(sort: Sort) -> bool:
    """Whether localization can try other values of this sort."""
    return isinstance(sort, Scalar) or (isinstance(sort, ClassSort) and sort.is_enum)


def declared_in(*nodes: typed.Node) -> list[Local]:
    declarations = (each for each in typed.walk(*nodes) if isinstance(each, typed.Declare | typed.Pattern))
    return [each.local for each in declarations if each.local]


class InputField(Field):
    """An input that is no field of a class: a parameter, or what a method without a body returns."""

    def __init__(self, name: str, type: Type, *, nullable: bool, owner: ClassSymbol | None = None) -> None:
        super().__init__(name, type.sort, owner)
        self.type, self.nullable = type, nullable


@dataclass
class Shared:
    """What the functions of one program agree on."""

    program: Program
    overflow: Overflow
    checks_nullness: bool = True
    keeps_messages: bool = False
    """Whether an exception's message is computed, which only a task that reads one needs."""
    runs_tests: bool = False
    """Whether the whole program is at hand, from the start of a test: a static field is then no input."""
    is_for_proof: bool = False
    """Whether quantifiers and loop specifications are kept, with those of callees, and are not expanded."""
    guesses: Guesses = field(default_factory=dict)
    hidden: dict[Hashable, Field] = field(default_factory=dict)
    visits: dict[Hashable, Visit] = field(default_factory=dict)

    def static(self, key: Hashable, name: str, sort: Sort) -> Field:
        """A static field of our own."""
        if key not in self.hidden:
            self.hidden[key] = Field(name, sort)
        return self.hidden[key]


@dataclass
class Past:
    """An earlier state that `\\old` can name. What it needs is recorded there on first use."""

    record: Callable[[Instruction], None]
    first_later: int
    """The variables from this one on need no copy."""
    mark: Var | None = None
    copies: dict[Var, Var] = field(default_factory=dict)


class Exit(NamedTuple):
    """A statement that `break`, `continue` or `yield` can leave."""

    statement: typed.Node
    end: Block
    next: Block | None = None
    """Where `continue` goes."""
    deliver: Callable[[Value, Span], None] | None = None
    """Takes the value of a `yield`."""


class Cleanup(NamedTuple):
    """What a jump must run on its way out, such as a `finally` block."""

    emit: Callable[[], None]
    handler: Block | None


class LoopFrame(NamedTuple):
    """A `loop_writes` that is in force."""

    first_own: int
    """The variables from this one on are the loop's own."""
    listed: frozenset[Local]
    span: Span


Gaps = Mapping[Span | Routine, Refusal]
"""What is known not to be understood: clauses, their conjuncts and statements by their spans, and initializers."""


class RefusedEdit(Refusal):
    """No fix may bring in what is not understood."""


class NewGap(Exception):
    """Raised so that the function is lowered again, without the part that is not understood."""

    def __init__(self, span: Span, refusal: Refusal) -> None:
        self.span, self.refusal = span, refusal


_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")
_RULES: dict[type, Callable[[Context, Any], Any]] = {}


def lowers(
    *kinds: type[_Subject],
) -> Callable[[Callable[[Context, _Subject], _Result]], Callable[[Context, _Subject], _Result]]:
    """Registers the rule for these kinds of node or routine. That of an expression returns its `Value`."""

    def register(rule: Callable[[Context, _Subject], _Result]) -> Callable[[Context, _Subject], _Result]:
        _RULES.update(dict.fromkeys(kinds, rule))
        return rule

    return register


class Context:
    method: MethodSymbol | None = None
    this: Expr | None = None
    math = Math.WRAP
    clause: Site | None = None
    """Inside JML: where the run ends if what is being evaluated is ill-defined."""
    asserted: typed.Expr | None = None
    """The clause being evaluated, if the run fails where it is false."""
    point: Span | None = None
    is_checked = False
    """In the body of the method under check, whose loop specifications and JML assertions count."""
    is_observed = False
    """Whether the value of each part of an expression goes in the trace."""
    is_printed = False
    """In a `toString` whose result is only printed."""
    result: Value | None = None
    """JML's `\\result`."""
    count: Var | None = None
    """JML's `\\count`."""
    current: Value | None = None
    """What a `typed.Current` reads."""
    exits: tuple[Exit | Cleanup, ...] = ()
    """What lies around this statement, the outermost first."""
    inlined: tuple[FieldSymbol, ...] = ()
    """The constants whose initializers are being read."""
    loop_frames: tuple[LoopFrame, ...] = ()
    exports: dict[str, Field] | None = None
    """The locals that the postcondition names, each with the static field that keeps its last value."""
    never_null: frozenset[Local] = frozenset()
    is_strict = False
    """Whether what is not understood costs the whole function, and not just its own runs or its own clause."""

    def __init__(self, shared: Shared, edits: Edits, gaps: Gaps, owner: ClassSymbol, span: Span) -> None:
        self.shared, self.edits, self.gaps, self.owner = shared, edits, gaps, owner
        self.lost: set[Local] = set()
        """The variables that were declared in what has been passed over."""
        self.moved: set[Local] = set()
        """The locals that an edit declares. Each has one variable, in whichever place its declaration runs."""
        self.checked_class = owner
        """The class of the function being built, even while an inherited clause is read."""
        self.code = Builder(span)
        self.variables: dict[Local, Var] = {}
        self.pasts: dict[typed.Moment | None, Past] = {}
        """`None` is the method's entry."""

    def but(self, **changes: Any) -> Context:
        """A copy with some attributes changed. It emits into the same function."""
        changed = object.__new__(Context)
        changed.__dict__ = {**self.__dict__, **changes}
        return changed

    def at(self, point: Span) -> Context:
        """The context for a statement or a condition. Only the user's Java code can be blamed."""
        return self.but(point=None if self.clause or self.owner.is_library or self.owner.is_test_code else point)

    def in_clause(self, span: Span, *, is_assumed: bool = False) -> Context:
        """For JML. With `is_assumed`, a run in which it is ill-defined is left out, and does not fail."""
        mode = (self.method or self.owner).modifier(*_SPEC_MATH)
        site = Site(Reason.ILL_DEFINED, span, is_assumed, is_in_library=self.owner.is_library)
        return self.but(clause=site, point=None, math=_SPEC_MATH[mode] if mode else Math.EXACT, asserted=None)

    def inside(self, owner: ClassSymbol, method: MethodSymbol | None = None) -> Context:
        """For text that is written in another class or method."""
        return self.but(owner=owner, method=method)

    def lower(self, subject: object) -> Any:
        """Apply the rule for a statement, a routine, or a question that code asks of the contracts."""
        if self.clause or self.is_strict or not isinstance(subject, typed.Stmt):
            return _RULES[type(subject)](self, subject)
        if refusal := self.gaps.get(subject.span):
            return self.give_up(refusal, subject)
        try:
            return _RULES[type(subject)](self, subject)
        except Refusal as error:
            raise self.new_gap(subject.span, error) from None

    def new_gap(self, span: Span, refusal: Refusal) -> Exception:
        """The exception to raise: a `NewGap` if the part can be left out, else the refusal, as for wrong Java."""
        is_tolerated = refusal.code in ("unsupported", "jml-error", "jml-syntax") and not (
            self.is_strict or isinstance(refusal, RefusedEdit)
        )
        return NewGap(span, refusal) if is_tolerated and span not in self.gaps else refusal

    def give_up(self, refusal: Refusal, *nodes: typed.Node) -> None:
        """Cut short the runs that get to these nodes. The dead code after them may name what they declare."""
        for local in declared_in(*nodes):
            self.declare(local)
        is_ours = bool(refusal.span.source.text)
        subject = refusal.span.quote if is_ours else f"{self.owner.name}.{self.method.name if self.method else ''}"
        if is_ours:
            self.code.uses.gaps[refusal.span] = refusal
        self.limit(FALSE, refusal.span, Bound(BoundKind.NOT_ANALYZED, subject=subject.rstrip(".")))
        self.code.close(None)

    def value(self, node: typed.Expr) -> Value:
        try:
            may_lack_value = self.gaps and isinstance(node, typed.FieldRef)
            value: Value = self._checked_read(node) if may_lack_value else _RULES[type(node)](self, node)
        except Refusal as refusal:
            if refusal.is_error or self.clause or self.is_strict or isinstance(refusal, RefusedEdit):
                raise
            # What was evaluated before stands. A rule that can refuse does so before it branches.
            self.give_up(refusal, node)
            return Value(self.code.variable(node.type.sort), node.type.sort)
        if value.expr.depth > _MAX_DEPTH:
            value = self.hold(value)
        if self.is_observed and value.sort is not sorts.VOID and not isinstance(node, _UNWRITTEN):
            self.code.emit(Observe(node.span, value.expr, node.type.sort))
        return value

    def _checked_read(self, node: typed.Expr) -> Value:
        """A field has no value if its initializer is not understood."""
        known, needed = self.code.uses.initializers, dict[Routine, None]()
        self.code.uses.initializers = needed
        try:
            value: Value = _RULES[type(node)](self, node)
        finally:
            self.code.uses.initializers = known | {each: None for each in needed if each not in self.gaps}
        if refusal := next(filter(None, map(self.gaps.get, needed)), None):
            raise refusal
        return value

    def declare(self, local: Local) -> Var:
        if local not in self.moved or local not in self.variables:
            self.variables[local] = self.code.variable(local.type.sort)
        return self.variables[local]

    def hold(self, value: Value) -> Value:
        """The value as it is now, safe from later assignments."""
        if isinstance(value.expr, Const) or value.expr is self.this:
            return value
        return value.at(self.code.keep(value.expr, value.sort))

    def soft(self, value: Value, label: str = "") -> Value:
        """The value as something that the current statement may have got wrong: a soft constraint of localization."""
        if self.point is None:
            return value
        variable = self.code.variable(value.sort)
        self.code.emit(Assign(variable, value.expr, self.point, label))
        return value.at(variable)

    def site(self, reason: Reason, span: Span, *names: str, exception: str = "") -> Site:
        """Where an operation can fail. Inside a clause, that makes the clause ill-defined instead."""
        site = Site(reason, span, names=names, is_in_library=self.owner.is_library)
        if clause := self.clause:
            site.kind, site.is_assumed = FailureKind.UNDEFINED_CONTRACT, clause.is_assumed
            site.span, site.operation = clause.span, span
        else:
            site.exception, site.point = library.lang(exception) if exception else None, self.point
        return site

    def check(self, condition: Expr, site: Site, *values: Expr) -> None:
        if isinstance(condition, Const) and condition.value:
            return
        if site.exception:
            self.code.uses.thrown[site.exception] = None
        if watched := self.unless_silenced(site):
            self.code.emit(Check(condition, watched, values))

    def unless_silenced(self, site: Site) -> Site | None:
        """A silenced site cuts its run short. A silenced nullness or frame check gives `None`: the run just goes on."""
        if site.status is not Status.FAIL or site.is_in_library or site.kind not in self.silenced_at(site.span):
            return site
        if site.kind not in (FailureKind.NULLNESS, FailureKind.FRAME):
            return site.silenced_as(site.span)
        self.leave_out(BoundKind.SILENCED, site.kind)
        return None

    def silenced_at(self, span: Span) -> frozenset[FailureKind]:
        kinds = frozenset[FailureKind]() if self.shared.checks_nullness else frozenset([FailureKind.NULLNESS])
        start = span._replace(end=span.start)
        return kinds.union(*(each for line, each in self.owner.file.unit.silenced if line.holds(start)))

    def assume(self, condition: Expr, span: Span) -> None:
        self.check(condition, Site.assumption(span))

    def limit(self, condition: Expr, span: Span, bound: Bound) -> None:
        """Cut short the runs in which the condition is false."""
        self.check(condition, Site(Reason.BOUND, span, bound=bound, is_in_library=self.owner.is_library))

    def leave_out(self, kind: BoundKind, subject: str | None = None, limit: int | None = None) -> None:
        """Record a bound that holds for every run."""
        self.code.uses.bounds[Bound(kind, limit, subject)] = None

    def dead_end(self, span: Span) -> None:
        """The compiler rules out that a run gets here. Only a forced branch does."""
        self.assume(FALSE, span)
        self.code.close(None)
