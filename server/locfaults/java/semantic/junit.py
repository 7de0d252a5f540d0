"""`ProgramWithTests`: a program that sees the models of JUnit, and knows which of its code is test code.

The models lie under `jdk/org/junit`, and are their own signatures. One method there stands for many overloads:

- A type among `_PLACEHOLDERS` stands for each of its choices in turn. `Box` is the box of `Numeric`.
- The parameter `message` may be left out, and is then null.
"""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property

from locfaults.java import jdk, tree
from locfaults.java.semantic import annotated, library
from locfaults.java.semantic.program import Program, SourceFile
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import (
    BOOLEAN,
    BYTE,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SHORT,
    ClassType,
    Declaration,
    Type,
)

JUNIT_4, JUPITER, PARAMS = "org.junit", "org.junit.jupiter.api", "org.junit.jupiter.params"
_PACKAGES = (JUNIT_4, f"{JUNIT_4}.function", JUPITER, f"{JUPITER}.function")
_INTEGRAL = (BYTE, CHAR, SHORT, INT, LONG)
_PLACEHOLDERS = {"Numeric": (*_INTEGRAL, FLOAT, DOUBLE), "Exactly": (*_INTEGRAL, BOOLEAN), "Real": (FLOAT, DOUBLE)}
_ANNOTATIONS = {
    JUNIT_4: "Test Before After BeforeClass AfterClass Ignore Rule ClassRule FixMethodOrder",
    f"{JUNIT_4}.runner": "RunWith",
    JUPITER: "Test RepeatedTest TestFactory TestTemplate BeforeEach AfterEach BeforeAll AfterAll Disabled Nested "
    "TestMethodOrder TestInstance",
    f"{JUPITER}.extension": "ExtendWith RegisterExtension",
    f"{JUPITER}.io": "TempDir",
    PARAMS: "ParameterizedTest",
    f"{PARAMS}.provider": "ValueSource CsvSource EnumSource NullSource EmptySource NullAndEmptySource MethodSource "
    "FieldSource CsvFileSource ArgumentsSource",
}
"""The annotations that change what runs, by package. An import with `*` may mean them."""


class ProgramWithTests(Program):
    def file(self, unit: tree.Unit) -> SourceFile:
        if unit not in self._files:
            self._files[unit] = _File(self, unit)
        return self._files[unit]


def full_name(annotation: str, unit: tree.Unit) -> str:
    """The qualified name of an annotation, by the imports. One that is not JUnit's may stay as it is written."""
    single = (each.name for each in unit.imports if each.name.endswith(f".{annotation}") and not each.is_wildcard)
    packages = (each.name for each in unit.imports if each.is_wildcard)
    known = (f"{each}.{annotation}" for each in packages if annotation in _ANNOTATIONS.get(each, "").split())
    return annotation if "." in annotation else next(itertools.chain(single, known), annotation)


def marks(declared: ClassSymbol | MethodSymbol | FieldSymbol) -> list[str]:
    """The full names of its annotations."""
    unit = (declared if isinstance(declared, ClassSymbol) else declared.owner).file.unit
    return [full_name(each, unit) for each in annotated.names(declared)]


class _File(SourceFile):
    def find_in_package(self, package: str, name: str) -> Declaration | None:
        return _model(package, name) if package in _PACKAGES else super().find_in_package(package, name)

    def is_test_code(self, owner: Declaration) -> bool:
        assert isinstance(owner, ClassSymbol)
        return self._is_under_tests or any(map(self._has_junit_members, owner.ancestors))

    @cached_property
    def _is_under_tests(self) -> bool:
        """The nearest `src` decides, since a whole project may lie among the test resources of another."""
        folders = os.path.abspath(self.roots[0]).split(os.sep)
        return next((inner for outer, inner in [*itertools.pairwise(folders)][::-1] if outer == "src"), "") == "test"

    @staticmethod
    def _has_junit_members(owner: ClassSymbol) -> bool:
        members: list[tree.Method | tree.Class] = [*owner.declaration.methods, *owner.declaration.classes]
        written = (each[1:] for member in members for each in member.modifiers if each[0] == "@")
        return any(full_name(each, owner.file.unit).startswith(f"{JUNIT_4}.") for each in written)


@cache
def _model(package: str, name: str) -> ClassSymbol | None:
    declaration = jdk.find_model(package, name)
    return _Model(_ModelFile(package), declaration) if declaration else None


class _ModelFile(library.LibraryFile):
    def find_class(self, name: str) -> Declaration | None:
        return next(filter(None, (_model(each, name) for each in _PACKAGES)), None) or super().find_class(name)


class _Model(ClassSymbol):
    def __init__(self, file: _ModelFile, declaration: tree.Class) -> None:
        super().__init__(file, declaration)
        self._overloads: dict[str, list[MethodSymbol]] = {}

    def declared_methods(self, name: str) -> list[MethodSymbol]:
        if name not in self._overloads:
            written = super().declared_methods(name)
            self._overloads[name] = [each for method in written for each in self._expanded(method)]
        return self._overloads[name]

    def _expanded(self, method: MethodSymbol) -> Iterator[MethodSymbol]:
        if not method.is_static or "public" not in self.modifiers:
            yield method
            return
        whole = replace(method.declaration, modifiers=method.modifiers | {"public"})
        for declaration in filter(None, [whole, _without_message(whole)]):
            for aliases in _choices({each.type.name for each in declaration.parameters}):
                overload = MethodSymbol(self, declaration)
                overload.aliases = aliases
                yield overload


def _without_message(method: tree.Method) -> tree.Method | None:
    others = [each for each in method.parameters if each.name != "message"]
    if len(others) == len(method.parameters):
        return None
    at, body = method.start, method.body
    null = tree.Variable(at, at, "message", tree.TypeName(at, at, "String"), init=tree.Literal(at, at, "null", None))
    body = body and replace(body, statements=[tree.Declare(at, at, [null]), *body.statements])
    return replace(method, parameters=others, body=body)


def _choices(used: set[str]) -> Iterator[dict[str, Type]]:
    string, supplier = library.lang("String").raw, library.find("java.util.function", "Supplier")
    assert supplier
    placeholders: dict[str, tuple[Type, ...]] = {**_PLACEHOLDERS, "Message": (string, ClassType(supplier, (string,)))}
    names = [each for each in placeholders if each in used or (each == "Numeric" and "Box" in used)]
    for types in itertools.product(*(placeholders[each] for each in names)):
        aliases = dict(zip(names, types, strict=True))
        yield aliases | ({"Box": library.boxed(aliases["Numeric"])} if "Numeric" in aliases else {})
