"""The typed contracts of methods and classes: `cases`, `class_specification`, and `is_checked`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.semantic import clauses, locations, members, specifications, typed, typenames, typer
from locfaults.java.semantic.members import PURE, once, overridden
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, MethodSymbol
from locfaults.java.semantic.typed import Case, Expr, Predicate, Role, Root
from locfaults.java.semantic.types import VOID, Primitive, Type
from locfaults.java.walk import bare
from locfaults.source import Span


@once
def written_cases(method: MethodSymbol) -> list[tuple[MethodSymbol, tree.SpecCase]]:
    """Its own and its inherited specification cases, each with the method on which it is written."""
    return [
        (written_on, case)
        for written_on in overridden(method)
        for case in written_on.declaration.cases
        if written_on is method or "private" not in case.modifiers
    ]


@once
def cases(method: MethodSymbol) -> list[Case]:
    return [_own_cases(written_on)[case] for written_on, case in written_cases(method)]


@once
def _own_cases(method: MethodSymbol) -> dict[tree.SpecCase, Case]:
    reader = _CaseReader(method)
    return {each: reader.read(each) for each in method.declaration.cases}


class _CaseReader:
    def __init__(self, method: MethodSymbol) -> None:
        self._method, self._scope = method, typer.method_scope(method).but(is_jml=True)
        self._read: dict[tuple[tree.Clause, Scope], tuple[typed.Node | None, Scope]] = {}
        """Nested cases share the clauses around them, and so share their typed trees."""

    def read(self, written: tree.SpecCase) -> Case:
        scope = self._scope
        case = Case(scope.span(written.heading or written), self._method, written.behavior, [], [], [], [], (), [])
        for clause in written.clauses:
            if (clause, scope) not in self._read:
                self._read[clause, scope] = self._clause(scope, clause)
            found, scope = self._read[clause, scope]
            match found:
                case typed.Frame() if clause.keyword == "accessible":
                    case.reads += (found,)
                    case.unchecked.append(found.span)
                case typed.Measure():
                    case.measures += (found,)
                    case.unchecked.append(found.span)
                case typed.Frame():
                    case.frames.append(found)
                case Predicate() if clause.keyword == "ensures":
                    case.ensures.append(found)
                case Predicate() | typed.Definitions():
                    case.entry.append(found)
                case typed.Signals() | typed.SignalsOnly():
                    case.signals.append(found)
                case _ if not (clause.keyword == "diverges" and isinstance(clause.expressions[0], tree.Literal)):
                    case.unchecked.append(scope.span(clause))
        return case

    def _clause(self, scope: Scope, clause: tree.Clause) -> tuple[typed.Node | None, Scope]:
        span, method = scope.span(clause), self._method
        after = scope.but(final_values=self._final_value)
        match clause.keyword:
            case "requires":
                return clauses.predicate(scope, clause), scope
            case "ensures":
                return clauses.predicate(
                    after.but(result=None if method.result is VOID else method.result), clause
                ), scope
            case "assignable" | "accessible":
                return clauses.frame(scope, clause), scope
            case "measured_by":
                found = clauses.measure(scope, clause)
                return None if typed.refusals(found) else found, scope
            case "old" | "forall":
                declarations, scope = specifications.declare_all(scope, clause.variables)
                return typed.Definitions(span, declarations), scope
            case "signals_only":
                return typed.SignalsOnly(span, [scope.resolve(each) for each in clause.types]), scope
            case "signals":
                named = scope.local(clause.variables[0])
                inner = after.but(exception=named).declaring([named])
                return typed.Signals(
                    span, named, clauses.predicate(inner, clause) if clause.expressions else None
                ), scope
        return None, scope

    def _final_value(self, name: str) -> Type | None:
        """A postcondition may name a local of the body, and means its last value."""
        nodes = typed.walk(typer.body(self._method)) if self._method.declaration.body else ()
        declared = (each.local for each in nodes if isinstance(each, typed.Declare | typed.ForEach))
        return next((each.type for each in declared if each.name == name), None)


@once
def may_diverge(method: MethodSymbol) -> bool:
    """A `diverges` with a condition counts as `diverges true`."""
    written = (each for _, case in written_cases(method) for each in case.clauses if each.keyword == "diverges")
    return any(not isinstance(each.expressions[0], tree.Literal) or each.expressions[0].value for each in written)


def may_return_null(method: MethodSymbol) -> bool:
    """An override that has no contract of its own, and says nothing of null, is held to the ones that it inherits."""
    written, inherited = method.declaration.result, [each for each, _ in written_cases(method)]
    if written is None or method in inherited or not inherited:
        return method.returns_nullable
    stated = typenames.stated_nullness(written, method, method.modifiers)[0]
    return method.returns_nullable or (stated is None and all(each.returns_nullable for each in inherited))


class Constraint(NamedTuple):
    predicate: Predicate
    applies_to: Callable[[MethodSymbol], bool]


class Represents(NamedTuple):
    field: FieldSymbol
    span: Span
    value: Expr


class Maps(NamedTuple):
    location: Expr
    groups: list[FieldSymbol]


@dataclass
class ClassSpecification:
    """The clauses that are written in one class."""

    invariants: list[Predicate] = field(default_factory=list)
    static_invariants: list[Predicate] = field(default_factory=list)
    axioms: list[Predicate] = field(default_factory=list)
    initially: list[Predicate] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    represents: list[Represents] = field(default_factory=list)
    maps: list[Maps] = field(default_factory=list)
    groups: dict[FieldSymbol, list[FieldSymbol]] = field(default_factory=dict)
    """For a field, those that its `in` clauses name."""
    unchecked: list[Span] = field(default_factory=list)
    errors: list[Refusal] = field(default_factory=list)
    """The errors that leave it unclear what the class's methods must meet."""


