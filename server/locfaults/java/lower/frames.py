"""`assignable` and `loop_writes`: from the locations that a clause lists to regions of the heap."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import ZERO, Const, Expr, Region
from locfaults.ir.types import HIDDEN, INT, ArrayType, Field
from locfaults.java import tree
from locfaults.java.lower import conversions, names, specifications
from locfaults.java.lower.context import Context, Value
from locfaults.java.symbols import ClassSymbol, FieldSymbol
from locfaults.java.walk import bare

_LAST_CELL = Const(INT.bounds[1])


def regions(cx: Context, clause: tree.Clause) -> tuple[Region, ...] | None:
    """The places that a clause allows, fixed as they are now; `None` for all."""
    inner = specifications.in_clause(cx, clause)
    found: list[Region] = []
    for node in map(bare, clause.expressions):
        if isinstance(node, tree.Name) and node.name in ("\\everything", "\\not_specified"):
            return None
        if not (isinstance(node, tree.Name) and node.name == "\\nothing"):
            found += _regions(inner, node)
    return tuple(found)


def loop_frame(cx: Context, clause: tree.Clause, first_own: int) -> tuple[Context, list[core.CheckFrame]]:
    """The context for the loop, which checks writes to locals, and the check of its other writes."""
    allowed = regions(cx, clause)
    if allowed is None:
        return cx, []
    mark = cx.code.variable(HIDDEN)
    cx.code.emit(core.Mark(mark))
    listed = frozenset(each.name for each in clause.expressions if isinstance(each, tree.Name))
    inner = cx.but(loop_frames=(*cx.loop_frames, (first_own, listed, cx.span(clause))))
    return inner, [core.CheckFrame(mark, allowed)]


def _regions(cx: Context, node: tree.Expr) -> list[Region]:
    if isinstance(node, tree.Slice):
        if isinstance(bare(node.array), tree.Slice):
            raise cx.unsupported(node, "a frame with a range in more than one dimension")
        array = cx.value(node.array)
        if not isinstance(array.type, ArrayType):
            raise cx.error(node.array, f"`{cx.span(node.array).quote}` is no array")
        low = _number(cx, node.low) if node.low else ZERO
        return [Region(cx.hold(array).expr, low=low, high=_number(cx, node.high) if node.high else _LAST_CELL)]
    if isinstance(node, tree.Select) and node.name == "*":
        target = names.qualifier(cx, node.target)
        owner = target if isinstance(target, ClassSymbol) else target.type
        if not isinstance(owner, ClassSymbol):
            raise cx.error(node, f"`{owner}` has no fields")
        if isinstance(target, ClassSymbol):
            return [Region(None, frozenset(each for each in owner.fields.values() if each.is_static))]
        fields = frozenset(field for each in _family(cx, owner) for field in each.layout)
        return [Region(cx.hold(target).expr, fields)]
    inner = node.array if isinstance(node, tree.Index) else node.target if isinstance(node, tree.Select) else None
    if isinstance(inner, tree.Slice):
        raise cx.unsupported(node, "a frame with a range before its last part")
    place = names.locate(cx, node)
    if not isinstance(place, names.Place):
        raise cx.error(node, f"`{cx.span(node).quote}` is no location")
    holder = place.holder and cx.hold(place.holder)
    if holder and place.index:
        index = cx.hold(Value(place.index, INT, is_wide=True)).expr
        return [Region(holder.expr, low=index, high=index)]
    return _data_group(cx, holder, place.field) if place.field else []


def _number(cx: Context, node: tree.Expr) -> Expr:
    value = cx.value(node)
    if not conversions.is_number(value.type):
        raise cx.error(node, f"`{cx.span(node).quote}` is no number")
    return cx.hold(value).expr


def _family(cx: Context, owner: ClassSymbol) -> list[ClassSymbol]:
    """The classes whose fields an instance of this one may have."""
    kinds = [owner, *owner.subclasses, *([cx.checked_class] if cx.checked_class.is_subtype(owner) else [])]
    return list(dict.fromkeys(ancestor for each in kinds for ancestor in each.ancestors))


def _data_group(cx: Context, holder: Value | None, field: FieldSymbol) -> list[Region]:
    """A field, and all that `in` and `maps` clauses put in its group."""
    owner = holder.type if holder and isinstance(holder.type, ClassSymbol) else field.owner
    family = _family(cx, owner)
    group: dict[Field, None] = {field: None}
    grew = True
    while grew:
        known = {each.name for each in group}
        members = [
            each.fields[name]
            for each in family
            for name, groups in each.declaration.data_groups.items()
            if known.intersection(groups) and each.fields[name] not in group
        ]
        group.update(dict.fromkeys(members))
        grew = bool(members)
    found = [Region(holder.expr if holder else None, frozenset(group))]
    for each in family:
        for location, groups in each.declaration.maps:
            if holder and known.intersection(groups):
                found += _mapped(cx.inside(each, this=holder.expr), holder, location)
    return found


def _mapped(cx: Context, holder: Value, location: tree.Expr) -> list[Region]:
    """A `maps` clause of a subclass counts only where the holder is known to be of that class."""
    is_known = holder.type.is_subtype(cx.owner) or (cx.checked_class.is_subtype(cx.owner) and not holder.may_be_null)
    if not is_known:
        raise cx.unsupported(location, "a `maps` clause of a subclass")
    return _regions(cx, location)
