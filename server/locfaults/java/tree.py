"""The syntax tree of Java and JML. Every node knows the offsets `start..end` of its text."""

from __future__ import annotations

from dataclasses import field
from typing import Literal as OneOf

from locfaults.ir.sites import FailureKind
from locfaults.records import record
from locfaults.source import Source, Span


@record(eq=False, repr=False)
class Node:
    start: int
    end: int


@record(eq=False, repr=False)
class Note(Node):
    """Something to tell the user about the text."""

    severity: OneOf["error", "warning", "hint"]
    code: str
    message: str
    hides_contract: bool = False
    """Whether a clause stands here that nothing checks."""


@record(eq=False, repr=False)
class TypeName(Node):
    """`int`, `void`, `var`, `\\bigint`, a dotted class name, or a wildcard: `?`, `? extends` or `? super`."""

    name: str
    dimensions: int = 0
    arguments: tuple[TypeName, ...] = ()
    """Those after the last name, or the bound of a wildcard."""
    modifiers: tuple[frozenset[str], ...] = ()
    """Those written inside the type: before the element type, then before each pair of brackets. Often empty."""
    is_diamond: bool = False
    qualifier: TypeName | None = None
    """The `Outer<T>` of `Outer<T>.Inner`, where that has arguments."""


@record(eq=False, repr=False)
class TypeParameter(Node):
    name: str
    bounds: list[TypeName]


# Expressions


@record(eq=False, repr=False)
class Expr(Node):
    pass


@record(eq=False, repr=False)
class Literal(Expr):
    """A `char` is its code, and `0xFFFFFFFF` is -1. `2147483648` stays as it is, for the `-` before it."""

    kind: OneOf["int", "long", "char", "boolean", "string", "null", "float", "double"]
    value: int | float | str | None


@record(eq=False, repr=False)
class Name(Expr):
    """An identifier, or a JML word with its backslash, such as `\\result` or `\\nothing`."""

    name: str


@record(eq=False, repr=False)
class This(Expr):
    """`this`, `super`, `Outer.this` or `Interface.super`."""

    is_super: bool = False
    qualifier: str | None = None


@record(eq=False, repr=False)
class Paren(Expr):
    inner: Expr


@record(eq=False, repr=False)
class Select(Expr):
    """`target.name`. In a JML frame, the name may be `*`."""

    target: Expr
    name: str


@record(eq=False, repr=False)
class Index(Expr):
    array: Expr
    index: Expr


@record(eq=False, repr=False)
class Slice(Expr):
    """`a[*]`, `a[i..j]` or `a[i..]` in a JML frame."""

    array: Expr
    low: Expr | None
    high: Expr | None


@record(eq=False, repr=False)
class Call(Expr):
    """A method call; also `this(...)` and `super(...)`, and JML functions such as `\\old(...)`, by those names."""

    target: Expr | None
    name: str
    arguments: list[Expr]
    name_start: int
    type_arguments: tuple[TypeName, ...] = ()


@record(eq=False, repr=False)
class New(Expr):
    type: TypeName
    arguments: list[Expr]
    outer: Expr | None = None
    body: Class | None = None
    """The body of an anonymous class."""


@record(eq=False, repr=False)
class Lambda(Expr):
    parameters: list[Variable]
    """One that is written without a type has the type `var`."""
    body: Expr | Block


@record(eq=False, repr=False)
class MethodReference(Expr):
    """`target::name`, where the name may be `new`."""

    target: Expr | TypeName
    name: str
    type_arguments: tuple[TypeName, ...]


@record(eq=False, repr=False)
class ClassLiteral(Expr):
    type: TypeName


@record(eq=False, repr=False)
class ArrayInit(Expr):
    items: list[Expr]


@record(eq=False, repr=False)
class NewArray(Expr):
    type: TypeName
    """The type of the whole array."""
    sizes: list[Expr]
    init: ArrayInit | None


@record(eq=False, repr=False)
class Unary(Expr):
    """`-`, `+`, `!` or `~`."""

    operator: str
    operand: Expr


@record(eq=False, repr=False)
class Increment(Expr):
    """`++` or `--`."""

    operator: str
    operator_start: int
    target: Expr
    prefix: bool


@record(eq=False, repr=False)
class Binary(Expr):
    """Java's operators and `==>`, `<==`, `<==>`, `<=!=>`, `<:`. JML's `a < b < c` is the tree of `(a < b) < c`."""

    operator: str
    operator_start: int
    left: Expr
    right: Expr


@record(eq=False, repr=False)
class Assign(Expr):
    """`=`, `+=` and their kin."""

    operator: str
    operator_start: int
    target: Expr
    value: Expr


@record(eq=False, repr=False)
class Conditional(Expr):
    condition: Expr
    then: Expr
    otherwise: Expr