@once
def class_specification(owner: ClassSymbol) -> ClassSpecification:
    found, declaration = ClassSpecification(), owner.declaration
    if note := declaration.error:
        found.errors.append(Refusal(owner.at(note), note.code, note.message))
    for clause in declaration.clauses:
        is_static = "static" in clause.modifiers or clause.keyword == "axiom"
        _add_clause(found, Scope(owner, None, is_static=is_static).but(is_jml=True), clause)

    def fields(names: list[str]) -> list[FieldSymbol]:
        return list(filter(None, (members.find_any_field(owner, each) for each in names)))

    scope = Scope(owner, None, is_static=False).but(is_jml=True)
    found.maps = [
        Maps(each, fields(groups)) for node, groups in declaration.maps for each in locations.locations(scope, node)
    ]
    found.groups = {owner.fields[name]: fields(groups) for name, groups in declaration.data_groups.items()}
    return found


def _add_clause(found: ClassSpecification, scope: Scope, clause: tree.Clause) -> None:
    match clause.keyword:
        case "invariant":
            (found.static_invariants if scope.is_static else found.invariants).append(clauses.predicate(scope, clause))
        case "axiom":
            found.axioms.append(clauses.predicate(scope, clause))
        case "initially":
            found.initially.append(clauses.predicate(scope.but(has_old=True), clause))
        case "constraint":
            predicate = clauses.predicate(scope.but(has_old=True), clause)
            found.constraints.append(Constraint(predicate, lambda method: _constrains(scope.owner, clause, method)))
            for each in clause.methods or ():
                if not any(
                    _is_named(scope.owner, each, method) for method in members.find_methods(scope.owner, each.name)
                ):
                    found.errors.append(
                        Refusal(scope.span(each), "jml-error", f"unknown method `{scope.span(each).quote}`")
                    )
        case "represents":
            named = scope.but(is_static=False).expression(bare(clause.expressions[0]))
            if isinstance(named, typed.FieldRef):
                inner, written = scope.but(is_static=named.field.is_static), clause.expressions[1]
                value = (
                    locations.location_set(inner, written)
                    if locations.is_set(named)
                    else inner.expect(written, named.type)
                )
                found.represents.append(Represents(named.field, scope.span(clause), value))
            else:
                found.unchecked.append(scope.span(clause))
        case _:
            found.unchecked.append(scope.span(clause))


def _constrains(owner: ClassSymbol, clause: tree.Clause, method: MethodSymbol) -> bool:
    if method.is_constructor or (method.is_static and "static" not in clause.modifiers):
        return False
    return clause.methods is None or any(_is_named(owner, each, method) for each in clause.methods) != clause.is_negated


