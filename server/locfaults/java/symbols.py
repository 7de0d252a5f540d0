"""Classes, fields and methods, with their names resolved on demand."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from locfaults.ir.types import PRIMITIVES, VOID, ClassType, Field, Type
from locfaults.java import library, tree
from locfaults.java.walk import bare, walk
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.java.program import Program

PURE = frozenset({"pure", "spec_pure", "strictly_pure", "no_state", "function"})


@dataclass(eq=False, kw_only=True)
class FieldSymbol(Field):
    owner: ClassSymbol
    declaration: tree.Variable

    @property
    def is_static(self) -> bool:
        return "static" in self.declaration.modifiers and "instance" not in self.declaration.modifiers

    @property
    def is_model(self) -> bool:
        return "model" in self.declaration.modifiers

    @property
    def is_for_jml(self) -> bool:
        return self.is_model or "ghost" in self.declaration.modifiers

    @cached_property
    def is_final(self) -> bool:
        """Declared so, or private with an initializer and assigned nowhere, which comes to the same."""
        modifiers = self.declaration.modifiers
        if "final" in modifiers:
            return not (self.is_for_jml and self.owner.declaration.kind == "interface")
        return "private" in modifiers and bool(self.declaration.init) and self.name not in self.owner.assigned_names

    @cached_property
    def may_be_read_early(self) -> bool:
        """Whether code that can see the instance runs before this field's initializer, and so finds zero here."""
        if self.is_static or "final" in self.declaration.modifiers:
            return False
        own = self.owner.declaration
        earlier: list[tree.Node] = [
            each for each in (*own.fields, *own.initializers) if each.end <= self.declaration.start
        ]
        for ancestor in (each.declaration for each in self.owner.ancestors[1:] if not each.is_library):
            constructors = [each.body for each in ancestor.methods if each.result is None and each.body]
            earlier += *ancestor.fields, *ancestor.initializers, *constructors
        return any(_calls_this(node) for each in earlier for node in walk(each))


def _calls_this(node: tree.Node) -> bool:
    if not isinstance(node, tree.Call):
        return False
    return isinstance(node.target, tree.This | None) and node.name not in ("this", "super")


class MethodSymbol:
    def __init__(self, owner: ClassSymbol, declaration: tree.Method) -> None:
        self.owner = owner
        self.declaration = declaration
        self.name = declaration.name
        self.modifiers = declaration.modifiers
        self.is_static = "static" in self.modifiers and declaration.result is not None
        self.is_constructor = declaration.result is None
        self.is_implicit = declaration.start == declaration.end
        self.parameters = owner.declaration.components if declaration.is_compact else declaration.parameters
        self.span = Span(owner.at(declaration).source, declaration.name_start, declaration.name_start + len(self.name))

    def __repr__(self) -> str:
        types = (each.type.name + "[]" * each.type.dimensions for each in self.parameters)
        return f"{self.owner.name}.{self.name}({', '.join(types)})"

    @property
    def name_node(self) -> tree.Node:
        """The place of what has no text of its own, such as an implicit `super()`."""
        return tree.Node(self.span.start, self.span.end)

    @cached_property
    def parameter_types(self) -> list[Type]:
        return [self.owner.resolve(each.type, self) for each in self.parameters]

    @cached_property
    def result(self) -> Type:
        return self.owner.resolve(self.declaration.result, self) if self.declaration.result else VOID

    @cached_property
    def lineage(self) -> list[MethodSymbol]:
        """This method, then those that it overrides."""
        if self.is_static or self.is_constructor:
            return [self]
        inherited = (each for parent in self.owner.ancestors[1:] for each in parent.methods.get(self.name, ()))
        return [self, *filter(self.overrides, inherited)]

    def overrides(self, other: MethodSymbol) -> bool:
        if self.is_static or len(self.parameters) != len(other.parameters) or other.modifiers & {"private", "static"}:
            return False
        return all(
            mine.name == theirs.name or written.type.name in other.owner.declaration.type_parameters
            for mine, theirs, written in zip(self.parameter_types, other.parameter_types, other.parameters, strict=True)
        )

    @cached_property
    def cases(self) -> list[tuple[MethodSymbol, tree.SpecCase]]:
        """Its own and its inherited specification cases, each with the method on which it is written."""
        return [
            (method, case)
            for method in self.lineage
            for case in method.declaration.cases
            if method is self or "private" not in case.modifiers
        ]

    @cached_property
    def is_pure(self) -> bool:
        return any(PURE & (each.modifiers | each.owner.declaration.modifiers) for each in self.lineage)

    @cached_property
    def may_diverge(self) -> bool:
        clauses = (each for _, case in self.cases for each in case.clauses if each.keyword == "diverges")
        conditions = (each.expressions[0] for each in clauses)
        return any(not isinstance(each, tree.Literal) or each.value for each in conditions)

    def modifier(self, *choices: str) -> str | None:
        """Which of these modifiers stands on the method, or else on the nearest class around it."""
        return next((each for each in choices if each in self.modifiers), None) or self.owner.modifier(*choices)

    def is_nullable(self, modifiers: frozenset[str], type: tree.TypeName) -> bool:
        """For its result, a parameter or a local."""
        return self.owner.is_nullable(modifiers | (self.modifiers & {"nullable_by_default"}), type)


