"""`Program`: the classes that one file can see, and how a type's name is resolved among them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Protocol

from locfaults.ir.types import PRIMITIVES, VOID, OpaqueType, Type
from locfaults.java import library, tree
from locfaults.java.symbols import ClassSymbol, MethodSymbol


class Units(Protocol):
    def unit(self, path: str) -> tree.Unit | None:
        """The parsed file, or `None` if it cannot be had."""

    def declaring(self, folder: str, name: str) -> list[str]:
        """The files of a folder that seem to declare a class of this name."""


class Program:
    def __init__(self, units: Units, source_roots: Sequence[str] = ()) -> None:
        self._units = units
        self._source_roots = source_roots
        self._classes: dict[tree.Unit, dict[str, ClassSymbol]] = {}
        self._top_level: dict[tuple[tree.Unit, str], ClassSymbol | None] = {}
        self._opaque: dict[str, OpaqueType] = {}
        self.erasures: set[Type] = set()
        """The types that have stood in for a type variable. A value of one may be more than it seems."""

    def classes(self, unit: tree.Unit) -> dict[str, ClassSymbol]:
        """The top-level classes of a file."""
        if unit not in self._classes:
            self._classes[unit] = {each.name: ClassSymbol(self, unit, each, None) for each in unit.classes}
        return self._classes[unit]

    def all_classes(self, unit: tree.Unit) -> list[ClassSymbol]:
        return [each for top in self.classes(unit).values() for each in top.nest]

    def library(self, name: str) -> ClassSymbol:
        return self.classes(library.unit(name))[name]

    @staticmethod
    def is_library(unit: tree.Unit) -> bool:
        return unit.source.path == library.PATH

    def opaque(self, name: str) -> OpaqueType:
        return self._opaque.setdefault(name, OpaqueType(name))

    def resolve(self, written: tree.TypeName, owner: ClassSymbol, method: MethodSymbol | None = None) -> Type:
        """The type of a value. A type variable is its bound, and what is not known is opaque."""
        name = written.name
        type: Type | None = VOID if name == "void" else PRIMITIVES.get(name)
        if type is None:
            name = "Object" if name == "?" else self._erase(name, owner, method)
            type = self.resolve_in(name, owner.unit, owner)
            if isinstance(type, ClassSymbol) and type.is_library and type.name in library.WITHOUT_INSTANCES:
                type = self.opaque(name)
            if name != written.name:
                self.erasures.add(type)
        if isinstance(type, OpaqueType):
            return self.opaque(name + "[]" * written.dimensions)
        for _ in range(written.dimensions):
            type = type.array
        return type

    def resolve_in(self, name: str, unit: tree.Unit, around: ClassSymbol | None) -> Type:
        return self.find_class(name, unit, around) or self.opaque(name)

    def find_class(self, name: str, unit: tree.Unit, around: ClassSymbol | None) -> ClassSymbol | None:
        """The class that a simple or dotted name means inside a class of a file."""
        first, *rest = name.split(".")
        if not rest and first in ("float", "double", "var"):
            return None
        found = None
        while around and not found:
            found = around if around.declaration.name == first else _member(around, first)
            around = around.outer
        if not found:
            if (unit, first) not in self._top_level:
                self._top_level[unit, first] = self._find_top_level(first, unit)
            found = self._top_level[unit, first]
        if found:
            return _descend(found, rest)
        return self._find_qualified(name, unit) if rest else None

    @staticmethod
    def _erase(name: str, owner: ClassSymbol | None, method: MethodSymbol | None) -> str:
        scopes = [method.declaration.type_parameters] if method else []
        while owner:
            scopes.append(owner.declaration.type_parameters)
            owner = owner.outer
        for variables in scopes:
            if name in variables:
                # As many steps as there are variables end a chain such as `<A extends Shape, B extends A>`.
                for _ in variables:
                    if name in variables:
                        name = bound.name if (bound := variables[name]) else "Object"
        return name

    def _find_top_level(self, name: str, unit: tree.Unit) -> ClassSymbol | None:
        if name in self.classes(unit):
            return self.classes(unit)[name]
        if self.is_library(unit):
            return self.library(name) if library.has(name) else None
        for each in unit.imports:
            if not each.is_wildcard and each.name.rpartition(".")[2] == name:
                return self._find_qualified(each.name, unit)
        folder = os.path.dirname(unit.source.path)
        if found := self._in_file(os.path.join(folder, f"{name}.java"), name):
            return found
        for package in (unit.package, *(each.name for each in unit.imports if each.is_wildcard)):
            if found := self._find_qualified(f"{package}.{name}".lstrip("."), unit):
                return found
        if library.has(name):
            return self.library(name)
        if name in library.WELL_KNOWN or not name[0].isupper():
            return None
        return next(filter(None, (self._in_file(path, name) for path in self._units.declaring(folder, name))), None)

    def _find_qualified(self, name: str, unit: tree.Unit) -> ClassSymbol | None:
        parts = name.split(".")
        if parts[0] == "java":
            return self.library(parts[2]) if len(parts) == 3 and library.has(parts[2]) else None
        for length, part in enumerate(parts):
            package = parts[:length]
            if ".".join(package) == unit.package and part in self.classes(unit):
                return _descend(self.classes(unit)[part], parts[length + 1 :])
            for root in self._roots(unit):
                if found := self._in_file(os.path.join(root, *package, f"{part}.java"), part):
                    return _descend(found, parts[length + 1 :])
        return None

    def _roots(self, unit: tree.Unit) -> list[str]:
        root = os.path.dirname(unit.source.path)
        for part in reversed(unit.package.split(".") if unit.package else []):
            parent, last = os.path.split(root)
            root = parent if last == part else os.path.join(root, os.pardir)
        return [root, *self._source_roots]

    def _in_file(self, path: str, name: str) -> ClassSymbol | None:
        unit = self._units.unit(path)
        return self.classes(unit).get(name) if unit else None


def _member(owner: ClassSymbol, name: str) -> ClassSymbol | None:
    """A class that is declared in this one, or inherited by it."""
    if name in owner.classes:
        return owner.classes[name]
    inherited = (_member(parent, name) for parent in owner.parents if isinstance(parent, ClassSymbol))
    return next(filter(None, inherited), None)


def _descend(found: ClassSymbol | None, names: list[str]) -> ClassSymbol | None:
    for name in names:
        found = _member(found, name) if found else None
    return found
