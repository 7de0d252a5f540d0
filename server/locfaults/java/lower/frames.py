"""`assignable` and `loop_writes`: from the locations that a clause lists to regions of the heap."""

from __future__ import annotations

from dataclasses import dataclass

from locfaults.ir import core
from locfaults.ir.core import NOTHING, ZERO, Assign, Const, Expr, Region
from locfaults.ir.graph import Block
from locfaults.ir.task import MAX_OBJECT_DEPTH
from locfaults.ir.types import INT, ArrayType, Field, Type
from locfaults.java import tree
from locfaults.java.lower import conversions, names, specifications
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.symbols import ClassSymbol, FieldSymbol
from locfaults.java.walk import bare

_LAST_CELL = Const(INT.bounds[1])


@dataclass(eq=False, slots=True)
class _FrameCheck(tree.Stmt):
    """As a statement, a check can be run on each way out of a loop, as a `finally` block is."""

    check: core.CheckFrame


@lowers(_FrameCheck)
def _frame_check(cx: Context, node: _FrameCheck) -> None:
    cx.code.emit(node.check)


def regions(cx: Context, clause: tree.Clause) -> tuple[Region, ...] | None:
    """The places that a clause allows, fixed as they are now; `None` for all."""
    inner = specifications.in_clause(cx, clause)
    found: list[Region] = []
    for node in map(bare, clause.expressions):
        if isinstance(node, tree.Name) and node.name in ("\\everything", "\\not_specified"):
            return None
        if not (isinstance(node, tree.Name) and node.name == "\\nothing"):
            found += _regions(inner, node, MAX_OBJECT_DEPTH)
    return tuple(found)


def own_fields(cx: Context, clause: tree.Clause) -> list[Field] | None:
    """The fields of `this` that a clause lists, with their groups; `None` if it lists anything else."""
    found: set[Field] = set()
    for node in clause.expressions:
        name = node.name if isinstance(node, tree.Name) else ""
        if field := cx.owner.find_field(name):
            found |= _members(_family(cx, cx.owner), field)
        elif name != "\\nothing":
            return None
    return sorted(found, key=lambda each: each.name)


def loop_frame(cx: Context, clauses: list[tree.Clause], first_own: int) -> tuple[Context, tree.Block]:
    """Starts an iteration. Its context checks writes to locals, and the block checks its other writes so far."""
    listed = [regions(cx, clause) for clause in clauses]
    if not listed or None in listed:
        return cx, tree.Block(0, 0, [])
    mark = cx.code.mark()
    locals = frozenset(each.name for clause in clauses for each in clause.expressions if isinstance(each, tree.Name))
    inner = cx.but(loop_frames=(*cx.loop_frames, (first_own, locals, cx.span(clauses[0]))))
    check = core.CheckFrame(mark, tuple(region for each in listed for region in each or ()))
    return inner, tree.Block(0, 0, [_FrameCheck(0, 0, check)])


def _regions(cx: Context, node: tree.Expr, depth: int) -> list[Region]:
    """`depth` bounds the `maps` clauses that are followed, since a linked structure has no last one."""
    before = _before(node)
    if isinstance(before, tree.Slice):
        return [_of_each_cell(cx, node, before)]
    if isinstance(node, tree.Slice):
        return [Region(cx.hold(_array(cx, node.array)[0]).expr, frozenset(), *_limits(cx, node))]
    if isinstance(node, tree.Select) and node.name == "*":
        target = names.qualifier(cx, node.target)
        if isinstance(target, ClassSymbol):
            return [Region(None, frozenset(each for each in target.fields.values() if each.is_static))]
        return [Region(cx.hold(target).expr, _all_fields(cx, target.type, node))]
    place = names.locate(cx, node)
    if not isinstance(place, names.Place):
        raise cx.error(node, f"`{cx.span(node).quote}` is no location")
    holder = place.holder and cx.hold(place.holder)
    if holder and place.index:
        index = cx.hold(Value(place.index, INT, is_wide=True)).expr
        return [Region(holder.expr, low=index, high=index)]
    return _data_group(cx, holder, place.field, depth) if place.field else []


def _before(node: tree.Expr) -> tree.Expr | None:
    """A location without its last part."""
    if isinstance(node, tree.Index | tree.Slice):
        return bare(node.array)
    return bare(node.target) if isinstance(node, tree.Select) else None