class ClassSymbol(ClassType):
    def __init__(self, program: Program, unit: tree.Unit, declaration: tree.Class, outer: ClassSymbol | None) -> None:
        super().__init__(f"{outer.name}.{declaration.name}" if outer else declaration.name)
        self.program, self.unit, self.declaration, self.outer = program, unit, declaration, outer
        self.source = unit.source
        self.is_library = program.is_library(unit)
        self.is_root = self.is_library and self.name == "Object"
        self.is_string = self.is_library and self.name == "String"
        self.boxed = PRIMITIVES.get(library.BOXES.get(self.name, "")) if self.is_library else None
        self.is_enum = declaration.kind == "enum"
        self.is_abstract = declaration.kind == "interface" or "abstract" in declaration.modifiers
        self.span = Span(self.source, declaration.name_start, declaration.name_start + len(declaration.name))
        self.classes = {each.name: ClassSymbol(program, unit, each, self) for each in declaration.classes}
        self._finding_parents = False
        if self.is_enum:
            self.constants = tuple(each.name for each in declaration.constants)
            self.bounds, self.default = (-1, len(self.constants) - 1), -1

    def is_subtype(self, other: Type) -> bool:
        return other in self.ancestors or (isinstance(other, Intersection) and all(map(self.is_subtype, other.parents)))

    def at(self, node: tree.Node) -> Span:
        return self.unit.at(node)

    def resolve(self, name: tree.TypeName, method: MethodSymbol | None = None) -> Type:
        return self.program.resolve(name, self, method)

    def modifier(self, *choices: str) -> str | None:
        own = next((each for each in choices if each in self.declaration.modifiers), None)
        return own or (self.outer.modifier(*choices) if self.outer else None)

    def is_nullable(self, modifiers: frozenset[str], type: tree.TypeName) -> bool:
        if "non_null" in modifiers or type.nullness == "non_null":
            return False
        if modifiers & {"nullable", "nullable_by_default"} or type.nullness or self.is_library:
            return True
        return self.modifier("non_null_by_default", "nullable_by_default") == "nullable_by_default"

    @cached_property
    def parents(self) -> list[Type]:
        """The superclass, if one is written, then the interfaces. Those that cannot be read are opaque."""
        if self._finding_parents:
            return []
        self._finding_parents = True
        written = filter(None, [self.declaration.superclass, *self.declaration.interfaces])
        found = [self.program.resolve_in(name.name, self.unit, self.outer) for name in written]
        # The fields of a class that stands where an interface must would have no place in the layout.
        for index in range(bool(self.declaration.superclass), len(found)):
            if isinstance(parent := found[index], ClassSymbol) and parent.declaration.kind != "interface":
                found[index] = self.program.opaque(parent.name)
        # A cycle of inheritance is the compiler's to report; here it only must not loop.
        return [each for each in found if not (isinstance(each, ClassSymbol) and self in each._ancestors_so_far())]

    def _ancestors_so_far(self) -> list[ClassSymbol]:
        """By the `parents` that are cached already: to ask for more could go round a cycle."""
        known = [each for each in self.__dict__.get("parents", ()) if isinstance(each, ClassSymbol)]
        return [self, *(ancestor for each in known for ancestor in each._ancestors_so_far())]

    @cached_property
    def superclass(self) -> ClassSymbol | None:
        first = self.parents[0] if self.declaration.superclass and self.parents else None
        return first if isinstance(first, ClassSymbol) and first.declaration.kind == "class" else None

    @cached_property
    def ancestors(self) -> tuple[ClassSymbol, ...]:
        """Classes come before interfaces, and `Object` is last."""
        found = [self]
        for parent in self.parents:
            if isinstance(parent, ClassSymbol):
                found += parent.ancestors[:-1]
        found[1:] = sorted(found[1:], key=lambda each: each.declaration.kind == "interface")
        return tuple(dict.fromkeys([*found, self if self.is_root else self.program.library("Object")]))

    @cached_property
    def unknown_parent(self) -> Type | None:
        """A supertype whose members are not known."""
        parents = (parent for each in self.ancestors for parent in each.parents)
        return next((parent for parent in parents if not isinstance(parent, ClassSymbol)), None)

    @cached_property
    def fields(self) -> dict[str, FieldSymbol]:
        found = {}
        for each in (*self.declaration.components, *self.declaration.fields):
            nullable = not self.is_library and self.is_nullable(each.modifiers, each.type)
            found[each.name] = FieldSymbol(each.name, self.resolve(each.type), nullable, owner=self, declaration=each)
        return found

    @cached_property
    def outer_instance(self) -> Field | None:
        """The field in which an inner class keeps the instance around it."""
        is_inner = self.declaration.kind == "class" and "static" not in self.declaration.modifiers
        if is_inner and self.outer and self.outer.declaration.kind != "interface":
            return Field(f"{self.outer.declaration.name}.this", self.outer, nullable=False, owner=self)
        return None

    @cached_property
    def layout(self) -> tuple[Field, ...]:
        own = [each for each in self.fields.values() if not each.is_static]
        inherited = self.superclass.layout if self.superclass else ()
        # An interface's model and ghost fields have no fixed place, so they are reached by dispatch.
        adopted = [each for parent in self.ancestors[1:] for each in parent.fields.values() if not each.is_static]
        return tuple(dict.fromkeys([*inherited, *filter(None, [self.outer_instance]), *own, *adopted]))

    def find_field(self, name: str) -> FieldSymbol | None:
        return next((each.fields[name] for each in self.ancestors if name in each.fields), None)

    @cached_property
    def methods(self) -> dict[str, list[MethodSymbol]]:
        """Those written in this class, by name. Constructors have the name `<init>`."""
        found: dict[str, list[MethodSymbol]] = {}
        for declaration in self.declaration.methods:
            method = MethodSymbol(self, declaration)
            found.setdefault("<init>" if method.is_constructor else method.name, []).append(method)
        if self._lacks_constructor(found.get("<init>", [])):
            at, is_record = self.span.start, self.declaration.kind == "record"
            body = tree.Block(at, at, [])
            implicit = tree.Method(at, at, self.declaration.name, at, frozenset(), {}, [], None, [], body, [], False)
            implicit.is_compact = is_record
            found.setdefault("<init>", []).append(MethodSymbol(self, implicit))
        return found

    def _lacks_constructor(self, written: list[MethodSymbol]) -> bool:
        if self.declaration.kind != "record":
            return not written and self.declaration.kind != "interface"
        canonical = [self.resolve(each.type) for each in self.declaration.components]
        return all(each.parameter_types != canonical for each in written)

    def find_methods(self, name: str) -> list[MethodSymbol]:
        """The overloads of a name that this class has or inherits."""
        found: list[MethodSymbol] = []
        for ancestor in self.ancestors:
            for method in ancestor.methods.get(name, ()):
                if not any(method in each.lineage or each.parameter_types == method.parameter_types for each in found):
                    found.append(method)
        return found

    def implementation(self, method: MethodSymbol) -> MethodSymbol:
        """What runs when the method is called on an instance of exactly this class."""
        named = [each for ancestor in self.ancestors for each in ancestor.methods.get(method.name, ())]
        matching = [each for each in named if each is method or each.overrides(method)]
        latest = [each for each in matching if not any(each in other.lineage[1:] for other in matching)]
        return next((each for each in latest if each.declaration.body), latest[0] if latest else method)

    def clauses(self, keyword: str) -> list[tuple[ClassSymbol, tree.Clause]]:
        """The class clauses of one kind, inherited ones first, each with the class in which it is written."""
        written = ((each, clause) for each in reversed(self.ancestors) for clause in each.declaration.clauses)
        return [(owner, clause) for owner, clause in written if clause.keyword == keyword]

    @cached_property
    def assigned_names(self) -> set[str]:
        """The names that are assigned to anywhere in the outermost class."""
        if self.outer:
            return self.outer.assigned_names
        found = set()
        for node in walk(self.declaration):
            target = bare(node.target) if isinstance(node, tree.Assign | tree.Increment) else None
            if isinstance(target, tree.Name | tree.Select):
                found.add(target.name)
            elif isinstance(node, tree.Opaque | tree.OpaqueStatement) or (isinstance(node, tree.Method) and node.error):
                found.update(re.findall(r"[\w$]+", self.at(node).text))  # What is not read may assign any of its names.
        return found

    @cached_property
    def subclasses(self) -> list[ClassSymbol]:
        """Those that are known without a search: in the same file, or named by `permits`."""
        if self.is_library and not self.declaration.permits:
            return []
        permitted = (self.program.find_class(each.name, self.unit, self) for each in self.declaration.permits)
        candidates = [*self.program.all_classes(self.unit), *filter(None, permitted)]
        direct = [each for each in candidates if each is not self and each.is_subtype(self)]
        return list(dict.fromkeys([*direct, *(further for each in direct for further in each.subclasses)]))

    @property
    def nest(self) -> list[ClassSymbol]:
        """This class and all those inside it."""
        return [self, *(each for inner in self.classes.values() for each in inner.nest)]


class Intersection(ClassSymbol):
    """The type of a `?:` or a switch whose arms have several supertypes in common."""

    def __init__(self, parents: list[ClassSymbol]) -> None:
        name, unit = " & ".join(each.name for each in parents), parents[0].unit
        empty = replace(parents[0].program.library("Object").declaration, kind="interface", name=name, methods=[])
        super().__init__(parents[0].program, unit, empty, None)
        self.parents = list(parents)
