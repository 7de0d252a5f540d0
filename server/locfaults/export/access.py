"""How the test reaches types, fields and methods: by name where Java allows it, and else by reflection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from locfaults.export import numbers, plain_members
from locfaults.export.code import NOTHING, PRECEDENCE, PREFIX, Code, listed, quoted
from locfaults.export.errors import NotExportable
from locfaults.export.helpers import Helpers
from locfaults.export.imports import mention
from locfaults.ir.sorts import BIGINT, BOOLEAN, NULL, VOID, ArraySort, Field, Scalar, Sort
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import library, members
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import Type, TypeVariable, parts

_OBJECT = mention("java.lang", "Object")


class Access:
    """For one test, which lies in the package of the class under test."""

    def __init__(self, tested: MethodSymbol) -> None:
        self._file, self._tested = tested.owner.file, members.body_of(tested)
        self._variables = {"java", "org", "_"}
        self.helpers = Helpers()

    def fresh(self, wanted: str) -> str:
        """A name for a variable, which hides no package or class."""
        name, count = wanted, 1
        while self.is_hidden(name):
            count += 1
            name = f"{wanted}{count}"
        self._variables.add(name)
        return name

    def is_hidden(self, name: str) -> bool:
        """Whether a variable, or a class of the test's package, has this name."""
        file = self._file
        if name in self._variables or file.find_in_package(file.package, name):
            return True
        found = file.find_class(name)
        return isinstance(found, ClassSymbol) and not found.is_library and found.file.package == file.package

    # Types

    def can_name(self, sort: Sort) -> bool:
        if isinstance(sort, ArraySort):
            return self.can_name(sort.element)
        if not isinstance(sort, ClassSymbol):
            return True
        is_visible = not (sort.is_unknown or sort.block) and self._can_see(sort, sort.modifiers)
        return is_visible and (not sort.outer or self.can_name(sort.outer))

    def _can_see(self, owner: ClassSymbol, modifiers: frozenset[str]) -> bool:
        is_near = owner.file.package == self._file.package and "private" not in modifiers
        return owner.is_library or is_near or "public" in modifiers

    def name(self, sort: Sort) -> str:
        """A class that the test cannot name is `Object` to it."""
        if isinstance(sort, ArraySort):
            return f"{self.name(sort.element)}[]"
        if sort is NULL or not self.can_name(sort):
            return _OBJECT
        if not isinstance(sort, ClassSymbol):
            return numbers.BIG_INTEGER if sort is BIGINT else sort.name
        if "model" in sort.modifiers:
            raise NotExportable(f"the model class `{sort.name}` exists only in JML")
        if sort.is_library and library.find(sort.file.package, sort.name) is None:
            raise NotExportable("it needs a sequence, a set or a map of JML, which has no counterpart in Java")
        top, dot, inner = sort.name.partition(".")
        return f"{mention(sort.file.package, top)}{dot}{inner}"

    def class_object(self, sort: Sort) -> str:
        if self.can_name(sort):
            return f"{self.name(sort)}.class"
        if isinstance(sort, ArraySort):
            return f"java.lang.reflect.Array.newInstance({self.class_object(sort.element)}, 0).getClass()"
        assert isinstance(sort, ClassSymbol)
        return self.initialized(sort)

    def initialized(self, owner: ClassSymbol) -> str:
        """The class object, after the static initializers have run."""
        if owner.is_unknown:
            raise NotExportable(f"it needs the class `{owner.name}`, whose source was not found")
        if any(each.block for each in _around(owner)):
            raise NotExportable(f"the class `{owner.name}` is local, so a test cannot name it")
        binary_name = f"{owner.file.package}.{owner.name.replace('.', '$')}".lstrip(".")
        return f"{self.helpers.use('type')}({quoted(binary_name)})"

    def cast(self, value: Code, sort: Sort) -> Code:
        """Gives the text exactly this static type. Unlike `checked_cast`, it may let a wrong class pass."""
        if isinstance(sort, Scalar):
            return numbers.cast(value, sort)
        if value.sort is not NULL and self.name(value.sort) == self.name(sort):
            return Code(value.text, sort, value.precedence)
        return Code(f"({self.name(sort)}) {value.at(PREFIX)}", sort, PREFIX)

    def checked_cast(self, value: Code, sort: Sort) -> Code:
        if value.sort is NULL or value.sort.is_subtype(sort) or self.can_name(sort):
            return self.cast(value, sort)
        return self.typed(f"{self.class_object(sort)}.cast({value.text})", sort)

    def assignable(self, value: Code, sort: Sort) -> Code:
        """The value for a variable of its own sort or of a supertype, with a cast only where Java needs it."""
        is_plain = value.sort is NULL or (self.can_name(value.sort) and not isinstance(sort, Scalar))
        return value if is_plain else self.cast(value, sort)

    def typed(self, text: str, sort: Sort) -> Code:
        """Casts the text of a call whose static type is `Object`, such as a reflective one, to this sort."""
        if sort is VOID or self.name(sort) == _OBJECT:
            return Code(text, sort)
        return Code(f"({self.name(sort)}) {text}", sort, PREFIX)

    def as_object(self, value: Code) -> Code:
        """For a variable number of arguments, where an array or `null` would stand for all of them."""
        is_ambiguous = value.sort is NULL or isinstance(value.sort, ArraySort)
        return self.cast(value, library.lang("Object")) if is_ambiguous else value

    def is_instance(self, value: Code, sort: Sort) -> Code:
        if self.can_name(sort):
            return Code(f"{value.at(PREFIX)} instanceof {self.name(sort)}", BOOLEAN, PRECEDENCE["instanceof"])
        return Code(f"{self.class_object(sort)}.isInstance({value.text})", BOOLEAN)

    # Members. Without a target they are static.

    def read(self, field: Field, target: Code | None) -> Code:
        if text := self._field_by_name(field, target):
            return Code(text, field.sort)
        owner = field.owner
        assert isinstance(owner, ClassSymbol)
        for getter in plain_members.getters(field) if isinstance(field, FieldSymbol) else ():
            if getter is not self._tested and self.can_call(getter):
                return self.call(getter, target, [], may_throw=False)
        parameter = target and Code("object", owner)
        value = self.typed(f"{self.helpers.use('get')}({self._reflected(field, parameter)})", field.sort)
        name = field.name if isinstance(field, FieldSymbol) else "outer"
        declared = f"{self.name(owner)} {parameter.text}" if parameter else ""
        reader = self.helpers.reader(name, self.name(field.sort), declared, value.text)
        return Code(f"{reader}({self._as(target, owner).text if target else ''})", field.sort)

    def _as(self, value: Code, sort: Sort) -> Code:
        return self.assignable(value, sort) if value.sort.is_subtype(sort) else self.cast(value, sort)

    def write(self, field: Field, target: Code | None, value: Code) -> str:
        text, value = self._field_by_name(field, target), self.assignable(value, field.sort)
        if text and isinstance(field, FieldSymbol) and not field.is_final and self._takes_erased([field.type]):
            return f"{text} = {value.text};"
        return f"{self.helpers.use('set')}({self._reflected(field, target)}, {value.text});"

    def _field_by_name(self, field: Field, target: Code | None) -> str | None:
        if not isinstance(field, FieldSymbol):
            return None
        if field.is_for_jml:
            raise NotExportable(f"the {'model' if field.is_model else 'ghost'} field `{field.name}` exists only in JML")
        holder = target and target.sort
        is_inherited = isinstance(holder, ClassSymbol) and members.find_field(holder, field.name) is field
        qualifier = self._qualifier(field, target, is_found=is_inherited and not _has_variables([field.type]))
        return qualifier and f"{qualifier}.{field.name}"

    def _reflected(self, field: Field, target: Code | None) -> str:
        owner = field.owner
        assert isinstance(owner, ClassSymbol)
        name = field.name if isinstance(field, FieldSymbol) else f"this${_inner_depth(owner) - 1}"
        return f"{self.class_object(owner)}, {quoted(name)}, {(target or NOTHING).text}"

    def _qualifier(self, member: FieldSymbol | MethodSymbol, target: Code | None, *, is_found: bool) -> str | None:
        """What stands before the dot, if the member can be named.

        `is_found` says that the target's own class has the member with its erased types, so that it needs no cast.
        """
        owner = member.owner
        if not (self.can_name(owner) and self._can_see(owner, member.modifiers)):
            return None
        if target is None:
            return self.name(owner)
        return (target if is_found and self.can_name(target.sort) else self.cast(target, owner)).primary

    def can_call(self, method: MethodSymbol) -> bool:
        """Whether the test can call it by name, without reflection."""
        is_visible = self.can_name(method.owner) and self._can_see(method.owner, method.modifiers)
        return is_visible and self._takes_erased(method.parameter_types)

    def call(self, method: MethodSymbol, target: Code | None, arguments: Sequence[Code], *, may_throw: bool) -> Code:
        """An inner class's constructor has the outer instance as its target.

        `may_throw` says that Java allows a checked exception here, which it does not in the lambda of a stream.
        """
        if "model" in method.modifiers:
            raise NotExportable(f"the model method `{method.name}` exists only in JML")
        owner, types = method.owner, method.parameter_types
        holder = target.sort if target and isinstance(target.sort, ClassSymbol) else owner
        rivals = (
            owner.declared_methods(CONSTRUCTOR) if method.is_constructor else members.find_methods(holder, method.name)
        )
        is_generic = _has_variables(types)
        passed = [
            self.assignable(value, each.sort) if rivals == [method] and not is_generic else self.cast(value, each.sort)
            for value, each in zip(arguments, types, strict=True)
        ]
        qualifier = self._qualifier(method, target, is_found=method in rivals and not is_generic)
        if qualifier and self._takes_erased(types) and (may_throw or not method.throws):
            if not method.is_constructor:
                return Code(f"{qualifier}.{method.name}({listed(passed)})", method.result.sort)
            if target is None:
                return Code(f"new {qualifier}({listed(passed)})", owner)
        return self._reflected_call(method, target, passed)

    def _reflected_call(self, method: MethodSymbol, target: Code | None, arguments: list[Code]) -> Code:
        owner, sorts = method.owner, [each.sort for each in method.parameter_types]
        if method.is_constructor and target and owner.outer:
            sorts, arguments, target = [owner.outer, *sorts], [target, *arguments], None
        simple = ", ".join(each.name.rpartition(".")[2] for each in sorts)
        signature = quoted(f"{'new' if method.is_constructor else method.name}({simple})")
        passed = listed([target or NOTHING, *map(self.as_object, arguments)])
        text = f"{self.helpers.use('call')}({self.class_object(owner)}, {signature}, {passed})"
        return self.typed(text, owner if method.is_constructor else method.result.sort)

    def _takes_erased(self, types: Sequence[Type]) -> bool:
        """Whether the compiler accepts values of the erased types. A variable with two bounds needs more."""
        has_two_bounds = (isinstance(p, TypeVariable) and len(p.bounds) > 1 for each in types for p in parts(each))
        return all(self.can_name(each.sort) for each in types) and not any(has_two_bounds)


def _has_variables(types: Iterable[Type]) -> bool:
    return any(isinstance(part, TypeVariable) for each in types for part in parts(each))


def _around(owner: ClassSymbol) -> list[ClassSymbol]:
    return [owner, *(_around(owner.outer) if owner.outer else ())]


def _inner_depth(owner: ClassSymbol) -> int:
    return 1 + _inner_depth(owner.enclosing_class) if owner.enclosing_class else 0
