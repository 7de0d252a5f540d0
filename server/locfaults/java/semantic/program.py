"""`Program`: the classes that one check can see, and how a file's imports lead to them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

from locfaults.java import tree
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.types import Declaration
from locfaults.java.syntax.vocabulary import ANNOTATIONS
from locfaults.source import searched_root

_JML_ANNOTATIONS = "org.jmlspecs.annotation."
_NULLNESS = ("nullable", "non_null")
"""These mean the same whichever library declares them."""


class Units(Protocol):
    def unit(self, path: str) -> tree.Unit | None:
        """The parsed file, or `None` if it cannot be had."""

    def declaring(self, folder: str, name: str) -> list[str]:
        """The files of a folder that seem to declare a class of this name."""

    def extending(self, folder: str, name: str, *, is_root: bool) -> list[str]:
        """The files of a folder, or of all packages under a root, that seem to extend a class of this name."""


class Program:
    def __init__(self, units: Units, source_roots: Sequence[str] = ()) -> None:
        self.units, self.source_roots = units, source_roots
        self._files: dict[tree.Unit, SourceFile] = {}
        self._subclasses: dict[ClassSymbol, list[ClassSymbol]] = {}

    def file(self, unit: tree.Unit) -> SourceFile:
        if unit not in self._files:
            self._files[unit] = SourceFile(self, unit)
        return self._files[unit]

    def class_in(self, path: str, name: str) -> ClassSymbol | None:
        unit = self.units.unit(path)
        return self.file(unit).classes.get(name) if unit else None

    def all_classes(self, unit: tree.Unit) -> list[ClassSymbol]:
        return [each for top in self.file(unit).classes.values() for each in top.nest]

    def subclasses(self, owner: ClassSymbol) -> list[ClassSymbol]:
        """All the named ones under the source roots, direct or not. None are listed for a class of the JDK."""
        if owner not in self._subclasses:
            direct = [
                each for unit in self._may_extend(owner) for each in self.all_classes(unit) if owner in each.parents
            ]
            found = [*direct, *(further for each in direct for further in self.subclasses(each))]
            self._subclasses[owner] = list(dict.fromkeys(found))
        return self._subclasses[owner]

    def _may_extend(self, owner: ClassSymbol) -> list[tree.Unit]:
        file, name = owner.file, owner.declaration.name
        if owner.is_final or not isinstance(file, SourceFile):
            return []
        if "private" in owner.modifiers:
            return [file.unit]
        # Only a public class in a named package can be extended from another package.
        is_exported = bool(file.package) and "public" in owner.top_level.modifiers
        folders = [(os.path.join(each, *file.package.split(".")), False) for each in self.source_roots]
        folders = (
            [(searched_root(each, file.package), True) for each in file.roots]
            if is_exported and file.is_in_its_folder
            else folders
        )
        paths = [
            path
            for folder, is_root in [(file.folder, False), *folders]
            for path in self.units.extending(folder.rstrip(os.sep), name, is_root=is_root)
        ]
        return list(dict.fromkeys(filter(None, [file.unit, *map(self.units.unit, paths)])))


class SourceFile:
    is_library = False

    def __init__(self, program: Program, unit: tree.Unit) -> None:
        self.program, self.unit, self.package = program, unit, unit.package
        self.folder = os.path.dirname(unit.source.path)
        self._by_name: dict[str, Declaration | None] = {}

    @cached_property
    def classes(self) -> dict[str, ClassSymbol]:
        return {each.name: ClassSymbol(self, each) for each in self.unit.classes}

    @cached_property
    def roots(self) -> list[str]:
        """The folders in which packages start."""
        root = self.folder
        for part in reversed(self.package.split(".") if self.package else []):
            parent, last = os.path.split(root)
            root = parent if last == part else os.path.join(root, os.pardir)
        return [root, *self.program.source_roots]

    @property
    def is_in_its_folder(self) -> bool:
        """Whether the folders are named after its package. If not, what lies above them is no source root."""
        parts = self.package.split(".")
        return os.path.abspath(self.folder).split(os.sep)[-len(parts) :] == parts

    def find_class(self, name: str) -> Declaration | None:
        if name not in self._by_name:
            self._by_name[name] = None  # The supertypes of an imported class may lead back to this name.
            self._by_name[name] = self.classes.get(name) or self._search(name)
        return self._by_name[name]

    def _search(self, name: str) -> Declaration | None:
        for each in self.unit.imports:
            if not each.is_wildcard and each.name.rpartition(".")[2] == name:
                found = self._qualified(each.name)
                if found or not each.is_static:
                    return found or library.unknown_class(each.name)
        beside = self.program.class_in(os.path.join(self.folder, f"{name}.java"), name)
        if found := beside or self.find_in_package(self.package, name):
            return found
        holders = (*(each.name for each in self.unit.imports if each.is_wildcard), "java.lang")
        imported = next(filter(None, (self._qualified(f"{each}.{name}") for each in holders)), None)
        # Looking into other files is slow, and the files of the unnamed package are often separate programs.
        is_common = imported and imported is library.find("java.lang", name) and not library.lang(name).is_opaque
        if is_common or (imported and not self.package) or not name[0].isupper():
            return imported
        return self._declared_in_another_file(name) or imported

    def _declared_in_another_file(self, name: str) -> Declaration | None:
        """A class of this package whose file is named after another one."""
        parts = self.package.split(".") if self.package else []
        folders = dict.fromkeys([self.folder, *(os.path.join(each, *parts) for each in self.program.source_roots)])
        paths = (path for folder in folders for path in self.program.units.declaring(folder, name))
        return next(filter(None, (self.program.class_in(path, name) for path in paths)), None)

    def _qualified(self, name: str) -> Declaration | None:
        """A class by the name that an import gives it."""
        parts, found = name.split("."), None
        for index, part in enumerate(parts):
            if found is None:
                found = self.find_in_package(".".join(parts[:index]), part)
            elif not (found := found.member_class(part)):
                return None
        return found

    def find_in_package(self, package: str, name: str) -> Declaration | None:
        if package.partition(".")[0] == "java" or (package, name) == ("", "java"):
            return library.find(package, name)
        if package == self.package and name in self.classes:
            return self.classes[name]
        paths = (os.path.join(root, *filter(None, package.split(".")), f"{name}.java") for root in self.roots)
        return next(filter(None, (self.program.class_in(path, name) for path in paths)), None)

    def unknown_class(self, name: str) -> Declaration:
        return library.unknown_class(name)

    def static_imports(self, member: str, *, on_demand: bool) -> list[Declaration]:
        imports = [each.name for each in self.unit.imports if each.is_static and each.is_wildcard == on_demand]
        holders = imports if on_demand else [each.rpartition(".")[0] for each in imports if each.endswith(f".{member}")]
        return [self._qualified(each) or library.unknown_class(each) for each in holders]

    def is_test_code(self, owner: Declaration) -> bool:
        return False

    def modifiers(self, written: frozenset[str]) -> frozenset[str]:
        if not any(each[0] == "@" for each in written):
            return written
        return frozenset(filter(None, (self._meaning(each[1:]) if each[0] == "@" else each for each in written)))

    def _meaning(self, annotation: str) -> str | None:
        """An annotation is JML's unless its name or an import says that it is another's."""
        package, _, name = annotation.rpartition(".")
        modifier = ANNOTATIONS.get(name)
        if modifier is None or modifier in _NULLNESS:
            return modifier
        if not package:
            imported = [each.name for each in self.unit.imports if each.name.endswith(f".{name}")]
            if not imported and self._is_own_annotation(name):
                return None
            annotation = imported[0] if imported else _JML_ANNOTATIONS + name
        return modifier if annotation == _JML_ANNOTATIONS + name else None

    def _is_own_annotation(self, name: str) -> bool:
        """Whether the project declares it where this file sees it. No symbol is made, since those need modifiers."""
        packages = [each.name.split(".") for each in self.unit.imports if each.is_wildcard]
        folders = [self.folder, *(os.path.join(root, *each) for each in packages for root in self.roots)]
        units = [self.unit, *(self.program.units.unit(os.path.join(each, f"{name}.java")) for each in folders)]
        declared = [each for unit in units if unit and f"{unit.package}." != _JML_ANNOTATIONS for each in unit.classes]
        for each in declared:
            declared += each.classes
        return any(each.name == name and "annotation" in each.modifiers for each in declared)