def _of_each_cell(cx: Context, node: tree.Expr, rows: tree.Slice) -> Region:
    """`a[*][*]`, `a[i..j][k]` or `a[*].f`. A copy of the array fixes the objects that it holds now."""
    if isinstance(bare(rows.array), tree.Slice):
        raise cx.unsupported(node, "a frame with a range before its last two parts")
    array, element = _array(cx, rows.array)
    copy = cx.code.keep(NOTHING, array.type)
    with cx.code.when(conversions.not_null(array)):
        cx.code.emit(core.NewArray(copy, element.array, core.Length(array.expr), array.expr))
    region = Region(copy, rows=_limits(cx, rows))
    if isinstance(node, tree.Select):
        if node.name == "*":
            return region._replace(fields=_all_fields(cx, element, node))
        if not (isinstance(element, ClassSymbol) and (field := element.find_field(node.name))):
            raise cx.error(node, f"`{element}` has no field `{node.name}`")
        return region._replace(fields=_members(_family(cx, element), field))
    if not isinstance(element, ArrayType):
        raise cx.error(rows, f"`{cx.span(rows).quote}` holds no arrays")
    assert isinstance(node, tree.Index | tree.Slice)
    low, high = _limits(cx, node) if isinstance(node, tree.Slice) else [_number(cx, node.index)] * 2
    return region._replace(low=low, high=high)


def _array(cx: Context, node: tree.Expr) -> tuple[Value, Type]:
    """An array, and the type of its cells."""
    if isinstance(_before(bare(node)), tree.Slice):
        raise cx.unsupported(node, "a frame with a range before its last two parts")
    array = cx.value(node)
    if not isinstance(array.type, ArrayType):
        raise cx.error(node, f"`{cx.span(node).quote}` is no array")
    return array, array.type.element


def _limits(cx: Context, node: tree.Slice) -> tuple[Expr, Expr]:
    return _number(cx, node.low) if node.low else ZERO, _number(cx, node.high) if node.high else _LAST_CELL


def _all_fields(cx: Context, owner: Type, node: tree.Node) -> frozenset[Field]:
    if not isinstance(owner, ClassSymbol):
        raise cx.error(node, f"`{owner}` has no fields")
    return frozenset(field for each in _family(cx, owner) for field in each.layout)


def _number(cx: Context, node: tree.Expr) -> Expr:
    value = cx.value(node)
    if not conversions.is_number(value.type):
        raise cx.error(node, f"`{cx.span(node).quote}` is no number")
    return cx.hold(value).expr


def _family(cx: Context, owner: ClassSymbol) -> list[ClassSymbol]:
    """The classes whose fields an instance of this one may have."""
    kinds = [owner, *owner.subclasses, *([cx.checked_class] if cx.checked_class.is_subtype(owner) else [])]
    return list(dict.fromkeys(ancestor for each in kinds for ancestor in each.ancestors))


def _members(family: list[ClassSymbol], field: FieldSymbol) -> frozenset[Field]:
    """A field, and all that `in` clauses put in its group."""
    group = [field]
    for known in group:
        for owner in family:
            memberships = owner.declaration.data_groups.items()
            inside = [owner.fields[name] for name, groups in memberships if known.name in groups]
            group += [each for each in inside if each not in group]
    return frozenset(group)


def _data_group(cx: Context, holder: Value | None, field: FieldSymbol, depth: int) -> list[Region]:
    family = _family(cx, holder.type if holder and isinstance(holder.type, ClassSymbol) else field.owner)
    group = _members(family, field)
    known = {each.name for each in group}
    found = [Region(holder.expr if holder else None, group)]
    for owner in family if depth else ():
        for location, groups in owner.declaration.maps:
            if known.intersection(groups):
                found += _mapped(cx.inside(owner, this=holder and holder.expr), location, depth - 1)
    return found


def _mapped(cx: Context, location: tree.Expr, depth: int) -> list[Region]:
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


def _require_holders(cx: Context, location: tree.Expr, otherwise: Block) -> None:
    if before := _before(location):
        _require_holders(cx, before, otherwise)
        if not isinstance(before, tree.Slice) and isinstance(holder := names.qualifier(cx, before), Value):
            cx.code.require(conversions.not_null(holder), otherwise)


def _copied(cx: Context, region: Region) -> Region:
    """With a target that may be overwritten. Its numbers have variables of their own already."""
    return region._replace(target=region.target and cx.code.keep(region.target, cx.library("Object")))
