"""The typed tree of Java and JML. Names are symbols, calls have their methods, and conversions are nodes.

Parentheses are gone. An integer that is only widened, and a reference that is only taken for its supertype, have no
`Convert`, since neither changes a value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import field, fields
from enum import Enum, auto
from functools import cache, reduce
from typing import Any, NamedTuple
from typing import Literal as OneOf

from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import ClassSymbol, Constant, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.types import Type
from locfaults.records import record
from locfaults.source import Source, Span


@record(eq=False, repr=False)
class Node:
    span: Span


@record(eq=False, repr=False)
class Expr(Node):
    type: Type
    constant: Constant | None = field(default=None, kw_only=True)
    """Set on a constant expression (JLS 15.29)."""


class Role(Enum):
    """What a whole expression is there for."""

    VALUE = auto()
    EFFECT = auto()
    CONDITION = auto()
    LOOP = auto()
    CLAUSE = auto()


class Visible(NamedTuple):
    """The locals and the local classes in scope, the latest first."""

    symbol: Local | ClassSymbol
    rest: Visible | None


class Surroundings(NamedTuple):
    owner: ClassSymbol
    method: MethodSymbol | None
    visible: Visible | None
    is_static: bool
    is_jml: bool


@record(eq=False, repr=False)
class Root(Node):
    """One whole expression of a statement, a condition or a clause. It is what a fix may rewrite."""

    value: Expr
    role: Role
    point: Span
    """The statement, condition or clause that it belongs to."""
    syntax: tree.Expr
    around: Surroundings
    retype: Callable[[tree.Expr, Source], Expr]
    """Types other text as if it stood here."""

    @property
    def is_editable(self) -> bool:
        owner = self.around.owner
        return not (owner.is_library or owner.is_test_code) and self.span.source is owner.file.unit.source


# Expressions


@record(eq=False, repr=False)
class Invalid(Expr):
    """What is wrong or not understood. Without a refusal, it only follows from an error that is reported elsewhere."""

    refusal: Refusal | None
    parts: list[Expr]


@record(eq=False, repr=False)
class UnknownCall(Invalid):
    """A call of a method that is not found. Its parts are the value before the dot, if any, and the arguments."""

    holder: Type
    name: str
    has_target: bool

    @property
    def target(self) -> Expr | None:
        return self.parts[0] if self.has_target else None

    @property
    def arguments(self) -> list[Expr]:
        return self.parts[self.has_target :]


@record(eq=False, repr=False)
class Literal(Expr):
    """Its value is its `constant`, which `null` lacks."""


@record(eq=False, repr=False)
class LocalRef(Expr):
    local: Local


@record(eq=False, repr=False)
class This(Expr):
    """The instance of a class around the text, written or implied. For `super`, the type is the supertype."""

    owner: ClassSymbol


@record(eq=False, repr=False)
class FieldRef(Expr):
    target: Expr | None
    """A static field has one only if an expression stands before the dot."""
    field: FieldSymbol


@record(eq=False, repr=False)
class Length(Expr):
    array: Expr


@record(eq=False, repr=False)
class Index(Expr):
    array: Expr
    index: Expr


@record(eq=False, repr=False)
class Call(Expr):
    """Also `this(...)` and `super(...)`. The arguments of a variable arity are gathered in an `ArrayLiteral`."""

    target: Expr | None
    method: MethodSymbol
    arguments: list[Expr]
    is_super: bool = False
    throws: tuple[Type, ...] = ()
    """What the method declares, with the type arguments of this call."""


@record(eq=False, repr=False)
class New(Expr):
    outer: Expr | None
    constructor: MethodSymbol
    arguments: list[Expr]
    anonymous: ClassSymbol | None = None
    """With one, the constructor is that of its superclass."""
    throws: tuple[Type, ...] = ()


@record(eq=False, repr=False)
class NewArray(Expr):
    sizes: list[Expr]


@record(eq=False, repr=False)
class ArrayLiteral(Expr):
    items: list[Expr]


@record(eq=False, repr=False)
class Convert(Expr):
    """Boxes, unboxes, or turns a number into one of another type."""

    operand: Expr


@record(eq=False, repr=False)
class Cast(Expr):
    operand: Expr
    forbids_null: bool = False


@record(eq=False, repr=False)
class Unary(Expr):
    operator: str
    operand: Expr


@record(eq=False, repr=False)
class Binary(Expr):
    """On two numbers or two truth values, or `==` and `!=` on two references."""

    operator: str
    left: Expr
    right: Expr


@record(eq=False, repr=False)
class Logical(Expr):
    """`&&`, `||`, `==>` or `<==`, which may skip the right operand."""

    operator: str
    left: Expr
    right: Expr


@record(eq=False, repr=False)
class Concat(Expr):
    left: Expr
    right: Expr


@record(eq=False, repr=False)
class Assign(Expr):
    target: Expr
    value: Expr


@record(eq=False, repr=False)
class Update(Expr):
    """`+=` or its kin, `++` or `--`. `value` computes the new value, and reads the old one as a `Current`."""

    target: Expr
    value: Expr
    gives_old: bool = False


@record(eq=False, repr=False)
class Current(Expr):
    """The old value of the target of an `Update`, or the element that a `ForEach` has come to."""


@record(eq=False, repr=False)
class Conditional(Expr):
    condition: Expr
    point: Span
    """The condition with its parentheses."""
    then: Expr
    otherwise: Expr


@record(eq=False, repr=False)
class Pattern(Expr):
    """It matches values of its type."""

    local: Local | None
    components: list[Pattern] | None
    is_total: bool = False
    """Whether it matches all that the component of a record can hold, and so null too."""


@record(eq=False, repr=False)
class InstanceOf(Expr):
    operand: Expr
    pattern: Pattern


@record(eq=False, repr=False)
class Switch(Expr):
    """A switch expression, or with the type `void` the whole of a switch statement."""

    selector: Root | Expr
    arms: list[Arm]


@record(eq=False, repr=False)
class Lambda(Expr):
    """Also a method reference, whose body is a call with the parameters as its arguments."""

    method: MethodSymbol | None
    """The one that it implements."""
    parameters: list[Local]
    body: Stmt
    receiver: Declare | None = None
    """What stands before `::`, which is evaluated at once."""
    is_reference: bool = False


@record(eq=False, repr=False)
class ClassLiteral(Expr):
    named: Type


# The expressions of JML


@record(eq=False, repr=False)
class Chain(Expr):
    """`a <= b < c`. The left operand of each link is the same node as the right operand of the link before."""

    links: list[Binary]


@record(eq=False, repr=False)
class Result(Expr):
    pass


@record(eq=False, repr=False)
class FinalValue(Expr):
    """The last value of a local of the body, which a postcondition may name."""

    name: str


@record(eq=False, repr=False)
class Count(Expr):
    """`\\count` of the innermost loop."""


@record(eq=False, repr=False)
class Old(Expr):
    operand: Expr
    moment: Moment | None
    """`None` for the method's entry."""