@record(eq=False, repr=False)
class Cast(Expr):
    type: TypeName
    operand: Expr
    others: tuple[TypeName, ...] = ()
    """The `B` of `(A & B) x`."""


@record(eq=False, repr=False)
class Pattern(Expr):
    """`T name`, `T(components)`, or after `instanceof` a type alone."""

    type: TypeName
    variable: Variable | None = None
    components: list[Pattern] | None = None


@record(eq=False, repr=False)
class InstanceOf(Expr):
    operand: Expr
    pattern: Pattern


@record(eq=False, repr=False)
class Switch(Expr):
    """A switch expression, or the whole of a switch statement."""

    selector: Expr
    arms: list[Arm]


@record(eq=False, repr=False)
class Quantifier(Expr):
    """`\\forall`, `\\exists`, `\\sum`, `\\product`, `\\num_of`, `\\min`, `\\max` and `\\choose`; also `\\let`."""

    operator: str
    variables: list[Variable]
    range: Expr | None
    body: Expr
    end_value: Expr | None = None
    """KeY's `\\bsum`, `\\bprod` and `\\seq_def` count up to just before this, and have the first value in `range`."""


@record(eq=False, repr=False)
class TypeLiteral(Expr):
    """JML's `\\type(T)`."""

    type: TypeName


@record(eq=False, repr=False)
class Opaque(Expr):
    """Well-formed syntax that has no meaning here: `what` is "an informal description", for example."""

    what: str


@record(eq=False, repr=False)
class Malformed(Expr):
    """Stands for the whole of a clause that has a syntax error."""

    note: Note


# Contracts


@record(eq=False, repr=False)
class Clause(Node):
    """A JML clause or statement, from its keyword to the end of its last expression.

    `keyword` has no synonyms and no `_redundantly`. In a method's contract it is `requires`, `ensures`, `old`,
    `forall`, `assignable`, `accessible`, `signals`, `signals_only`, `diverges` or `measured_by`; on a loop
    `loop_invariant`, `decreases`, `loop_writes` or `assignable`; in a class `invariant`, `initially`, `constraint`,
    `represents` or `axiom`; as a statement `assert`, `check`, `assume` or `unreachable`. Any other clause keeps its
    own keyword and has no parts.
    """

    keyword: str
    expressions: list[Expr] = field(default_factory=list)
    """The predicate or the measure; the locations of a frame; the field and the value of `represents`."""
    variables: list[Variable] = field(default_factory=list)
    """What `old` or `forall` declares; the exception of `signals`, whose name may be empty."""
    types: list[TypeName] = field(default_factory=list)
    """The exceptions of `signals_only`."""
    modifiers: frozenset[str] = frozenset()
    methods: list[MethodName] | None = None
    """Those after the `for` of a `constraint`."""
    is_negated: bool = False
    """With `for !`, the constraint is about all other methods."""


@record(eq=False, repr=False)
class MethodName(Node):
    name: str
    types: list[TypeName] | None
    """`None` where it is written without parentheses, and means every overload."""


@record(eq=False, repr=False)
class SpecCase(Node):
    """One case of a contract. Nested cases are multiplied out, and then share the `Clause` objects around them."""

    behavior: OneOf["normal", "exceptional"] | None
    heading: Node | None
    """The word `normal_behavior` or its kin."""
    modifiers: frozenset[str]
    clauses: list[Clause]


# Statements


@record(eq=False, repr=False)
class Stmt(Node):
    pass


@record(eq=False, repr=False)
class Variable(Node):
    """One declared name, from the name to the end of its initializer. `type` includes brackets after the name."""

    name: str
    type: TypeName
    modifiers: frozenset[str] = frozenset()
    """Java's and JML's, `varargs`, and each annotation by the name that it is written with, such as `@Nullable`."""
    init: Expr | None = None


@record(eq=False, repr=False)
class Declare(Stmt):
    """Local variables, ghost ones too."""

    variables: list[Variable]


@record(eq=False, repr=False)
class Evaluate(Stmt):
    """An expression statement, or JML's `set`."""

    expression: Expr
    ghost: bool = False


@record(eq=False, repr=False)
class Block(Stmt):
    """Also the empty statement."""

    statements: list[Stmt]


@record(eq=False, repr=False)
class If(Stmt):
    condition: Expr
    then: Stmt
    otherwise: Stmt | None


@record(eq=False, repr=False)
class Loop(Stmt):
    """`while`, `for` and, with `test_first` off, `do`. Its text starts at that keyword."""

    init: list[Stmt]
    condition: Expr | None
    update: list[Stmt]
    body: Stmt
    test_first: bool
    spec: list[Clause]


