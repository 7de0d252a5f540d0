"""`find_tests` lists the JUnit tests of a class, and a `Suite` is the one method that runs any of them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from locfaults.ir.sorts import Sort
from locfaults.java import tree
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import library, members, typed, typer
from locfaults.java.semantic.annotated import annotations_of
from locfaults.java.semantic.junit import JUNIT_4, JUPITER, PARAMS, full_name, marks
from locfaults.java.semantic.parameterized import Argument, argument_rows
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, MethodSymbol

_OLD_TEST, _PARAMETERIZED = f"{JUNIT_4}.Test", f"{PARAMS}.ParameterizedTest"
_DYNAMIC = (f"{JUPITER}.TestFactory", f"{JUPITER}.TestTemplate")
_TESTS = {_OLD_TEST, _PARAMETERIZED, f"{JUPITER}.Test", f"{JUPITER}.RepeatedTest", *_DYNAMIC}
_FOREIGN = {
    *_DYNAMIC,
    *(f"{JUNIT_4}.{each}" for each in ("Rule", "ClassRule", "FixMethodOrder", "runner.RunWith")),
    *(f"{JUPITER}.{each}" for each in ("TestMethodOrder", "extension.ExtendWith", "extension.RegisterExtension")),
    f"{JUPITER}.io.TempDir",
}
"""With one of these, more or other things happen than the test's own text says."""
_INJECTED = {"Autowired", "Inject", "Mock", "MockBean", "InjectMocks", "Spy", "Captor", "Resource", "Value"}
"""A framework fills the fields that have one of these."""


class _Version(NamedTuple):
    """The annotations of one version of JUnit."""

    before_all: str
    before_each: str
    after_each: str
    disabled: str


_OLD = _Version(*(f"{JUNIT_4}.{each}" for each in ("BeforeClass", "Before", "After", "Ignore")))
_NEW = _Version(*(f"{JUPITER}.{each}" for each in ("BeforeAll", "BeforeEach", "AfterEach", "Disabled")))


class Level(NamedTuple):
    """The class of a test, or one around it if it is `@Nested`, with what runs there before and after the test."""

    constructor: MethodSymbol
    before_all: list[MethodSymbol]
    before_each: list[MethodSymbol]
    after_each: list[MethodSymbol]


@dataclass(eq=False)
class Test:
    owner: ClassSymbol
    """The class that runs it, which may have inherited it."""
    method: MethodSymbol
    is_disabled: bool = False
    refusal: Refusal | None = None
    levels: list[Level] = field(default_factory=list)
    """The outermost first."""
    expected: ClassSymbol | None = None
    """The exception that it must throw."""
    rows: list[list[Argument]] = field(default_factory=lambda: [[]])
    """The arguments of each time that it is run."""

    @property
    def name(self) -> str:
        return self.owner.name + repr(self.method).removeprefix(self.method.owner.name)

    @property
    def cases(self) -> list[Case]:
        return [Case(self, row) for row in range(len(self.rows))]


class Case(NamedTuple):
    """One run of a test."""

    test: Test
    row: int


class Suite(MethodSymbol):
    """A static method that runs the case whose number it is given, so that all of them are runs of one task."""

    def __init__(self, owner: ClassSymbol, cases: Sequence[Case], chosen: Collection[Case] | None = None) -> None:
        at, modifiers = owner.declaration.name_start, frozenset(["static", "helper"])
        number = tree.Variable(at, at, "test", tree.TypeName(at, at, "int"))
        result = tree.TypeName(at, at, "void")
        declaration = tree.Method(at, at, "<tests>", at, modifiers, [], [number], result, [], None, [], False)
        super().__init__(owner, declaration, Implicit.TESTS)
        self.cases = cases
        self.chosen = frozenset(cases if chosen is None else chosen)
        """The cases that count as evidence, and that a fix must pass."""

    def __repr__(self) -> str:
        return f"the tests of {self.owner.name}"


def find_tests(owner: ClassSymbol, around: Sequence[ClassSymbol] = ()) -> Iterator[Test]:
    """Its own and its inherited ones, and those of its `@Nested` classes."""
    if owner.is_abstract or (owner.is_inner and not around):
        return
    classes = [*around, owner]
    for method in _methods(owner):
        if not _TESTS.isdisjoint(marks(method)) and _is_run(method):
            yield _test(classes, method)
    for inner in (each for holder in _hierarchy(owner) for each in holder.classes.values()):
        if inner.is_inner and f"{JUPITER}.Nested" in marks(inner) and inner not in classes:
            yield from find_tests(inner, classes)


def methods_under_test(test: Test) -> frozenset[MethodSymbol]:
    """The methods outside test code and the library that the test's own body calls."""
    calls = (each.method for each in typed.walk(typer.body(test.method)) if isinstance(each, typed.Call))
    return frozenset(each for each in calls if not (each.owner.is_library or each.owner.is_test_code))