class Moment:
    """A label, or the start of a loop."""

    is_named = False
    """Whether some `\\old` or `\\count` needs it."""


class Quantity(Enum):
    FORALL = "\\forall"
    EXISTS = "\\exists"
    SUM = "\\sum"
    PRODUCT = "\\product"
    NUM_OF = "\\num_of"
    MIN = "\\min"
    MAX = "\\max"
    CHOOSE = "\\choose"
    UNION = "\\infinite_union"
    """Also joins sequences, in the order of its range."""


@record(eq=False, repr=False)
class Quantifier(Expr):
    quantity: Quantity
    variables: list[Local]
    range: Expr | None
    body: Expr


@record(eq=False, repr=False)
class Let(Expr):
    declarations: list[Declare]
    body: Expr


class Math(Enum):
    """What happens to a result that does not fit its type."""

    CHECK = auto()
    WRAP = auto()
    ASSUME = auto()
    EXACT = auto()


@record(eq=False, repr=False)
class InMath(Expr):
    math: Math
    operand: Expr


class Property(Enum):
    FRESH = "\\fresh"
    NOT_MODIFIED = "\\not_modified"
    NO_NULL_ELEMENTS = "\\nonnullelements"
    INVARIANT = "\\invariant_for"


@record(eq=False, repr=False)
class HasProperty(Expr):
    property: Property
    operands: list[Expr]


