"""Short ways to type a program and to look at the result."""

import os
import re

from locfaults.java.semantic import contracts, members, names, typed, typer
from locfaults.java.semantic.program import Program
from locfaults.java.syntax import parse
from locfaults.source import Source


class Texts:
    """The files of a program, each by its path."""

    def __init__(self, texts):
        self._texts, self._units = texts, {}

    def unit(self, path):
        path = os.path.normpath(path)
        if path in self._texts and path not in self._units:
            self._units[path] = parse(Source(path, self._texts[path]))
        return self._units.get(path)

    def declaring(self, folder, name):
        declaration = re.compile(rf"\b(?:class|interface|enum|record)\s+{re.escape(name)}\b")
        return [
            path for path, text in self._texts.items() if os.path.dirname(path) == folder and declaration.search(text)
        ]

    def extending(self, folder, name, *, is_root):
        return list(self._texts)


def trees_of(owner):
    """All the code and the contracts of a class, and of the local and anonymous classes in those."""
    found = [each for is_static in (True, False) for each in typer.initializers(owner, is_static)]
    found = [each if isinstance(each, typed.Node) else names.initializer(each) for each in found]
    found += [typer.constant_call(each) for each in owner.fields.values() if each.ordinal is not None]
    for method in members.all_methods(owner):
        found += [*contracts.cases(method), *([typer.body(method)] if method.declaration.body else [])]
    found += contracts.class_specification(owner).invariants
    inner = [each.symbol for each in typed.walk(*found) if isinstance(each, typed.LocalClass)]
    inner += [each.anonymous for each in typed.walk(*found) if isinstance(each, typed.New) and each.anonymous]
    return found + [tree for top in inner for each in top.nest for tree in trees_of(each)]


class Typed:
    """One file, typed. `others` are further files by their paths, which are relative to the source root."""

    def __init__(self, text, others=None, path="T.java"):
        units = Texts({os.path.normpath(f"/src/{name}"): each for name, each in {path: text, **(others or {})}.items()})
        self.unit = units.unit(f"/src/{path}")
        self.classes = {each.name: each for each in Program(units).all_classes(self.unit)}
        self.trees = [tree for each in self.classes.values() for tree in trees_of(each)]

    def method(self, name, owner="T"):
        [found] = self.classes[owner].declared_methods(name)
        return found

    def __getitem__(self, text):
        """The first expression that is written so, before any conversion."""
        nodes = (each for each in typed.walk(*self.trees) if isinstance(each, typed.Expr) and each.span.text == text)
        return typed.unconverted(min(nodes, key=lambda each: each.span.start))

    @property
    def problems(self):
        """Each as its code and the text that it marks."""
        notes = [(each.code, self.unit.at(each).text) for each in self.unit.notes if each.severity == "error"]
        return notes + [(each.code, each.span.text) for each in typed.refusals(*self.trees)]


def typed_class(members):
    return Typed(
        f"import java.util.*; import java.util.function.*; import java.util.stream.*;\nclass T {{\n{members}\n}}"
    )