def may_catch_overflow(test: Test) -> bool:
    """Whether it names a class of which a `StackOverflowError` is an instance, and so may pass on one."""
    named: list[Sort] = [test.expected] if test.expected else []
    for node in typed.walk(typer.body(test.method)):
        named += [node.named.sort] if isinstance(node, typed.ClassLiteral) else []
        named += [each.sort for each in node.types] if isinstance(node, typed.Catch) else []
    return any(map(library.lang("StackOverflowError").is_subtype, named))


def _is_run(method: MethodSymbol) -> bool:
    """JUnit 5 passes over a test that is private or static or that returns a value, and JUnit 4 rejects it."""
    written, is_factory = method.declaration.result, not set(_DYNAMIC).isdisjoint(marks(method))
    is_void = written is not None and written.name == "void"
    return (is_void or is_factory) and method.has_body and method.modifiers.isdisjoint(("private", "static"))


def _hierarchy(owner: ClassSymbol) -> list[ClassSymbol]:
    """The superclasses first."""
    return [each for each in reversed(owner.ancestors) if not (each.is_library or each.is_unknown)]


def _methods(owner: ClassSymbol) -> list[MethodSymbol]:
    """JUnit 4 goes by the annotation of an overridden method too, and JUnit 5 does not."""
    declared = [each for holder in _hierarchy(owner) for group in holder.methods.values() for each in group]
    found: dict[tuple[str, tuple[object, ...]], MethodSymbol] = {}
    for method in (each for each in declared if not each.implicit):
        signature = method.name, tuple(each.sort for each in method.parameter_types)
        earlier = found.pop(signature, None)
        is_kept = earlier and _is_junit_4(earlier) and not _is_junit_4(method)
        found[signature] = earlier if earlier and is_kept else method
    return list(found.values())


def _is_junit_4(method: MethodSymbol) -> bool:
    return any(each.rpartition(".")[0] == JUNIT_4 for each in marks(method))


def _test(classes: Sequence[ClassSymbol], method: MethodSymbol) -> Test:
    version, test = _OLD if _OLD_TEST in marks(method) else _NEW, Test(classes[-1], method)
    test.is_disabled = any(version.disabled in each for each in (marks(method), *map(marks, classes)))
    try:
        _refuse_foreign(classes, method)
        test.levels = [_level(each, version) for each in classes]
        test.expected = _expected(method)
        if _PARAMETERIZED in marks(method):
            test.rows = argument_rows(method)
        else:
            _without_parameters(method)
    except Refusal as refusal:
        test.refusal = refusal
    return test


def _refuse_foreign(classes: Sequence[ClassSymbol], method: MethodSymbol) -> None:
    holders = [each for owner in classes for each in _hierarchy(owner)]
    others = [each for holder in holders for each in _methods(holder) if _TESTS.isdisjoint(marks(each))]
    fields = [each for holder in holders for each in holder.fields.values()]
    everything: list[ClassSymbol | MethodSymbol | FieldSymbol] = [method, *holders, *others, *fields]
    for declared in everything:
        for name in marks(declared):
            simple = name.rpartition(".")[2]
            is_conditional = simple.startswith(("Enabled", "Disabled")) and simple != "Disabled"
            if name in _FOREIGN or simple in _INJECTED or is_conditional:
                raise unsupported(declared.span, f"a test with `@{simple}`")
    for owner in classes:
        if unknown := owner.unknown_ancestor:
            raise unsupported(owner.span, f"a test that inherits from `{unknown.name}`, whose source is not found,")


def _level(owner: ClassSymbol, version: _Version) -> Level:
    def marked(name: str) -> list[MethodSymbol]:
        found = [_without_parameters(each) for each in _methods(owner) if name in marks(each)]
        return [each if each.is_static else members.implementation(owner, each) for each in found]

    constructor = _without_parameters(owner.declared_methods(CONSTRUCTOR)[0])
    return Level(constructor, marked(version.before_all), marked(version.before_each), marked(version.after_each)[::-1])


def _without_parameters(method: MethodSymbol) -> MethodSymbol:
    if method.parameters:
        raise unsupported(method.parameters[0].span, "a parameter that JUnit resolves")
    return method


def _expected(method: MethodSymbol) -> ClassSymbol | None:
    own = (each for each in annotations_of(method) if full_name(each.name, method.file.unit) == _OLD_TEST)
    for written in (value for each in own for value in each.elements.get("expected", ())):
        literal = Scope(method.owner, None, is_static=True).expression(written)
        sort = literal.named.sort if isinstance(literal, typed.ClassLiteral) else None
        if not isinstance(sort, ClassSymbol) or sort.unknown_ancestor:
            raise unsupported(literal.span, f"the exception `{literal.span.quote}`")
        return sort
    return None
