"""Classes, fields, methods and locals. Each resolves the types of its declaration when they are first asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, Protocol

from locfaults.ir.sorts import Field
from locfaults.java import tree
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import typenames
from locfaults.java.semantic.typenames import File, Namespace, java_lang
from locfaults.java.semantic.types import INT, VOID, ArrayType, ClassType, Declaration, JmlValueType, Type, TypeVariable
from locfaults.source import Span

Constant = int | float | str
"""The value of a constant expression. A `boolean` is 0 or 1, and a `char` is its code."""

_NULLNESS_DEFAULTS = ("non_null_by_default", "nullable_by_default")


@dataclass(eq=False, slots=True)
class Local:
    """A local variable, a parameter, or a variable of JML."""

    name: str
    type: Type
    span: Span
    nullable: bool = True
    is_final: bool = False
    is_ghost: bool = False
    constant: Constant | None = None
    starts_unassigned: bool = False


class FieldSymbol(Field):
    owner: ClassSymbol

    def __init__(self, owner: ClassSymbol, declaration: tree.Variable, type: Type | None = None) -> None:
        self.owner, self.declaration, self.name = owner, declaration, declaration.name
        self.modifiers = owner.file.modifiers(declaration.modifiers)
        self.type = type or typenames.resolve(declaration.type, owner, self.modifiers)
        self.sort = self.type.sort
        self.nullable = not owner.is_library and typenames.nullness(declaration.type, owner, self.modifiers)[0]
        self.nullable |= isinstance(self.type, JmlValueType)
        self.is_static = "static" in self.modifiers and "instance" not in self.modifiers
        self.is_model = "model" in self.modifiers
        self.is_for_jml = self.is_model or "ghost" in self.modifiers
        self.is_final = "final" in self.modifiers and not (self.is_for_jml and owner.is_interface)
        self.ordinal: int | None = None
        """Set on an enum's constant."""
        self.memo: dict[object, Any] = {}

    def __repr__(self) -> str:
        return f"{self.owner}.{self.name}"

    @property
    def span(self) -> Span:
        return self.owner.at(self.declaration)

    @property
    def number(self) -> int:
        return ~super().number if self.is_static else super().number


class Implicit(Enum):
    """The methods that a class has without a declaration."""

    CONSTRUCTOR = auto()
    ACCESSOR = auto()
    EQUALS = auto()
    HASH_CODE = auto()
    TO_STRING = auto()
    VALUES = auto()
    VALUE_OF = auto()
    INHERITED = auto()
    """A body from a superclass, with a contract from an interface that only this class has."""
    LAMBDA = auto()
    TESTS = auto()
    """Runs one of the JUnit tests of its class. See `suites.Suite`."""


