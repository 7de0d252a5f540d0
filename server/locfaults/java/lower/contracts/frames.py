"""`assignable` and `loop_writes`: from the locations that a clause lists to regions of the heap."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import MAX_LINKS
from locfaults.ir.core import NOTHING, ZERO, Assign, Region
from locfaults.ir.graph import Block
from locfaults.ir.sorts import ArraySort, Field, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import containers, conversions, places, references
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.contracts import location_sets
from locfaults.java.semantic import contracts, library, locations, typed
from locfaults.java.semantic.jml_nodes import LocationSet
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol
from locfaults.java.semantic.typed import AllFields, FieldRef, Frame, Index, Slice


def regions(cx: Context, frame: Frame) -> tuple[Region, ...] | None:
    """The places that a clause allows, fixed as they are now; `None` for all."""
    if frame.locations is None:
        return None
    inner = cx.in_clause(frame.span)
    return tuple(region for each in frame.locations for region in _regions(inner, each, MAX_LINKS))


def own_fields(cx: Context, frame: Frame) -> list[Field] | None:
    """The fields of `this` that a clause lists, with their groups; `None` if it lists anything else."""
    found: set[Field] = set()
    for node in frame.locations or ():
        if locations.is_set(node) or not (isinstance(node, FieldRef) and isinstance(node.target, typed.This | None)):
            return None
        found |= _group(_family(cx, cx.owner), node.field)
    return None if frame.locations is None else sorted(found, key=lambda each: each.name)


def _regions(cx: Context, node: typed.Expr, depth: int) -> list[Region]:
    """`depth` bounds the `maps` clauses that are followed, since a linked structure has no last one."""
    if isinstance(node, typed.Invalid):
        raise conversions.refusal_of(node)
    if locations.is_set(node):
        return _members(cx, node, depth)
    before = _before(node)
    if isinstance(before, Slice):
        return [_of_each_cell(cx, node, before)]
    holder = cx.hold(location_sets.holder(cx, before)) if before else None
    match node:
        case Slice() | Index() if holder:
            return [Region(holder.expr, frozenset(), *location_sets.limits(cx, node))]
        case AllFields() if holder:
            fields = _all_fields(cx, node.owner)
            return [Region(holder.expr, fields | containers.contents(node.owner)), *_contents(cx, holder, fields)]
        case AllFields():
            return [Region(None, frozenset(each for each in node.owner.fields.values() if each.is_static))]
        case FieldRef() if not node.field.is_static:
            return _data_group(cx, holder, node.field, depth)
    group = _data_group(cx, None, node.field, depth) if isinstance(node, FieldRef) else []
    contents = containers.contents(node.type.sort)
    return [*group, Region(cx.hold(cx.value(node)).expr, contents)] if contents else group


def _contents(cx: Context, holder: Value, fields: frozenset[Field]) -> list[Region]:
    """A field that holds a collection stands for its contents too, which JML has no usual way to name."""
    found = []
    stored = (each for each in fields if isinstance(each, FieldSymbol) and not (each.is_model or each.is_static))
    for field in sorted(stored, key=lambda each: each.span.order):
        if (contents := containers.contents(field.sort)) and not (field.owner.is_interface or field.owner.is_library):
            collection = cx.code.keep(NOTHING, field.sort)
            with cx.code.when(core.IsInstance(holder.expr, field.owner)):
                cx.code.emit(Assign(collection, places.member(cx, holder.expr, field.owner, field)))
            found.append(Region(collection, contents))
    return found


def _members(cx: Context, node: typed.Expr, depth: int) -> list[Region]:
    """The regions of a `\\locset`. A model field of `this` is read as the class under check represents it."""
    if depth and isinstance(node, FieldRef) and isinstance(node.target, typed.This) and node.target.owner is cx.owner:
        for owner in cx.checked_class.ancestors:
            for each in contracts.class_specification(owner).represents:
                if each.field is node.field and isinstance(each.value, LocationSet):
                    inner = cx.inside(owner)
                    return [region for place in each.value.locations for region in _mapped(inner, place, depth - 1)]
    if cx.is_strict:  # A method without a body must know beforehand which fields it may write.
        raise unsupported(node.span, f"the set of locations `{node.span.quote}`")
    return [Region(cx.code.keep(cx.value(node).expr, node.type.sort), is_set=True)]


def _before(node: typed.Expr) -> typed.Expr | None:
    """A location without its last part."""
    if isinstance(node, Index | Slice):
        return node.array
    return node.target if isinstance(node, FieldRef | AllFields) else None


def _of_each_cell(cx: Context, node: typed.Expr, rows: Slice) -> Region:
    """`a[*][*]`, `a[i..j][k]` or `a[*].f`. A copy of the array fixes the objects that it holds now."""
    array = location_sets.holder(cx, rows.array)
    assert isinstance(array.sort, ArraySort)
    copy = cx.code.keep(NOTHING, array.sort)
    with cx.code.when(references.not_null(array)):
        cx.code.emit(core.NewArray(copy, array.sort, core.Length(array.expr), array.expr, copies=True))
    region = Region(copy, rows=location_sets.limits(cx, rows))
    if isinstance(node, AllFields):
        return region._replace(fields=_all_fields(cx, node.owner))
    if isinstance(node, FieldRef):
        return region._replace(fields=_group(_family(cx, _class(rows.type.sort, node.field)), node.field))
    assert isinstance(node, Index | Slice)
    low, high = location_sets.limits(cx, node)
    return region._replace(low=low, high=high)


def _all_fields(cx: Context, owner: ClassSymbol) -> frozenset[Field]:
    return frozenset(field for each in _family(cx, owner) for field in each.layout)


def _class(sort: Sort | None, field: FieldSymbol) -> ClassSymbol:
    return sort if isinstance(sort, ClassSymbol) else field.owner


def _family(cx: Context, owner: ClassSymbol) -> list[ClassSymbol]:
    """The classes whose fields an instance of this one may have."""
    checked = [cx.checked_class] if cx.checked_class.is_subtype(owner) else []
    kinds = [owner, *cx.shared.program.subclasses(owner), *checked]
    return list(dict.fromkeys(ancestor for each in kinds for ancestor in each.ancestors))


def _group(family: list[ClassSymbol], field: FieldSymbol) -> frozenset[Field]:
    """A field, and all that `in` clauses put in its group."""
    group = [field]
    for known in group:
        for owner in family:
            memberships = contracts.class_specification(owner).groups.items()
            group += [each for each, groups in memberships if known in groups and each not in group]
    return frozenset(group)


def _data_group(cx: Context, holder: Value | None, field: FieldSymbol, depth: int) -> list[Region]:
    family = _family(cx, _class(holder.sort if holder else None, field))
    group = _group(family, field)
    found = [Region(holder.expr, group), *_contents(cx, holder, group)] if holder else [Region(None, group)]
    for owner in family if depth else ():
        for location, groups in contracts.class_specification(owner).maps:
            if not group.isdisjoint(groups) and holder:
                found += _mapped(cx.inside(owner).but(this=holder.expr), location, depth - 1)
            elif not group.isdisjoint(groups) and not any(
                isinstance(each, typed.This) for each in typed.walk(location)
            ):
                found += _mapped(cx.inside(owner).but(this=None), location, depth - 1)
    return found


def _mapped(cx: Context, location: typed.Expr, depth: int) -> list[Region]:
    """What a `maps` clause adds: nothing if the holder is of another class, or if the way there meets a null."""
    code, absent, end = cx.code, Block(), Block()
    if cx.this:
        code.require(core.IsInstance(cx.this, cx.owner), absent)
    _require_holders(cx, location, absent)
    found = [_copied(cx, region) for region in _regions(cx, location, depth)]
    code.goto(end)
    code.start(absent)
    for region in found:
        for part in (region.target, region.low, region.high, *(region.rows or ())):
            if isinstance(part, core.Var):
                code.emit(Assign(part, NOTHING if part is region.target else ZERO))
    code.start(end)
    return found


def _require_holders(cx: Context, location: typed.Expr, otherwise: Block) -> None:
    if before := _before(location):
        _require_holders(cx, before, otherwise)
        if not isinstance(before, Slice):
            cx.code.require(references.not_null(location_sets.holder(cx, before)), otherwise)


def _copied(cx: Context, region: Region) -> Region:
    """With a target that may be overwritten. Its numbers have variables of their own already."""
    return region._replace(target=region.target and cx.code.keep(region.target, library.lang("Object")))