@record(eq=False, repr=False)
class TypeOf(Expr):
    operand: Expr


@record(eq=False, repr=False)
class TypeConstant(Expr):
    named: Type


@record(eq=False, repr=False)
class Slice(Expr):
    """`a[i..j]` or `a[*]` in a frame."""

    array: Expr
    low: Expr | None
    high: Expr | None


@record(eq=False, repr=False)
class AllFields(Expr):
    """`o.*` in a frame. Without a target, the static fields of the class."""

    target: Expr | None
    owner: ClassSymbol


# Clauses


@record(eq=False, repr=False)
class Predicate(Node):
    root: Root


@record(eq=False, repr=False)
class Frame(Node):
    locations: list[Expr] | None
    """`None` for `\\everything`."""
    lists_locals: bool = False


@record(eq=False, repr=False)
class Measure(Node):
    parts: list[Root]


@record(eq=False, repr=False)
class LoopSpecification(Node):
    invariants: list[Predicate]
    measures: list[Measure]
    frames: list[Frame]
    unchecked: list[Span]
    around: Surroundings
    """What a clause can name at the head of the loop."""


@record(eq=False, repr=False)
class Definitions(Node):
    """An `old` clause, or without initializers a `forall` clause."""

    declarations: list[Declare]


@record(eq=False, repr=False)
class Signals(Node):
    exception: Local
    predicate: Predicate | None


@record(eq=False, repr=False)
class SignalsOnly(Node):
    types: list[Type]


@record(eq=False, repr=False)
class Case(Node):
    """One specification case. Its span is that of its heading, if it has one."""

    method: MethodSymbol
    """The one on which it is written."""
    behavior: OneOf["normal", "exceptional"] | None
    entry: list[Predicate | Definitions]
    """The `requires`, `old` and `forall` clauses, in their order."""
    ensures: list[Predicate]
    signals: list[Signals | SignalsOnly]
    frames: list[Frame]
    reads: tuple[Frame, ...]
    """Its `accessible` clauses. Nothing checks them, so they are among the unchecked ones too."""
    unchecked: list[Span]
    measures: tuple[Measure, ...] = ()
    """Its `measured_by` clauses. Only a proof checks them, so they are among the unchecked ones too."""

    @property
    def requires(self) -> list[Predicate]:
        return [each for each in self.entry if isinstance(each, Predicate)]


# Statements


@record(eq=False, repr=False)
class Stmt(Node):
    """The span of a simple statement leaves out its semicolon."""


@record(eq=False, repr=False)
class InvalidStatement(Stmt):
    problem: Invalid


@record(eq=False, repr=False)
class Declare(Stmt):
    local: Local
    init: Root | None


@record(eq=False, repr=False)
class Evaluate(Stmt):
    root: Root


@record(eq=False, repr=False)
class Block(Stmt):
    statements: list[Stmt]


@record(eq=False, repr=False)
class If(Stmt):
    condition: Root
    then: Stmt
    otherwise: Stmt | None


@record(eq=False, repr=False)
class Loop(Stmt):
    """`while`, `for` and, with `tests_first` off, `do`."""

    init: list[Stmt]
    condition: Root | None
    update: list[Stmt]
    body: Stmt
    tests_first: bool
    specification: LoopSpecification
    start: Moment


@record(eq=False, repr=False)
class ForEach(Stmt):
    local: Local
    iterable: Root
    element: Expr
    """Converts the `Current` element to the type of the local."""
    body: Stmt
    specification: LoopSpecification
    start: Moment
    hidden: tuple[Local, Local, Local]
    """The index, the value of `iterable` and the iterator, which only a guessed invariant can name."""


@record(eq=False, repr=False)
class Arm(Node):
    labels: list[Expr]
    guard: Expr | None
    is_default: bool
    is_arrow: bool
    body: list[Stmt]


@record(eq=False, repr=False)
class SwitchStatement(Stmt):
    switch: Switch