class MethodSymbol:
    """A method or a constructor."""

    is_named_by_calls = True
    """False for an override that only a model has: for javac, a call of it names the inherited method."""

    def __init__(self, owner: ClassSymbol, declaration: tree.Method, implicit: Implicit | None = None) -> None:
        self.owner, self.declaration, self.implicit, self.file = owner, declaration, implicit, owner.file
        self.name = declaration.name
        self.modifiers = owner.file.modifiers(declaration.modifiers)
        self.is_constructor = declaration.result is None
        self.is_static = "static" in self.modifiers and not self.is_constructor
        self.written_parameters = owner.declaration.components if declaration.is_compact else declaration.parameters
        self.is_varargs = bool(self.written_parameters) and "varargs" in self.written_parameters[-1].modifiers
        self.aliases: Mapping[str, Type] = {}
        """In a model of the library, the types that placeholders such as `Element` stand for."""
        self.memo: dict[object, Any] = {}

    def __repr__(self) -> str:
        types = (each.type.name + "[]" * each.type.dimensions for each in self.written_parameters)
        return f"{self.owner.name}.{self.name}({', '.join(types)})"

    @cached_property
    def span(self) -> Span:
        """That of its name."""
        whole, start = self.owner.at(self.declaration), self.declaration.name_start
        return Span(whole.source, start, start + len(self.name)) if whole.start < whole.end else self.owner.span

    @property
    def has_body(self) -> bool:
        return self.declaration.body is not None or self.implicit is not None

    @property
    def is_abstract(self) -> bool:
        return "abstract" in self.modifiers

    @cached_property
    def variables(self) -> tuple[TypeVariable, ...]:
        return typenames.declare_variables(self.declaration.type_parameters, self)

    @cached_property
    def parameters(self) -> tuple[Local, ...]:
        return tuple(declare_local(each, self, self.owner.at(each)) for each in self.written_parameters)

    @cached_property
    def parameter_types(self) -> tuple[Type, ...]:
        return tuple(each.type for each in self.parameters)

    @cached_property
    def result(self) -> Type:
        written = self.declaration.result
        return typenames.resolve(written, self, self.modifiers) if written else VOID

    @cached_property
    def returns_nullable(self) -> bool:
        written = self.declaration.result
        if isinstance(self.result, JmlValueType):
            return True
        return written is not None and typenames.nullness(written, self, self.modifiers)[0]

    @cached_property
    def throws(self) -> tuple[Type, ...]:
        return tuple(typenames.resolve(each, self) for each in self.declaration.throws)

    def modifier(self, *choices: str) -> str | None:
        """Which of these modifiers stands on the method, or else on the nearest class around it."""
        return next((each for each in choices if each in self.modifiers), None) or self.owner.modifier(*choices)

    @cached_property
    def is_nullable_by_default(self) -> bool:
        return self.owner.is_library or self.modifier(*_NULLNESS_DEFAULTS) == "nullable_by_default"

    def find_type(self, name: str) -> Type | None:
        variable = next((each for each in self.variables if each.name == name), None)
        return variable or self.aliases.get(name) or self.owner.find_type(name)


def declare_local(variable: tree.Variable, where: Namespace, span: Span, type: Type | None = None) -> Local:
    modifiers = where.file.modifiers(variable.modifiers)
    type = type or typenames.resolve(variable.type, where, modifiers)
    nullable = typenames.nullness(variable.type, where, modifiers)[0] or isinstance(type, JmlValueType)
    return Local(
        variable.name, type, span, nullable, "final" in modifiers, "ghost" in modifiers or "model" in modifiers
    )


class Block(Namespace, Protocol):
    """The place in some code where a class is declared."""

    def captured_by(self, inner: ClassSymbol) -> list[Local]:
        """The locals around it that a class in this block, or one nested in such a class, needs."""


