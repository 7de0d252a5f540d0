"""The functions that stand for code: the bodies of methods and constructors, and the initializers of fields."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import Const
from locfaults.ir.sorts import VOID, Reference
from locfaults.java import tree
from locfaults.java.edits import added_code
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower import anchors, routines
from locfaults.java.lower.code import calls, class_methods, conversions, implicit, natives, places, virtual
from locfaults.java.lower.code.arithmetic import code_math
from locfaults.java.lower.context import Context, Past, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import contracts, members, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, Local, MethodSymbol
from locfaults.java.semantic.typed import Math

_RULE_MODULES = (class_methods,)
"""Importing them registers their rules."""


class Monitor(NamedTuple):
    """What code asks of the contracts while tests run: to run the method between the checks of its contract."""

    method: MethodSymbol


def enter(cx: Context, method: MethodSymbol, *, with_this: bool = True) -> None:
    """Give the function the parameters of a method, after `this`."""
    cx.method = method
    if with_this and not method.is_static:
        cx.this = cx.code.parameter(method.owner)
    for parameter in method.parameters:
        cx.variables[parameter] = cx.code.parameter(parameter.type.sort)
    cx.pasts[None] = Past(cx.code.prepend, cx.code.variables)
    _load_captured(cx, method.owner)


def _load_captured(cx: Context, owner: ClassSymbol) -> None:
    for local, field in owner.captured.items():
        if cx.this:
            cx.code.emit(core.Assign(cx.declare(local), core.Member(cx.this, field, owner.layout.index(field))))


@lowers(routines.CheckedBody)
def _checked_body(cx: Context, routine: routines.CheckedBody) -> None:
    method = members.body_of(routine.subject)
    cx.owner, cx.is_checked, cx.exports = method.owner, True, dict(routine.exports)
    cx.never_null = _never_null(cx, method)
    cx.code.uses.sources[method] = None
    _body(cx, routines.Body(method))


def _never_null(cx: Context, method: MethodSymbol) -> frozenset[Local]:
    """The method under check gets no null for these. One that it assigns may get one, and the run may go on."""
    nodes: list[typed.Node] = [typer.body(method)] if method.declaration.body else []
    for edit in cx.edits.values():
        nodes += added_code(edit)
    references = [each for each in method.parameters if not each.nullable and isinstance(each.type.sort, Reference)]
    targets = (each.target for each in typed.walk(*nodes) if isinstance(each, typed.Assign)) if references else ()
    return frozenset(references) - {each.local for each in targets if isinstance(each, typed.LocalRef)}


@lowers(routines.PrintedBody)
def _printed_body(cx: Context, routine: routines.PrintedBody) -> None:
    cx.is_printed = True
    _body(cx, routines.Body(routine.subject))


@lowers(routines.Body, routines.PlainBody)
def _body(cx: Context, routine: routines.Body) -> None:
    method, owner, declaration = routine.subject, routine.owner, routine.subject.declaration
    if note := declaration.error:
        raise Refusal(owner.at(note), note.code, note.message)
    if clashes := contracts.result_clashes(method):
        raise clashes[0]
    enter(cx, method)
    if method.implicit is Implicit.TESTS:
        cx.lower(method)
        return
    is_plain = cx.is_checked or cx.is_printed or isinstance(routine, routines.PlainBody) or owner.is_library
    if cx.shared.runs_tests and not is_plain and declaration.body and contracts.is_checked(method):
        cx.lower(Monitor(method))
        return
    if declaration.body is None:
        (natives.body if virtual.is_intrinsic(method) else implicit.body)(cx, method)
        return
    if "model" in method.modifiers:
        cx = cx.in_clause(method.span)
    elif not owner.is_library:
        cx.math = code_math(method, cx.shared)
    if not cx.is_checked:
        cast_arguments(cx, method)
    body = typer.body(method)
    if method.is_constructor:
        _start_constructor(cx, method, body.first_call)
    anchors.sequence(cx, body, body.statements)
    if declaration.is_compact:
        assert cx.this
        for field, parameter in zip(owner.components(), method.parameters, strict=True):
            cx.code.emit(core.Store(places.member(cx, cx.this, owner, field), cx.variables[parameter]))
    if method.result.sort is not VOID:
        cx.dead_end(body.span)


def cast_arguments(cx: Context, method: MethodSymbol) -> None:
    """As javac's bridge does, where `compareTo(Coin)` is reached through a parameter that is erased to `Object`."""
    inherited = [each.parameter_types for each in members.overridden(method)[1:]]
    for index, parameter in enumerate(method.parameters):
        variable = cx.variables[parameter]
        if erased := next((each[index].sort for each in inherited if each[index].sort is not variable.sort), None):
            conversions.coerce(cx, Value(variable, erased), variable.sort, parameter.span)


