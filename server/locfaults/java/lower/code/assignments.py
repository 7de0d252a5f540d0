"""Assignments, and declarations of locals."""

from __future__ import annotations

from locfaults.ir.core import Assign, Const
from locfaults.ir.sites import Reason
from locfaults.java.lower.code import conversions, places, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import typed


def _target(cx: Context, node: typed.Assign | typed.Update) -> tuple[places.Place, bool]:
    """The place that is assigned, and whether the right side has effects. Those must not change which place it is."""
    place, has_effects = places.locate(cx, node.target), typed.has_effects(node.value)
    if has_effects and place.holder:
        place = place._replace(holder=cx.hold(place.holder), position=place.position and cx.hold(place.position))
    return place, has_effects


@lowers(typed.Assign)
def _assign(cx: Context, node: typed.Assign) -> Value:
    place, _ = _target(cx, node)
    # The JVM evaluates the right side before it checks the left.
    value = conversions.value_as(cx, node.value, place.sort)
    places.guard(cx, place)
    return places.store(cx, place, value, node.value)


@lowers(typed.Update)
def _update(cx: Context, node: typed.Update) -> Value:
    place, has_effects = _target(cx, node)
    places.guard(cx, place)
    old = places.load(cx, place)
    old = cx.hold(old) if has_effects or node.gives_old else old
    new = places.store(cx, place, cx.but(current=old).value(node.value), node)
    return old if node.gives_old else new


@lowers(typed.Current)
def _current(cx: Context, node: typed.Current) -> Value:
    assert cx.current
    return cx.current


@lowers(typed.Declare)
def _declare(outer: Context, node: typed.Declare) -> None:
    """Without an initializer a local is zero, and no suspect."""
    local, init = node.local, node.init
    cx = outer.in_clause(node.span) if local.is_ghost and not outer.clause else outer.at(node.span)
    variable = cx.declare(local)
    # An initializer can read the local that it initializes.
    if init is None or local in typed.locals_in(init):
        cx.code.emit(Assign(variable, Const(variable.sort.default)))
    if init is None:
        return
    value = root(cx, init, lambda inner, each: conversions.value_as(inner, each, variable.sort))
    stored = places.assign_local(cx, local, value)
    if cx.is_checked and not local.nullable and not cx.clause:
        references.forbid_null(cx, stored, init.value, Reason.NULL_STORED, local.name)
