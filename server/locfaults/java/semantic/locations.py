"""The locations that a frame lists, and KeY's sets of them: their operations, and what is reachable through a field."""

from __future__ import annotations

from itertools import combinations

from locfaults.java import tree
from locfaults.java.semantic import jml_nodes, jml_values, names, typed
from locfaults.java.semantic.jml_nodes import LocationSet
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import symbol_of
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import BIGINT, BOOLEAN, UNKNOWN, ArrayType, JmlKind, Type, classes_of
from locfaults.java.walk import bare
from locfaults.source import Span

NOTHING = ("\\nothing", "\\strictly_nothing", "\\empty")
_UNIONS = ("\\locset", "\\storeref", "\\set_union", "\\singleton")
_DIFFERENCES = {"\\set_minus": "subtract", "\\intersect": "intersect"}
_PLACES = (typed.LocalRef, typed.FieldRef, typed.Index, typed.Slice, typed.AllFields, typed.Invalid)


def locations(scope: Scope, written: tree.Expr) -> list[Expr]:
    """The locations that one item of a list stands for. One whose type is `\\locset` stands for its members."""
    node, scope = bare(written), scope.but(is_frame=True)
    if isinstance(node, tree.Name) and node.name in NOTHING:
        return []
    if isinstance(node, tree.Call) and node.name in (*_UNIONS, "\\all_fields"):
        return _members(scope, node)
    if isinstance(node, tree.Conditional):
        condition, point = scope.but(is_frame=False).truth(node.condition), scope.span(node.condition)
        then, otherwise = location_set(scope, node.then), location_set(scope, node.otherwise)
        return [typed.Conditional(scope.span(node), then.type, condition, point, then, otherwise)]
    if isinstance(node, tree.Select) and node.name == "*" and not isinstance(node.target, tree.This):
        holder = names.qualifier(scope, node.target)
        if isinstance(holder, Expr) and isinstance(holder.type, ArrayType):
            return [typed.Slice(scope.span(node), UNKNOWN, holder, None, None)]
    found = scope.expression(node)
    if isinstance(found, typed.Slice):
        found.type = UNKNOWN if is_set(found) else found.type
    if isinstance(found, _PLACES) or is_set(found):
        return [found]
    return [scope.error(node, f"`{found.span.quote}` is no location", found)]


def location_set(scope: Scope, node: tree.Expr) -> Expr:
    found = locations(scope, node)
    return found[0] if len(found) == 1 and is_set(found[0]) else LocationSet(scope.span(node), _set_type(), found)


def is_set(node: Expr) -> bool:
    return jml_values.kind_of(node.type) is JmlKind.LOCSET


def _set_type() -> Type:
    return jml_values.of_kind(JmlKind.LOCSET)


def _members(scope: Scope, node: tree.Call) -> list[Expr]:
    if node.name in _UNIONS:
        found = [each for argument in node.arguments for each in locations(scope, argument)]
        for each in found if node.name == "\\singleton" else ():
            if is_set(each) and isinstance(each, _PLACES):
                each.type = UNKNOWN  # The field is meant, and not its members.
        return found
    if len(node.arguments) == 1:
        holder = scope.but(is_frame=False).expression(node.arguments[0])
        if isinstance(holder.type, ArrayType):
            return [typed.Slice(scope.span(node), UNKNOWN, holder, None, None)]
        if classes_of(holder.type):
            return [typed.AllFields(scope.span(node), UNKNOWN, holder, symbol_of(holder.type))]
    return [scope.unsupported(node, f"`{node.name}`")]


def function(scope: Scope, node: tree.Call) -> Expr | None:
    """`None` if it is none of KeY's functions on locations."""
    span = scope.span(node)
    match node.name, node.arguments:
        case name, _ if name in (*_UNIONS, "\\all_fields"):
            return location_set(scope, node)
        case name, [_, _] if name in _DIFFERENCES:
            return _operation(scope, node, _set_type(), _DIFFERENCES[name], *_sets(scope, node))
        case "\\subset", [_, _]:
            part, whole = _sets(scope, node)
            if (holders := _all_instances(whole)) is not None:
                return jml_nodes.HeldBy(span, BOOLEAN, part, None, holders)
            return _operation(scope, node, BOOLEAN, "isSubset", part, whole)
        case "\\disjoint", [_, _, *_]:
            pairs = combinations(_sets(scope, node), 2)
            return typed.conjunction(span, [_operation(scope, node, BOOLEAN, "areDisjoint", *each) for each in pairs])
        case "\\new_elems_fresh", [written] if scope.has_old and not scope.is_old:
            before = typed.Old(span, _set_type(), location_set(scope.but(is_old=True), written), None)
            return jml_nodes.HeldBy(span, BOOLEAN, location_set(scope, written), before, None)
        case "\\reach", [link, start, end, *steps] if len(steps) < 2:
            reached = _reachable(scope, node, link, start, steps)
            return jml_values.call(
                scope, node, jml_values.of_kind(JmlKind.SEQ), "contains", [reached, scope.expression(end)]
            )
        case "\\reachLocs", [link, start, *steps] if len(steps) < 2:
            return _operation(scope, node, _set_type(), "allFieldsOf", _reachable(scope, node, link, start, steps))
    return None


def all_fresh(span: Span, fresh: Expr) -> Expr:
    """`\\fresh` of a set. A difference is not computed, since its parts are much less work for the solver."""
    part, exempt = operands(fresh, "subtract") or (fresh, None)
    return jml_nodes.HeldBy(span, BOOLEAN, part, exempt, None)


def operands(node: Expr, name: str) -> list[Expr]:
    """The arguments of the node, if it is a call of this method of `JmlLocations`."""
    is_it = isinstance(node, typed.Call) and node.method.name == name and node.method is jml_values.of_sets(name)
    return node.arguments if is_it and isinstance(node, typed.Call) else []


def _sets(scope: Scope, node: tree.Call) -> list[Expr]:
    return [location_set(scope, each) for each in node.arguments]


def _operation(scope: Scope, node: tree.Node, result: Type, name: str, *arguments: Expr) -> Expr:
    return typed.Call(scope.span(node), result, None, jml_values.of_sets(name), list(arguments))


def _all_instances(node: Expr) -> Type | None:
    """The `T` of `(\\infinite_union T t; t.*)`."""
    match node:
        case typed.Quantifier(
            variables=[variable],
            range=None,
            body=LocationSet(locations=[typed.AllFields(target=typed.LocalRef(local=local))]),
        ) if local is variable:
            return variable.type
    return None


def _reachable(scope: Scope, node: tree.Call, link: tree.Expr, start: tree.Expr, steps: list[tree.Expr]) -> Expr:
    """Of `link`, such as `first.next`, only the field counts."""
    scope = scope.but(is_frame=False)
    named, first = scope.expression(link), scope.expression(start)
    if isinstance(named, typed.FieldRef) and not (named.field.is_static or named.field.is_model):
        field = named.field
        if not field.owner.is_interface and all(each.is_subtype(field.owner) for each in (field.sort, first.type.sort)):
            count = scope.expect(steps[0], BIGINT) if steps else None
            return jml_nodes.Reachable(scope.span(node), jml_values.of_kind(JmlKind.SEQ), field, first, count)
    return scope.unsupported(node, f"`{node.name}` through `{named.span.quote}`", named, first)