@record(eq=False, repr=False)
class ForEach(Stmt):
    variable: Variable
    iterable: Expr
    body: Stmt
    spec: list[Clause]


@record(eq=False, repr=False)
class Arm(Node):
    """One `case` or `default`. In a switch expression, `-> value;` is a body of one `yield`."""

    labels: list[Expr]
    is_default: bool
    is_arrow: bool
    body: list[Stmt]
    guard: Expr | None = None
    """What follows `when`."""


@record(eq=False, repr=False)
class SwitchStatement(Stmt):
    switch: Switch


@record(eq=False, repr=False)
class Labeled(Stmt):
    label: str
    body: Stmt


@record(eq=False, repr=False)
class Jump(Stmt):
    keyword: OneOf["break", "continue"]
    label: str | None


@record(eq=False, repr=False)
class Leave(Stmt):
    keyword: OneOf["return", "throw", "yield"]
    value: Expr | None


@record(eq=False, repr=False)
class Catch(Node):
    types: list[TypeName]
    name: str
    body: Block


@record(eq=False, repr=False)
class Try(Stmt):
    body: Block
    catches: list[Catch]
    final: Block | None
    resources: list[Variable | Expr]


@record(eq=False, repr=False)
class Synchronized(Stmt):
    lock: Expr
    body: Block


@record(eq=False, repr=False)
class SpecStatement(Stmt):
    """A JML statement other than `set` and `ghost`, or Java's own `assert`."""

    clause: Clause
    is_java: bool = False
    detail: Expr | None = None
    """What follows the `:` of Java's `assert`."""


@record(eq=False, repr=False)
class LocalClass(Stmt):
    declaration: Class


# Declarations


@record(eq=False, repr=False)
class Method(Node):
    """A method, a model method or a constructor. Its text starts with its contract."""

    name: str
    name_start: int
    modifiers: frozenset[str]
    type_parameters: list[TypeParameter]
    parameters: list[Variable]
    result: TypeName | None
    """`None` for a constructor."""
    throws: list[TypeName]
    body: Block | None
    cases: list[SpecCase]
    has_jml: bool
    """Whether it has a contract, a JML statement, a loop specification, a ghost local or JML that is malformed."""
    is_compact: bool = False
    """A record's constructor that is written without parameters."""
    error: Note | None = None
    """The first syntax error in its header or its body. The body is then empty."""
    contract_error: Note | None = None
    """The first syntax error in its contract."""


@record(eq=False, repr=False)
class Initializer(Node):
    is_static: bool
    body: Block


@record(eq=False, repr=False)
class EnumConstant(Node):
    name: str
    arguments: list[Expr]
    body: Class | None


@record(eq=False, repr=False)
class Class(Node):
    kind: OneOf["class", "interface", "enum", "record"]
    """An annotation type is an interface with the modifier `annotation`."""
    name: str
    """Empty for an anonymous class."""
    name_start: int
    modifiers: frozenset[str]
    type_parameters: list[TypeParameter]
    superclass: TypeName | None
    interfaces: list[TypeName]
    permits: list[TypeName]
    components: list[Variable]
    constants: list[EnumConstant]
    fields: list[Variable]
    """Ghost and model fields too."""
    initializers: list[Initializer]
    methods: list[Method]
    classes: list[Class]
    clauses: list[Clause]
    data_groups: dict[str, list[str]]
    """For a field, the names in its `in` clauses."""
    maps: list[tuple[Expr, list[str]]]
    """Each `maps` clause: the location, and the names after `\\into`."""
    error: Note | None = None
    """The first malformed JML that belongs to the class and to none of its methods, such as an invariant."""


def empty_class(start: int) -> Class:
    return Class(start, start, "class", "", start, frozenset(), [], None, [], [], [], [], [], [], [], [], [], {}, [])


@record(eq=False, repr=False)
class Import(Node):
    name: str
    is_static: bool
    is_wildcard: bool


@record(eq=False, repr=False)
class Unit:
    """One file, as far as it could be read."""

    source: Source
    package: str
    imports: list[Import]
    classes: list[Class]
    notes: list[Note]
    """Every error, warning and hint, including the errors that a method or a class also holds."""
    foreign: dict[Node, Source] = field(default_factory=dict)
    """The nodes that were read from a `.jml` file, each with that file."""

    silenced: list[tuple[Span, frozenset[FailureKind]]] = field(default_factory=list)
    """Each line with a `nowarn`, an `allow` or an `ignore`, and what is not to be reported there."""
    refines: bool = False
    """Whether it has a `refines` clause, and so adds to the JML of its `.jml` file."""
    is_for_key: bool = False
    """Whether its JML has words that only KeY knows."""

    def at(self, node: Node) -> Span:
        return Span(self.foreign.get(node, self.source), node.start, node.end)
