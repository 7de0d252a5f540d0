"""Class invariants, assumed or checked, of an object and of the objects that it holds."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import Action, Const, Expr, Routine, Site, op
from locfaults.ir.task import MAX_OBJECT_DEPTH
from locfaults.ir.types import ArrayType, Field, Type
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower import assignments, bodies, conversions, names, specifications
from locfaults.java.lower.context import Context, Value
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol


def apply(cx: Context, value: Expr, type: Type, action: Action, depth: int) -> None:
    """Assume (`exclude`) or check (`fail`) the invariants of a value, and of what lies `depth` fields below it."""
    if isinstance(type, ClassSymbol) and type.is_root:
        # Any class may hide behind `Object`; those of this file are the ones that a contract can be about.
        for each in cx.shared.program.all_classes(cx.checked_class.unit):
            if not each.is_enum and _has_invariants(each, set()):
                with cx.code.when(core.IsInstance(value, each)):
                    apply(cx, value, each, action, depth)
    elif isinstance(type, ArrayType) and _has_invariants(type, set()):
        is_present = op("not", core.Same(value, core.NOTHING))
        with cx.code.when(is_present), assignments.counting(cx, core.Length(value)) as index:
            apply(cx, core.Cell(value, index, type.element), type.element, action, depth)
    elif _has_invariants(type, set()):
        cx.code.call(Routine("invariants", type, (action, depth, True)), value)


def _new_family(type: Type, seen: set[Type]) -> list[ClassSymbol]:
    """The user's classes that a value or its cells may have. A type gives them once, so that a search ends."""
    while isinstance(type, ArrayType):
        type = type.element
    if not isinstance(type, ClassSymbol) or type.is_library or type in seen:
        return []
    seen.add(type)
    return [type, *type.subclasses]


def _has_invariants(type: Type, seen: set[Type]) -> bool:
    return any(
        each.declaration.error
        or any(not _is_static(clause) for _, clause in each.clauses("invariant"))
        or any(_fixed_length(field) or _has_invariants(field.type, seen) for field in _fields(each))
        for each in _new_family(type, seen)
    )


def _is_static(clause: tree.Clause) -> bool:
    return "static" in clause.modifiers


def _fields(owner: ClassSymbol) -> list[Field]:
    """With the instance around an inner one."""
    if owner.is_enum:
        return []
    return [each for each in owner.layout if not (isinstance(each, FieldSymbol) and each.is_model)]


def _leads_to(type: Type, goal: ClassSymbol, seen: set[Type]) -> bool:
    """Whether a value of the type may hold an instance of the goal, at any depth."""
    family = _new_family(type, seen)
    held = (field.type for each in family for field in _fields(each))
    return any(each.is_subtype(goal) for each in family) or any(_leads_to(each, goal, seen) for each in held)


def _fixed_length(field: Field) -> tree.Expr | None:
    """What gives the length of the array that a final field is born with, and so keeps."""
    if not (isinstance(field, FieldSymbol) and field.is_final and isinstance(field.type, ArrayType)):
        return None
    init = field.declaration.init
    if isinstance(init, tree.NewArray):
        return init.init or init.sizes[0]
    return init if isinstance(init, tree.ArrayInit) else None


def function(cx: Context, owner: ClassSymbol, action: Action, depth: int, with_subclasses: bool) -> None:
    """The body of an `invariants` routine. Null meets them all."""
    this = cx.this = cx.code.parameter(owner)
    with cx.code.when(conversions.not_null(Value(this, owner))):
        _of_classes(cx, list(owner.ancestors), action, depth)
        for subclass in owner.subclasses if with_subclasses else ():
            if not subclass.is_enum:
                with cx.code.when(core.IsInstance(this, subclass, exactly=True)):
                    _of_classes(cx, [each for each in subclass.ancestors if each not in owner.ancestors], action, depth)


def _of_classes(cx: Context, classes: list[ClassSymbol], action: Action, depth: int) -> None:
    assert cx.this
    for owner in reversed(classes):
        bodies.refuse(owner, owner.declaration.error)
        inner = cx.inside(owner)
        own = [each for each in _fields(owner) if each.owner is owner and owner.declaration.kind != "interface"]
        for field in own:
            if action == "exclude" and (size := _fixed_length(field)):
                _assume_length(inner, field, size)
        for clause in owner.declaration.clauses:
            if clause.keyword == "invariant" and not _is_static(clause):
                _enforce(inner, clause, action)
        for field in own if depth else ():
            if _has_invariants(field.type, set()):
                # Only a linked structure needs a bound on what is assumed.
                is_counted = action == "fail" or _leads_to(field.type, owner, set())
                apply(inner, names.member(inner, cx.this, owner, field), field.type, action, depth - is_counted)


def _assume_length(cx: Context, field: Field, size: tree.Expr) -> None:
    assert cx.this
    checkpoint = cx.code.checkpoint()
    try:
        length = Const(len(size.items)) if isinstance(size, tree.ArrayInit) else cx.value(size).expr
    except Refusal:
        length = core.NOTHING
    cx.code.roll_back(checkpoint)
    if isinstance(length, Const) and length.value is not None:
        array, site = names.member(cx, cx.this, cx.owner, field), Site("assumption", cx.span(size), action="exclude")
        cx.check(op("not", core.Same(array, core.NOTHING)), site)
        cx.check(op("eq", core.Length(array), length), site)


def _enforce(cx: Context, clause: tree.Clause, action: Action) -> None:
    if action == "exclude":
        specifications.assume(cx, clause, undefined="exclude")
    else:
        specifications.demand(cx, clause, "invariant", "invariant `{code}` does not hold")


def establish(cx: Context, callee: MethodSymbol, passed: Sequence[Expr], node: tree.Node) -> None:
    """A call must find in place the invariants that the callee assumes: its class's, and those of its arguments."""
    owner = callee.owner
    if "helper" in callee.modifiers or owner.is_library:
        return
    template = "the call `{code}` starts with a broken invariant, and `{name}` is no `helper`"
    site = cx.site("invariant", node, template, name=callee.name)
    # The arguments of a method without a contract are left alone: it was written with no thought of invariants.
    held = list(zip(callee.parameter_types, passed[not callee.is_static :], strict=True)) if callee.cases else []
    if not (callee.is_static or callee.is_constructor):
        held.insert(0, (owner, passed[0]))
    for type, value in held:
        if isinstance(type, ClassSymbol) and not type.is_enum and type.clauses("invariant"):
            cx.code.call(Routine("invariants", type, ("fail", 0, False)), value, blame=site)
    if any(_is_static(clause) for _, clause in owner.clauses("invariant")):
        cx.code.call(Routine("static-invariants", owner), blame=site)


def apply_to_statics(cx: Context, statics: Sequence[Field], action: Action) -> None:
    """The invariants of the objects in static fields, and of the other classes that have those fields."""
    for owner in dict.fromkeys(each.owner for each in statics):
        if isinstance(owner, ClassSymbol) and owner is not cx.owner:
            apply_static(cx, owner, action)
    for each in statics:
        apply(cx, core.Static(each), each.type, action, MAX_OBJECT_DEPTH if action == "exclude" else 0)


def apply_static(cx: Context, owner: ClassSymbol, action: Action) -> None:
    for written_in, clause in owner.clauses("invariant"):
        if _is_static(clause):
            _enforce(cx.inside(written_in, this=None), clause, action)
    for written_in, clause in owner.clauses("axiom") if action == "exclude" else ():
        _enforce(cx.inside(written_in, this=None), clause, action)