def _start_constructor(cx: Context, method: MethodSymbol, first_call: typed.Evaluate | None) -> None:
    """What a constructor does before its own statements."""
    called = first_call.root.value if first_call else None
    if first_call and isinstance(first_call.root.syntax, tree.Call):
        cx.lower(first_call)
    elif called:
        cx.value(called)  # It is only implied, so nothing here can be blamed.
    if not (isinstance(called, typed.Call) and called.method.owner is method.owner):
        _initialize(cx, method.owner, is_static=False)


def _initialize(cx: Context, owner: ClassSymbol, *, is_static: bool) -> None:
    """The initializers of an instance, or of the class's final static fields."""
    for each in typer.initializers(owner, is_static):
        if isinstance(each, typed.Stmt):
            cx.lower(each)
        elif not is_static or (places.is_initialized(cx, each) and not places.initializes_alone(each)):
            _initialize_field(cx, each)


def _initialize_field(outer: Context, field: FieldSymbol) -> None:
    initializer, span = names.initializer(field), field.span
    if initializer is None or field.is_model:
        return
    cx = (outer.in_clause(span) if field.is_for_jml else outer.at(span)).but(method=None)
    value = root(cx, initializer, lambda inner, each: conversions.value_as(inner, each, field.sort))
    holder = None if field.is_static or not cx.this else Value(cx.this, field.owner, may_be_null=False)
    name = typed.FieldRef(span._replace(end=span.start + len(field.name)), field.type, None, field)
    places.store(cx, places.Place(name, field.sort, holder), value, initializer.value)


@lowers(calls.InitializeInstance)
def _initialize_instance(cx: Context, routine: calls.InitializeInstance) -> None:
    owner = routine.subject
    cx.this, cx.math = cx.code.parameter(owner), Math.WRAP if owner.is_library else code_math(owner, cx.shared)
    _load_captured(cx, owner)
    _initialize(cx, owner, is_static=False)


@lowers(routines.InitializeField)
def _initialize_static(cx: Context, routine: routines.InitializeField) -> None:
    _initialize_field(cx, routine.subject)


@lowers(routines.InitializeClass)
def _initialize_class(cx: Context, routine: routines.InitializeClass) -> None:
    cx.leave_out(BoundKind.AS_INITIALIZED, routine.subject.name)
    _initialize(cx, routine.subject, is_static=True)


@lowers(routines.ConstructConstants)
def _construct_constants(cx: Context, routine: routines.ConstructConstants) -> None:
    enum = routine.subject
    for ordinal, name in enumerate(enum.constants):
        call = typer.constant_call(enum.fields[name])
        if not isinstance(call, typed.New):
            assert isinstance(call, typed.Invalid)
            raise conversions.refusal_of(call)
        if call.anonymous and typer.initializers(call.anonymous, False):
            raise unsupported(call.span, "an enum constant with initializers of its own")
        instance = places.enum_constant(cx, enum, Const(ordinal))._replace(may_be_null=False)
        calls.construct(cx.at(call.span), call.constructor, instance, call.arguments, call.span)
