"""The locations that a frame lists, and KeY's sets of them."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.semantic import jml_values, names, typed
from locfaults.java.semantic.jml_nodes import LocationSet
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import symbol_of
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import UNKNOWN, ArrayType, JmlKind, classes_of
from locfaults.java.walk import bare

NOTHING = ("\\nothing", "\\strictly_nothing", "\\empty")
_UNIONS = ("\\locset", "\\storeref", "\\set_union", "\\singleton")
_OTHER_SETS = ("\\set_minus", "\\intersect", "\\reachLocs")
SET_FUNCTIONS = (*_UNIONS, *_OTHER_SETS, "\\all_fields")
_PLACES = (typed.LocalRef, typed.FieldRef, typed.Index, typed.Slice, typed.AllFields, typed.Invalid)


def locations(scope: Scope, written: tree.Expr) -> list[Expr]:
    """Those that one item of a list stands for. One whose type is `\\locset` stands for its members."""
    node, scope = bare(written), scope.but(is_frame=True)
    if isinstance(node, tree.Name) and node.name in NOTHING:
        return []
    if isinstance(node, tree.Call) and node.name in SET_FUNCTIONS:
        return _members(scope, node)
    if isinstance(node, tree.Select) and node.name == "*" and not isinstance(node.target, tree.This):
        holder = names.qualifier(scope, node.target)
        if isinstance(holder, Expr) and isinstance(holder.type, ArrayType):
            return [typed.Slice(scope.span(node), holder.type.element, holder, None, None)]
    found = scope.expression(node)
    if isinstance(found, _PLACES):
        return [found]
    if is_set(found):
        return [scope.unsupported(node, f"the set of locations `{found.span.quote}`")]
    return [scope.error(node, f"`{found.span.quote}` is no location", found)]


def location_set(scope: Scope, node: tree.Expr) -> Expr:
    return LocationSet(scope.span(node), jml_values.of_kind(JmlKind.LOCSET), locations(scope, node))


def is_set(node: Expr) -> bool:
    return jml_values.kind_of(node.type) is JmlKind.LOCSET


def _members(scope: Scope, node: tree.Call) -> list[Expr]:
    if node.name in _UNIONS:
        found = [each for argument in node.arguments for each in locations(scope, argument)]
        for each in found if node.name == "\\singleton" else ():
            each.type = UNKNOWN if is_set(each) else each.type  # The field is meant, and not its members.
        return found
    if node.name not in _OTHER_SETS and len(node.arguments) == 1:
        holder = scope.but(is_frame=False).expression(node.arguments[0])
        if classes_of(holder.type):
            return [typed.AllFields(scope.span(node), UNKNOWN, holder, symbol_of(holder.type))]
    return [scope.unsupported(node, f"`{node.name}`")]
