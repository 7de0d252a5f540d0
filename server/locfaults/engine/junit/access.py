"""How the test reaches the user's types, fields and methods: by name where Java allows it, and else by reflection."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import resources

from locfaults.engine.interface import NotExportable
from locfaults.engine.junit import numbers
from locfaults.engine.junit.code import PRECEDENCE, PREFIX, Code, quoted
from locfaults.ir.types import BIGINT, BOOLEAN, NULL, VOID, ArrayType, Field, OpaqueType, Primitive, Type
from locfaults.java.lower.conversions import is_number
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol

_JDK_PACKAGES = {
    name: package
    for package, names in {
        "java.io": "IOException FileNotFoundException EOFException",
        "java.util": "Arrays Objects NoSuchElementException EmptyStackException InputMismatchException "
        "ConcurrentModificationException",
        "java.util.concurrent": "TimeoutException",
    }.items()
    for name in names.split()
}


class Access:
    """For one test, which lies in the package of the class under test."""

    def __init__(self, tested: ClassSymbol) -> None:
        self._package = tested.unit.package
        self._helpers: set[str] = set()
        # A variable would hide a package or a class of the same name.
        self._taken = {"java", "org", "_", *self._package.split("."), *tested.program.classes(tested.unit)}

    def fresh(self, wanted: str) -> str:
        """A name for a variable."""
        name, count = wanted, 1
        while name in self._taken:
            count += 1
            name = f"{wanted}{count}"
        self._taken.add(name)
        return name

    def helper(self, name: str) -> str:
        self._helpers.add(name)
        return name

    def helper_lines(self) -> list[str]:
        """The members of `Helpers.java` that were asked for, each after an empty line."""
        text = resources.files(__package__).joinpath("Helpers.java").read_text(encoding="ascii")
        sections = [each.strip().splitlines() for each in text.split("\n\n// ")[1:]]
        wanted = {name for head, *_ in sections if head.split()[0] in self._helpers for name in head.split()}
        return [line for head, *lines in sections if head.split()[0] in wanted for line in ("", *lines)]

    # Types

    def can_name(self, type: Type) -> bool:
        if isinstance(type, ArrayType):
            return self.can_name(type.element)
        if isinstance(type, ClassSymbol):
            return self._can_see(type, type.declaration.modifiers) and (not type.outer or self.can_name(type.outer))
        return not isinstance(type, OpaqueType)

    def _can_see(self, owner: ClassSymbol, modifiers: frozenset[str]) -> bool:
        is_near = owner.unit.package == self._package and "private" not in modifiers
        return owner.is_library or is_near or "public" in modifiers

    def name(self, type: Type) -> str:
        """A class that the test cannot name is `Object` to it."""
        if isinstance(type, ArrayType):
            return f"{self.name(type.element)}[]"
        if not self.can_name(type):
            return "Object"
        if isinstance(type, ClassSymbol):
            if "model" in type.declaration.modifiers:
                raise NotExportable(f"the model class `{type.name}` exists only in JML")
            package = _JDK_PACKAGES.get(type.name) if type.is_library else type.unit.package
            return f"{package}.{type.name}" if package and package != self._package else type.name
        return "BigInteger" if type is BIGINT else type.name

    def class_object(self, type: Type) -> str:
        if self.can_name(type):
            return f"{self.name(type)}.class"
        if isinstance(type, ArrayType):
            return f"java.lang.reflect.Array.newInstance({self.class_object(type.element)}, 0).getClass()"
        assert isinstance(type, ClassSymbol)
        binary_name = f"{type.unit.package}.{type.name.replace('.', '$')}".lstrip(".")
        return f"{self.helper('type')}({quoted(binary_name)})"

    def cast(self, value: Code, type: Type) -> Code:
        if is_number(type):
            return numbers.cast(value, type)
        if value.type is not NULL and self.name(value.type) == self.name(type):
            return Code(value.text, type, value.precedence)
        return self._typed(value.at(PREFIX), type, is_object=False)

    def _typed(self, text: str, type: Type, *, is_object: bool = True) -> Code:
        if type is VOID or (is_object and self.name(type) == "Object"):
            return Code(text, type)
        return Code(f"({self.name(type)}) {text}", type, PREFIX)

    def is_instance(self, value: Code, type: Type) -> Code:
        if self.can_name(type):
            return Code(f"{value.at(PREFIX)} instanceof {self.name(type)}", BOOLEAN, PRECEDENCE["instanceof"])
        return Code(f"{self.class_object(type)}.isInstance({value.text})", BOOLEAN)

    def constant(self, enum: ClassSymbol, ordinal: int) -> Code:
        if self.can_name(enum):
            return Code(f"{self.name(enum)}.{enum.constants[ordinal]}", enum)
        return Code(f"{self.class_object(enum)}.getEnumConstants()[{ordinal}]", enum)

    # Members. Without a target they are static.

    def _qualifier(self, owner: ClassSymbol, modifiers: frozenset[str], target: Code | None) -> str | None:
        """What stands before the dot, if the member can be named."""
        if not (self.can_name(owner) and self._can_see(owner, modifiers)):
            return None
        if target is None:
            return self.name(owner)
        return (target if self.can_name(target.type) else self.cast(target, owner)).primary

    def _field_by_name(self, field: Field, target: Code | None) -> str | None:
        if not isinstance(field, FieldSymbol):
            return None
        if field.is_for_jml:
            raise NotExportable(f"the {'model' if field.is_model else 'ghost'} field `{field.name}` exists only in JML")
        if field.declaration in field.owner.declaration.components:
            return None
        if target and isinstance(target.type, ClassSymbol) and target.type.find_field(field.name) is not field:
            target = self.cast(target, field.owner)
        qualifier = self._qualifier(field.owner, field.declaration.modifiers, target)
        return qualifier and f"{qualifier}.{field.name}"

    def _reflected(self, field: Field, target: Code | None) -> str:
        assert isinstance(field.owner, ClassSymbol)
        name = field.name if isinstance(field, FieldSymbol) else f"this${_inner_depth(field.owner) - 1}"
        return f"{self.class_object(field.owner)}, {quoted(name)}, {target.text if target else 'null'}"

    def read(self, field: Field, target: Code | None) -> Code:
        if text := self._field_by_name(field, target):
            return Code(text, field.type)
        return self._typed(f"{self.helper('get')}({self._reflected(field, target)})", field.type)

    def write(self, field: Field, target: Code | None, value: Code) -> str:
        text = self._field_by_name(field, target)
        is_final = isinstance(field, FieldSymbol) and "final" in field.declaration.modifiers
        if text and not is_final and self.can_name(field.type):
            return f"{text} = {value.text};"
        return f"{self.helper('set')}({self._reflected(field, target)}, {value.text});"

    def call(self, method: MethodSymbol, target: Code | None, arguments: Sequence[Code]) -> Code:
        """The arguments have the parameters' types. An inner class's constructor has the outer instance as target."""
        owner = method.owner
        if "model" in method.modifiers:
            raise NotExportable(f"the model method `{method.name}` exists only in JML")
        qualifier = self._qualifier(owner, method.modifiers, target)
        result = owner if method.is_constructor else method.result
        # A checked exception could not leave the lambda of a quantifier, and `null` could match another overload.
        is_plain = all(map(self.can_name, method.parameter_types)) and not method.declaration.throws
        listed = ", ".join(each.text for each in arguments)
        if qualifier and is_plain and not method.is_constructor:
            return Code(f"{qualifier}.{method.name}({listed})", result)
        if qualifier and is_plain and not target:
            return Code(f"new {qualifier}({listed})", result)
        types = list(method.parameter_types)
        if method.is_constructor and target and owner.outer:
            types, arguments, target = [owner.outer, *types], [target, *arguments], None
        simple = ", ".join(re.sub(r".*\.", "", each.name) for each in types)
        signature = quoted(f"{'new' if method.is_constructor else method.name}({simple})")
        passed = [
            each.text if isinstance(each.type, Primitive) else f"(Object) {each.at(PREFIX)}" for each in arguments
        ]
        listed = ", ".join([self.class_object(owner), signature, target.text if target else "null", *passed])
        return self._typed(f"{self.helper('call')}({listed})", result)


def _inner_depth(owner: ClassSymbol) -> int:
    return 1 + _inner_depth(owner.outer) if owner.outer and owner.outer_instance else 0