def _is_named(owner: ClassSymbol, written: tree.MethodName, method: MethodSymbol) -> bool:
    scope = Scope(owner, None, is_static=False)
    sorts = None if written.types is None else [scope.resolve(each).sort for each in written.types]
    return method.name == written.name and any(
        sorts is None or sorts == [each.sort for each in named.parameter_types] for named in overridden(method)
    )


def is_checked(method: MethodSymbol) -> bool:
    """Whether a contract, a class invariant or a JML statement applies to the method."""
    owner, declaration = method.owner, method.declaration
    if not method.has_body or "skipesc" in method.modifiers or declaration in owner.file.unit.foreign:
        return False
    if method.implicit is Implicit.INHERITED:
        return _has_new_obligations(method)
    if method.implicit not in (None, Implicit.CONSTRUCTOR):
        return bool(written_cases(method))
    if declaration.has_jml or written_cases(method) or (PURE & method.modifiers and "model" not in method.modifiers):
        return True
    if "helper" in method.modifiers or "model" in method.modifiers:
        return False
    is_malformed = not method.implicit and any(each.declaration.error for each in owner.ancestors)
    return is_malformed or any(
        _applies(each, clause, method) for each in owner.ancestors for clause in each.declaration.clauses
    )


def _applies(owner: ClassSymbol, clause: tree.Clause, method: MethodSymbol) -> bool:
    if clause.keyword == "invariant":
        takes_instance = any(each.sort is method.owner for each in method.parameter_types)
        return not method.is_static or takes_instance or "static" in clause.modifiers
    if clause.keyword == "initially":
        return method.is_constructor
    return clause.keyword == "constraint" and _constrains(owner, clause, method)


def _has_new_obligations(method: MethodSymbol) -> bool:
    """Whether an inherited body must meet more in this class than in its own."""
    body = members.body_of(method)
    added = [each for each in method.owner.ancestors if each not in body.owner.ancestors and each.is_interface]
    has_clauses = any(_applies(each, clause, method) for each in added for clause in each.declaration.clauses)
    return has_clauses or len(written_cases(method)) > len(written_cases(body))


def errors(method: MethodSymbol) -> list[Refusal]:
    """All that is wrong in the text of a method and of its contract."""
    runs = members.body_of(method)
    nodes: list[typed.Node] = [*cases(method), *([typer.body(runs)] if runs.declaration.body else [])]
    return _syntax_and_class_errors(method) or [each for each in typed.refusals(*nodes) if each.is_error]


def fatal_errors(method: MethodSymbol) -> list[Refusal]:
    """A malformed clause costs only itself, as long as it is known where it ends. These cost the whole method."""
    return _syntax_and_class_errors(method) or [each for each in errors(method) if each.code == "java-error"]


def _syntax_and_class_errors(method: MethodSymbol) -> list[Refusal]:
    runs = members.body_of(method)
    notes = [(runs, runs.declaration.error), *((each, each.declaration.contract_error) for each in overridden(method))]
    found = [Refusal(each.owner.at(note), note.code, note.message) for each, note in notes if note]
    found += result_clashes(method)
    return found + [error for each in method.owner.ancestors for error in class_specification(each).errors]


def result_clashes(method: MethodSymbol) -> list[Refusal]:
    """An override with another primitive result, which neither its callers nor its inherited contract could read."""
    if method.implicit or method.owner.is_library:
        return []
    others = (each for each in overridden(method)[1:] if not (method.owner.is_interface and each.owner.is_root))
    return [
        Refusal(method.span, "java-error", f"`{method.name}` must return `{each.result}`, as `{each!r}` does")
        for each in others
        if each.result != method.result
        and any(one is VOID or isinstance(one, Primitive) for one in (each.result, method.result))
    ][:1]


@once
def added_precondition(method: MethodSymbol) -> Root:
    """The place of a `requires` that a fix adds. It holds `true`."""
    scope, span = typer.method_scope(method).but(is_jml=True), method.span
    return scope.root(tree.Literal(span.start, span.end, "boolean", 1), Role.CLAUSE, span, clauses.condition)
