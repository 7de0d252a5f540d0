"""The classes of the JDK. They name no class of the user's, so all programs share them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cached_property

from locfaults.ir.sorts import Scalar
from locfaults.java import jdk, tree
from locfaults.java.semantic import members
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol, UnknownClass, erased_parameters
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
    Primitive,
    Type,
    upper_bound,
)
from locfaults.source import Source

BOXES = {
    **{"Boolean": BOOLEAN, "Byte": BYTE, "Character": CHAR, "Short": SHORT},
    **{"Integer": INT, "Long": LONG, "Float": FLOAT, "Double": DOUBLE},
}
_BOX_NAMES: dict[Type, str] = {primitive: name for name, primitive in BOXES.items()}
_IMPORTED = ("java.lang", "java.util", "java.util.function", "java.util.stream")
_ARRAY_SUPERTYPES = ("java.lang.Object", "java.lang.Cloneable", "java.io.Serializable")


@cache
def find(package: str, name: str) -> LibraryClass | None:
    described = jdk.find(package, name)
    return LibraryClass(described) if described else None


@cache
def find_model(package: str, name: str) -> ClassSymbol | None:
    """A class that the JDK lacks, and that only the models use."""
    declaration = jdk.find_model(package, name)
    return ClassSymbol(LibraryFile(package), declaration) if declaration else None


def lang(name: str) -> ClassSymbol:
    """A class of `java.lang`."""
    found = find("java.lang", name)
    assert found, name
    return found


def array_supertypes() -> Iterable[ClassSymbol]:
    return filter(None, (find(*each.rsplit(".", 1)) for each in _ARRAY_SUPERTYPES))


def boxed(type: Type) -> Type:
    return lang(_BOX_NAMES[type]).raw if type in _BOX_NAMES else type


def unboxed(type: Type) -> Type:
    if isinstance(type, Primitive):
        return type
    bound = upper_bound(type)
    return BOXES[bound.symbol.name] if isinstance(bound, ClassType) and bound.symbol.boxed else type


class LibraryFile:
    """Signatures and models see their own package and those of `_IMPORTED`."""

    is_library = True
    unit = tree.Unit(Source(jdk.PATH, ""), "", [], [], [])
    """No message quotes the library, so its nodes need no text."""

    def __init__(self, package: str) -> None:
        self.package = package

    def find_class(self, name: str) -> Declaration | None:
        found = (search(each, name) for search in (find, find_model) for each in (self.package, *_IMPORTED))
        return next(filter(None, found), None)

    def find_in_package(self, package: str, name: str) -> Declaration | None:
        return find(package, name) or find_model(package, name)

    def unknown_class(self, name: str) -> Declaration:
        return unknown_class(name)

    def static_imports(self, member: str, *, on_demand: bool) -> list[Declaration]:
        return []

    def is_test_code(self, owner: Declaration) -> bool:
        return False

    def modifiers(self, written: frozenset[str]) -> frozenset[str]:
        return written


@cache
def unknown_class(qualified_name: str) -> ClassSymbol:
    return UnknownClass(LibraryFile(""), qualified_name)


class LibraryClass(ClassSymbol):
    """Its signatures, with the fields and the bodies of its model."""

    def __init__(self, described: jdk.Class) -> None:
        around = described.name.rpartition(".")[0]
        outer = find(described.package, around) if around else None
        super().__init__(LibraryFile(described.package), described.declaration, outer)
        self._described = described
        self._methods: dict[str, list[MethodSymbol]] = {}
        self._fields: dict[str, FieldSymbol | None] = {}
        self.is_root = self.qualified_name == "java.lang.Object"
        self.is_string = self.qualified_name == "java.lang.String"
        self.includes_arrays = self.qualified_name in _ARRAY_SUPERTYPES
        superclass = described.declaration.superclass
        if superclass and superclass.name == "Enum" and described.has_model:
            self.is_enum, self.constants = True, tuple(each.name for each in self._model.constants)
        if described.package == "java.lang" and self.name in BOXES:
            sort = BOXES[self.name].sort
            assert isinstance(sort, Scalar)
            self.boxed = sort

    @property
    def is_opaque(self) -> bool:
        return not self._described.has_model

    @property
    def _model(self) -> tree.Class:
        return self._described.model.classes[0] if self._described.model else self.declaration

    def declared_class(self, name: str) -> ClassSymbol | None:
        found = find(self._described.package, f"{self.name}.{name}")
        return found or (self.classes.get(name) if self._described.model_declares_class(name) else None)

    @cached_property
    def classes(self) -> dict[str, ClassSymbol]:
        """The member classes of the model."""
        return {each.name: ClassSymbol(self.file, each, self) for each in self._model.classes}

    @property
    def inherits_models(self) -> bool:
        return self._described.has_model and bool(self._model.superclass or self._model.interfaces)

    @cached_property
    def fields(self) -> dict[str, FieldSymbol]:
        """The fields of the model."""
        return {each.name: FieldSymbol(self, each) for each in self._model.fields}

    def declared_field(self, name: str) -> FieldSymbol | None:
        if name not in self._fields:
            signature = self._described.field(name)
            field = None if signature and signature.init else self.fields.get(name)
            if field and signature:
                field.modifiers |= signature.modifiers
            self._fields[name] = field = field or (FieldSymbol(self, signature) if signature else None)
            if field and name in self.constants:
                field.ordinal = self.constants.index(name)
        return self._fields[name]

    @property
    def field_names(self) -> Iterable[str]:
        return self._described.field_names

    @property
    def method_names(self) -> Iterable[str]:
        return self._described.method_names

    def declared_methods(self, name: str) -> list[MethodSymbol]:
        if name not in self._methods:
            signatures = [MethodSymbol(self, each) for each in self._described.methods(name)]
            by_parameters = {tuple(erased_parameters(each)): each for each in signatures}
            for model in self.models(name):
                signature = by_parameters.get(key := tuple(erased_parameters(model)))
                if signature and not signature.has_body:
                    model.modifiers |= signature.modifiers
                    by_parameters[key] = model
                elif signature is None and self._admit(model):
                    by_parameters[key] = model
            self._methods[name] = list(by_parameters.values())
        return self._methods[name]

    def _admit(self, model: MethodSymbol) -> bool:
        """Whether a method that the JDK does not declare in this class is of use. Users never see it."""
        if "private" in model.modifiers:
            return True
        if "helper" in model.modifiers:
            model.modifiers -= {"public", "protected"}
            return True
        inherited = (each for owner in self.ancestors[1:] for each in owner.declared_methods(model.name))
        if overridden := next((each for each in inherited if members.has_subsignature(model, each, self)), None):
            model.modifiers |= overridden.modifiers & {"public", "protected"}
            model.is_named_by_calls = False
        return overridden is not None and not (model.is_static or model.is_constructor)

    def models(self, name: str) -> Iterable[MethodSymbol]:
        """The methods of this name in the model, whether or not the JDK has them."""
        for each in self._model.methods:
            if name == (each.name if each.result else jdk.CONSTRUCTOR):
                is_template = any(parameter.type.name == "Element" for parameter in each.parameters)
                for element in (*BOXES.values(), lang("Object").raw) if is_template else (INT,):
                    method = MethodSymbol(self, each)
                    method.aliases = {"Element": element}
                    yield method
