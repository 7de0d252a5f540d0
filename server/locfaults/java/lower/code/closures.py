"""Lambdas and method references. Each is a class of its own, whose fields hold what the body reads from around it."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import NOTHING, RESULT, Expr
from locfaults.ir.graph import Return
from locfaults.ir.sorts import VOID, Field
from locfaults.java import tree
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import conversions, references
from locfaults.java.lower.code.arithmetic import code_math
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library, members, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, Implicit, Local, MethodSymbol, symbol_of
from locfaults.java.semantic.types import classes_of, erasure
from locfaults.records import record
from locfaults.source import Span

_NEEDS_THE_METHOD = (typed.Old, typed.Count, typed.FinalValue)
_NEEDS_THE_PAST = (typed.Property.FRESH, typed.Property.NOT_MODIFIED)


class Functional(ClassSymbol):
    """A class that is nothing but an implementation of the method of a functional interface."""

    implements: MethodSymbol

    @property
    def routine(self) -> routines.Named:
        raise NotImplementedError

    def runs_for(self, method: MethodSymbol) -> bool:
        """Otherwise a call runs a default method, or one of `Object`."""
        is_named = method.name == self.implements.name and method.is_abstract
        return is_named and any(
            members.has_subsignature(each, method, self.implements.owner) or each is method
            for each in members.overridden(self.implements)
        )


class Closure(Functional):
    """The class of one lambda, as it is lowered in one kind of place."""

    def __init__(self, cx: Context, node: typed.Lambda, implements: MethodSymbol) -> None:
        super().__init__(cx.owner.file, tree.empty_class(node.span.start))
        self.name = f"{symbol_of(node.type).name} lambda"
        self.supertypes = (library.lang("Object").raw, *(each.symbol.raw for each in classes_of(node.type)))
        self.node, self.implements = node, implements
        self.written_in, self.method = cx.owner, _as_method(cx, implements)
        self.math, self.is_checked, self.is_jml = cx.math, cx.is_checked, cx.clause is not None
        if not (cx.method or cx.clause or cx.owner.is_library):
            self.math = code_math(cx.owner, cx.shared)  # Even where the initializer around it wraps.
        self.captured = {each: Field(each.name, each.type.sort) for each in _captured(cx, node)}
        self.this = Field("this", cx.owner) if cx.this else None
        names_result = cx.result and any(isinstance(each, typed.Result) for each in typed.walk(node))
        self.result = Field(RESULT, cx.result.sort) if cx.result and names_result else None
        self.layout = (*self.captured.values(), *filter(None, [self.this, self.result]))

    @property
    def routine(self) -> routines.Named:
        return LambdaBody(self.written_in, self)

    def member(self, instance: Expr, field: Field) -> core.Member:
        return core.Member(instance, field, self.layout.index(field))


@record(frozen=True, repr=False)
class LambdaBody(routines.OfClass):
    """Its subject is the class in which it is written."""

    closure: Closure

    @property
    def span(self) -> Span:
        return self.closure.node.span


def _captured(cx: Context, node: typed.Lambda) -> list[Local]:
    """A fix may make the body read a parameter of the method that it does not read yet."""
    read = typer.locals_read([node.body])
    if cx.method and cx.method.declaration.body and not (cx.owner.is_library or cx.clause or node.is_reference):
        changes = (each for each in typed.walk(typer.body(cx.method)) if isinstance(each, typed.Assign | typed.Update))
        assigned = {each.target.local for each in changes if isinstance(each.target, typed.LocalRef)}
        read += [each for each in cx.method.parameters if each not in assigned and each not in read]
    return [each for each in read if each in cx.variables]


@lowers(typed.Lambda)
def _lambda(cx: Context, node: typed.Lambda) -> Value:
    if node.method is None:
        raise unsupported(node.span, "a function whose interface is not known")
    if node.receiver and node.receiver.init:
        written = node.receiver.init.value
        receiver = conversions.value_as(cx, written, node.receiver.local.type.sort)
        references.dereference(cx, receiver, written.span)
        cx.code.emit(core.Assign(cx.declare(node.receiver.local), receiver.expr))
    # The same text is lowered again for each edit, each `finally`, and as the method under check.
    key = node, cx.is_checked, cx.math, cx.shared.overflow, cx.method, cx.result and cx.result.sort
    if key not in _known(cx):
        _refuse_earlier_states(cx, node)
        _known(cx)[key] = Closure(cx, node, node.method)
    closure = _known(cx)[key]
    values: list[Expr | None] = [cx.variables[each] for each in closure.captured]
    values += [cx.this] * bool(closure.this) + [cx.result and cx.result.expr] * bool(closure.result)
    instance = cx.code.new(closure)
    for field, value in zip(closure.layout, values, strict=True):
        cx.code.emit(core.Store(closure.member(instance, field), value or NOTHING))
    return Value(instance, node.type.sort, may_be_null=False)


def _known(cx: Context) -> dict[object, Closure]:
    """Kept on the class that holds the text, so that they are freed with it."""
    known: dict[object, Closure] = cx.owner.memo.setdefault(Closure, {})
    return known


def _refuse_earlier_states(cx: Context, node: typed.Lambda) -> None:
    for each in typed.walk(node.body) if cx.clause else ():
        is_past = isinstance(each, typed.HasProperty) and each.property in _NEEDS_THE_PAST
        if is_past or isinstance(each, _NEEDS_THE_METHOD):
            raise unsupported(each.span, f"`{each.span.quote}` inside a lambda")


@lowers(LambdaBody)
def _body(cx: Context, routine: LambdaBody) -> None:
    closure, code = routine.closure, cx.code
    node, instance = closure.node, code.parameter(closure)
    passed = [Value(code.parameter(each.sort), each.sort) for each in closure.implements.parameter_types]
    cx.method = closure.method
    cx.math, cx.is_checked = closure.math, closure.is_checked
    for local, field in closure.captured.items():
        code.emit(core.Assign(cx.declare(local), closure.member(instance, field)))
    if closure.this:
        cx.this = code.keep(closure.member(instance, closure.this), closure.this.sort)
    if closure.result:
        cx.result = Value(closure.member(instance, closure.result), closure.result.sort)
    if closure.is_jml:
        cx = cx.in_clause(node.span).but(math=closure.math)
    for local, value in zip(node.parameters, passed, strict=True):
        argument = conversions.coerce(cx, value, local.type.sort, node.span)
        code.emit(core.Assign(cx.declare(local), argument.expr))
    if node.is_reference:
        _call_referenced(cx.at(node.span), closure)
    else:
        cx.lower(node.body)
    if closure.implements.result.sort is not VOID:
        cx.dead_end(node.span)


def _as_method(cx: Context, implements: MethodSymbol) -> MethodSymbol:
    """What a `return` in the body leaves. It has the arithmetic of the method around it."""
    modifiers = cx.method.modifiers if cx.method else ()
    method = cx.owner.implicit_method(Implicit.LAMBDA, "lambda", erasure(implements.result), *modifiers)
    method.returns_nullable = True
    return method


def _call_referenced(cx: Context, closure: Closure) -> None:
    """The body of a method reference has no text that a fix could rewrite."""
    [root] = typed.children(closure.node.body)
    assert isinstance(root, typed.Root)
    value, sort = cx.value(root.value), closure.implements.result.sort
    cx.code.close(
        Return(NOTHING if sort is VOID else cx.soft(conversions.coerce(cx, value, sort, root.span), RESULT).expr)
    )