class ClassSymbol(Declaration):
    def __init__(
        self, file: File, declaration: tree.Class, outer: ClassSymbol | None = None, block: Block | None = None
    ) -> None:
        """A local or anonymous class stands in a `block`."""
        super().__init__(f"{outer.name}.{declaration.name or '<anonymous>'}" if outer else declaration.name)
        self.file, self.declaration, self.outer, self.block = file, declaration, outer, block
        self.is_library = file.is_library
        self.modifiers = file.modifiers(declaration.modifiers)
        self.is_interface = declaration.kind == "interface"
        self.is_enum, self.is_record = declaration.kind == "enum", declaration.kind == "record"
        self.is_abstract = self.is_interface or "abstract" in self.modifiers
        self.is_inner = bool(outer) and declaration.kind == "class" and "static" not in self.modifiers
        self.constants = tuple(each.name for each in declaration.constants)
        self.memo: dict[object, Any] = {}
        self._is_resolving = False

    def at(self, node: tree.Node) -> Span:
        return self.file.unit.at(node)

    @property
    def span(self) -> Span:
        start = self.declaration.name_start
        return Span(self.file.unit.source, start, start + len(self.declaration.name))

    @property
    def top_level(self) -> ClassSymbol:
        return self.outer.top_level if self.outer else self

    @property
    def qualified_name(self) -> str:
        return f"{self.file.package}.{self.name}".lstrip(".")

    @property
    def is_final(self) -> bool:
        return "final" in self.modifiers or self.is_enum or self.is_record

    @cached_property
    def is_test_code(self) -> bool:
        """Such code is never blamed or edited. There is none but where tests are run."""
        return self.file.is_test_code(self) or (self.outer is not None and self.outer.is_test_code)

    @property
    def inherits_models(self) -> bool:
        """Whether a method that it overrides in the JDK, and has no model of, does what the inherited model does."""
        return False

    def modifier(self, *choices: str) -> str | None:
        own = next((each for each in choices if each in self.modifiers), None)
        return own or (self.outer.modifier(*choices) if self.outer else None)

    @cached_property
    def is_nullable_by_default(self) -> bool:
        return self.is_library or self.modifier(*_NULLNESS_DEFAULTS) == "nullable_by_default"

    @cached_property
    def is_for_key(self) -> bool:
        """Whether its JML is in KeY's dialect, where a frame allows a write that is undone, and a local may be null."""
        return not self.is_library and any(each.file.unit.is_for_key for each in self.ancestors)

    # Types

    @property
    def enclosing_class(self) -> ClassSymbol | None:
        return self.outer if self.is_inner else None

    @cached_property
    def own_variables(self) -> tuple[TypeVariable, ...]:
        return typenames.declare_variables(self.declaration.type_parameters, self)

    @cached_property
    def variables(self) -> tuple[TypeVariable, ...]:
        return (*(self.enclosing_class.variables if self.enclosing_class else ()), *self.own_variables)

    def find_type(self, name: str) -> Type | None:
        own = next((each for each in self.own_variables if each.name == name), None)
        if self._is_resolving:  # The members of a class are in scope in its body only.
            return own or self._find_outside(name)
        return own or typenames.member_type(self.generic, name) or self._find_outside(name)

    def _find_outside(self, name: str) -> Type | None:
        if around := self.block or self.outer:
            return around.find_type(name)
        top = self.file.find_class(name)
        return top.raw if top else None

    @cached_property
    def classes(self) -> dict[str, ClassSymbol]:
        return {each.name: ClassSymbol(self.file, each, self) for each in self.declaration.classes}

    @property
    def nest(self) -> list[ClassSymbol]:
        """This class and all its member classes."""
        return [self, *(each for inner in self.classes.values() for each in inner.nest)]

    def declared_class(self, name: str) -> ClassSymbol | None:
        return self.classes.get(name)

    def member_class(self, name: str, searched: set[ClassSymbol] | None = None) -> ClassSymbol | None:
        searched = searched or {self}
        if own := self.declared_class(name):
            return own
        for parent in () if self._is_resolving else self.parents:
            if parent not in searched:
                searched.add(parent)
                if (found := parent.member_class(name, searched)) and self.inherits(found.modifiers, found):
                    return found
        return None

    def inherits(self, modifiers: frozenset[str], owner: ClassSymbol) -> bool:
        """Whether this class inherits a member of its direct supertype, which is declared in `owner`."""
        if "private" in modifiers:
            return False
        return "public" in modifiers or "protected" in modifiers or owner.file.package == self.file.package

    @cached_property
    def supertypes(self) -> tuple[ClassType, ...]:
        declaration, self._is_resolving = self.declaration, True
        superclass = self._supertype(declaration.superclass, is_interface=False) if declaration.superclass else None
        interfaces = [self._supertype(each, is_interface=True) for each in declaration.interfaces]
        self._is_resolving = False
        if "annotation" in self.modifiers and (base := self.file.find_in_package("java.lang.annotation", "Annotation")):
            interfaces.append(base.raw)
        if self.is_enum:
            superclass = ClassType(java_lang(self.file, "Enum").symbol, (self.raw,))
        elif not (superclass or self.is_root):
            superclass = java_lang(self.file, "Record" if self.is_record else "Object")
        return (*filter(None, [superclass]), *interfaces)

    def _supertype(self, written: tree.TypeName, *, is_interface: bool) -> ClassType:
        """A cycle of inheritance, or a class where an interface must stand, is the compiler's to report."""
        type = typenames.resolve(written, self)
        if isinstance(type, ClassType) and isinstance(symbol := type.symbol, ClassSymbol):
            fits = symbol.is_interface == is_interface and not (symbol.is_enum or symbol.is_record)
            if symbol.is_unknown or (fits and not symbol._leads_to(self)):
                return type
        return self.file.unknown_class(written.name).raw

    def _leads_to(self, subclass: ClassSymbol) -> bool:
        found, pending = {self}, [self]
        while pending and subclass not in found:
            latest = pending.pop()
            pending += [] if latest._is_resolving else [each for each in latest.parents if each not in found]
            found.update(pending)
        return subclass in found

    @cached_property
    def parents(self) -> tuple[ClassSymbol, ...]:
        return tuple(symbol_of(each) for each in self.supertypes)

    @property
    def superclass(self) -> ClassSymbol | None:
        return self.parents[0] if self.parents and not self.is_interface else None

    @cached_property
    def ancestors(self) -> tuple[ClassSymbol, ...]:
        """Classes come before interfaces, and `Object` is last."""
        inherited = dict.fromkeys(each for parent in self.parents for each in parent.ancestors)
        return self, *sorted(inherited, key=lambda each: (each.is_root, each.is_interface))

    @cached_property
    def unknown_ancestor(self) -> ClassSymbol | None:
        return next((each for each in self.ancestors if each.is_unknown), None)

    # Members

    @cached_property
    def fields(self) -> dict[str, FieldSymbol]:
        """Those that are declared here, with a record's components and an enum's constants."""
        declaration, found = self.declaration, {}
        for ordinal, each in enumerate(declaration.constants):
            written = tree.Variable(each.start, each.end, each.name, _NO_TYPE, _ENUM_CONSTANT)
            found[each.name] = FieldSymbol(self, written, self.raw)
            found[each.name].ordinal = ordinal
        for variable in (*declaration.components, *declaration.fields):
            found[variable.name] = FieldSymbol(self, variable)
        for field in self.components(found):
            field.modifiers, field.is_final = field.modifiers | {"private", "final"}, True
        return found

    def components(self, fields: Mapping[str, FieldSymbol] | None = None) -> list[FieldSymbol]:
        return [(fields or self.fields)[each.name] for each in self.declaration.components]

    def declared_field(self, name: str) -> FieldSymbol | None:
        return self.fields.get(name)

    @cached_property
    def outer_instance(self) -> Field | None:
        """The field in which an inner class keeps the instance around it."""
        around = self.enclosing_class
        return Field(f"{around.declaration.name}.this", around, self) if around else None

    @property
    def nearest_block(self) -> Block | None:
        """Set on a local or anonymous class, and on all the classes in one."""
        return self.block or (self.outer.nearest_block if self.outer else None)

    @cached_property
    def captured(self) -> dict[Local, Field]:
        """The fields in which it keeps the locals around it that its code reads."""
        block = self.nearest_block
        return {each: Field(each.name, each.type.sort) for each in block.captured_by(self)} if block else {}

    @cached_property
    def is_built(self) -> Field | None:
        """Marks an input on which a record's own canonical constructor has run."""
        constructor = self.canonical_constructor
        return Field("is built", INT.sort) if constructor and not constructor.implicit else None

    @cached_property
    def layout(self) -> tuple[Field, ...]:
        # An interface's model and ghost fields have no fixed place, so they are reached by dispatch.
        declared = (each for owner in self.ancestors for each in owner.fields.values() if not each.is_static)
        inherited = self.superclass.layout if self.superclass else ()
        hidden = [*filter(None, [self.outer_instance, self.is_built]), *self.captured.values()]
        return tuple(dict.fromkeys([*inherited, *hidden, *declared]))

    @cached_property
    def methods(self) -> dict[str, list[MethodSymbol]]:
        """Those that are declared here, if only implicitly, by name."""
        found: dict[str, list[MethodSymbol]] = {}
        for declaration in self.declaration.methods:
            method = MethodSymbol(self, declaration)
            found.setdefault(CONSTRUCTOR if method.is_constructor else method.name, []).append(method)
        for method in self._implicit_methods(has_constructor=CONSTRUCTOR in found):
            written = found.setdefault(CONSTRUCTOR if method.is_constructor else method.name, [])
            if all(erased_parameters(each) != erased_parameters(method) for each in written):
                written.append(method)
        return found

    def declared_methods(self, name: str) -> list[MethodSymbol]:
        return self.methods.get(name, [])

    @property
    def field_names(self) -> Iterable[str]:
        return self.fields

    @property
    def method_names(self) -> Iterable[str]:
        return self.methods

    @property
    def canonical_constructor(self) -> MethodSymbol | None:
        sorts = [each.sort for each in self.components()]
        constructors = self.declared_methods(CONSTRUCTOR) if self.is_record else []
        return next((each for each in constructors if erased_parameters(each) == sorts), None)

    def _implicit_methods(self, *, has_constructor: bool) -> Iterable[MethodSymbol]:
        # An anonymous class is made by a constructor of its superclass.
        if self.is_record or (self.declaration.name and not (has_constructor or self.is_interface)):
            at, visibility = self.declaration.name_start, self.modifiers & {"public", "protected", "private"}
            body = tree.Block(at, at, [])
            written = tree.Method(at, at, self.declaration.name, at, visibility, [], [], None, [], body, [], False)
            written.is_compact = self.is_record
            yield MethodSymbol(self, written, Implicit.CONSTRUCTOR)
        for field in self.components():
            accessor = self.implicit_method(Implicit.ACCESSOR, field.name, field.type, "pure")
            accessor.returns_nullable = field.nullable
            accessor.span = field.span
            yield accessor
        string = java_lang(self.file, "String")
        if self.is_record:
            [equals] = self.ancestors[-1].declared_methods("equals")
            yield self.implicit_method(Implicit.EQUALS, "equals", equals.result, parameters=equals.parameter_types)
            yield self.implicit_method(Implicit.HASH_CODE, "hashCode", INT)
            yield self.implicit_method(Implicit.TO_STRING, "toString", string)
        if self.is_enum:
            yield self.implicit_method(Implicit.VALUES, "values", ArrayType(self.raw, False), "static", "pure")
            yield self.implicit_method(Implicit.VALUE_OF, "valueOf", self.raw, "static", "pure", parameters=[string])

    def implicit_method(
        self, kind: Implicit, name: str, result: Type, *modifiers: str, parameters: Iterable[Type] = ()
    ) -> MethodSymbol:
        at, types = self.declaration.name_start, list(parameters)
        written = [tree.Variable(at, at, "other", tree.TypeName(at, at, each.sort.name)) for each in types]
        declaration = tree.Method(
            at, at, name, at, frozenset(["public", *modifiers]), [], written, _NO_TYPE, [], None, [], False
        )
        method = MethodSymbol(self, declaration, kind)
        method.result, method.parameters = result, tuple(Local("other", each, self.span) for each in types)
        return method


_NO_TYPE = tree.TypeName(0, 0, "var")
_ENUM_CONSTANT = frozenset({"public", "static", "final", "non_null"})


class UnknownClass(ClassSymbol):
    """One whose source is not at hand, such as a class from a jar."""

    is_unknown = True

    def __init__(self, file: File, name: str) -> None:
        super().__init__(file, tree.empty_class(0))
        self.name, self.methods, self.is_abstract = name, {}, True

    @property
    def is_opaque(self) -> bool:
        return True

    @property
    def qualified_name(self) -> str:
        return self.name


def symbol_of(type: Type) -> ClassSymbol:
    """The erasure of a type that is known to be a class."""
    sort = type.sort
    assert isinstance(sort, ClassSymbol), type
    return sort


def erased_parameters(method: MethodSymbol) -> list[object]:
    return [each.sort for each in method.parameter_types]