@record(eq=False, repr=False)
class Labeled(Stmt):
    moment: Moment
    body: Stmt


class Target:
    """What a jump leaves or repeats. It is known before the statement is, and so is no node."""

    statement: Loop | ForEach | Labeled | Switch


@record(eq=False, repr=False)
class Break(Stmt):
    target: Target


@record(eq=False, repr=False)
class Continue(Stmt):
    target: Target


@record(eq=False, repr=False)
class Yield(Stmt):
    target: Target
    value: Root


@record(eq=False, repr=False)
class Return(Stmt):
    value: Root | None


@record(eq=False, repr=False)
class Throw(Stmt):
    exception: Expr


@record(eq=False, repr=False)
class Catch(Node):
    types: list[Type]
    local: Local
    body: Stmt


@record(eq=False, repr=False)
class Resource(Node):
    """One that is only named is declared again, as a local of its own."""

    declaration: Declare
    close: Expr


@record(eq=False, repr=False)
class Try(Stmt):
    resources: list[Resource]
    body: Stmt
    catches: list[Catch]
    final: Stmt | None


@record(eq=False, repr=False)
class Synchronized(Stmt):
    lock: Expr
    body: Stmt


@record(eq=False, repr=False)
class LocalClass(Stmt):
    symbol: ClassSymbol


@record(eq=False, repr=False)
class Assert(Stmt):
    """JML's `assert` and `check`, or Java's own `assert`."""

    predicate: Predicate
    is_java: bool
    detail: Expr | None = None
    """What follows the `:` of Java's. It is evaluated only once the assertion has failed."""


@record(eq=False, repr=False)
class Assume(Stmt):
    predicate: Predicate


@record(eq=False, repr=False)
class Unreachable(Stmt):
    pass


@record(eq=False, repr=False)
class Unchecked(Stmt):
    """A JML statement that is passed over."""


@record(eq=False, repr=False)
class Body(Node):
    """That of a method or a constructor."""

    first_call: Evaluate | None
    """A constructor's call of another one, written or implied."""
    statements: list[Stmt]


# Walking

_NO_NODES = ("Span", "Type", "str", "bool", "Local", "Constant", "tuple[", "tree.", "Callable", "list[Span]")


@cache
def _slots(kind: Any) -> list[str]:
    """The names of the fields of a node class that may hold nodes."""
    return [each.name for each in fields(kind) if not str(each.type).startswith(_NO_NODES)]


def children(node: Node) -> list[Node]:
    found = []
    kind: Any = type(node)
    for slot in _slots(kind):
        value = getattr(node, slot)
        if isinstance(value, Node):
            found.append(value)
        elif type(value) is list:
            found += [each for each in value if isinstance(each, Node)]
    return found


def walk(*roots: Node) -> Iterator[Node]:
    """The nodes and all below them, parents first."""
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        yield node
        if type(node) is Binary:  # With the leaves, these are most of any tree.
            pending += node.right, node.left
        elif type(node) is not LocalRef and type(node) is not Literal:
            pending += children(node)[::-1]


def refusals(*roots: Node) -> list[Refusal]:
    """Each once, in the order of the text."""
    found = {each.refusal: None for each in walk(*roots) if isinstance(each, Invalid) and each.refusal}
    return sorted(found, key=lambda each: each.span.order)


def locals_in(node: Node) -> set[Local]:
    return {each.local for each in walk(node) if isinstance(each, LocalRef)}


def has_effects(node: Expr) -> bool:
    """Whether evaluating it could change what an earlier operand has read."""
    return any(isinstance(each, Assign | Update | Call | New | Concat) for each in walk(node))


def conjuncts(node: Expr) -> list[Expr]:
    """The operands of a chain of `&&`, in order."""
    found, pending = [], [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Logical) and node.operator == "&&":
            pending += node.right, node.left
        else:
            found.append(node)
    return found


def conjunction(span: Span, parts: list[Expr]) -> Expr:
    return reduce(lambda left, right: Logical(span, left.type, "&&", left, right), parts)


def unconverted(node: Expr) -> Expr:
    while isinstance(node, Convert):
        node = node.operand
    return node
