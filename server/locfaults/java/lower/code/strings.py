"""String literals and concatenation, on top of the library's `String`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from locfaults.ir import core
from locfaults.ir.core import Const, Static
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BOOLEAN, CHAR, DOUBLE, FLOAT, LONG, NULL, Field, Scalar, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower import roots, routines
from locfaults.java.lower.code import conversions, references, virtual
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library, names, typed
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol, erased_parameters
from locfaults.source import Span


def literal(cx: Context, text: str) -> Value:
    """Equal literals are one object, which is made before the run."""
    holder = Static(_holder(cx, text))
    if cx.owner.is_test_code:
        # One test would otherwise make the literals of all the others.
        with cx.code.when(core.Same(holder, core.NOTHING)):
            cx.code.call(routines.Literal.of(text))
    else:
        cx.code.uses.initializers[routines.Literal.of(text)] = None
    return Value(holder, library.lang("String"), may_be_null=False)


def _holder(cx: Context, text: str) -> Field:
    return cx.shared.static(("string", text), "literal", library.lang("String"))


@lowers(routines.Literal)
def _make_literal(cx: Context, routine: routines.Literal) -> None:
    code, string, text = cx.code, routine.subject, routine.text
    chars = code.variable(CHAR.array)
    code.emit(core.NewArray(chars, CHAR.array, Const(len(text))))
    for index, char in enumerate(text):
        code.emit(core.Store(core.Cell(chars, Const(index), CHAR), Const(ord(char))))
    made = code.new(string)
    code.emit(core.Store(references.content(made, string), chars))
    code.emit(core.Store(Static(_holder(cx, text)), made))


def constant(cx: Context, node: typed.Expr) -> Value | None:
    """Java joins constants when it compiles, so the result is the same object as an equal literal."""
    if not isinstance(node.constant, str):
        return None
    offered = [each for each in _initializers(node) if roots.offer(cx, each)]
    return None if any(each in cx.edits for each in offered) else literal(cx, node.constant)


def _initializers(node: typed.Expr) -> Iterator[typed.Root]:
    """The initializers of the constants that an expression rests on."""
    for each in typed.walk(node):
        if isinstance(each, typed.FieldRef) and (initializer := names.initializer(each.field)):
            yield initializer
            yield from _initializers(initializer.value)


@lowers(typed.Concat)
def _concatenate(cx: Context, node: typed.Concat) -> Value:
    if found := constant(cx, node):
        return found
    left, right = conversions.operands(cx, [node.left, node.right])
    texts = (text_of(cx, value, each.type.sort, each.span) for value, each in ((left, node.left), (right, node.right)))
    return join(cx, *texts, span=node.span)


def join(cx: Context, first: Value, *others: Value, span: Span) -> Value:
    plus = model("plus", library.lang("String"), library.lang("String"))
    return reduce(lambda left, right: call(cx, plus, span, left, right), others, first)


def text_of(cx: Context, value: Value, sort: Sort, span: Span) -> Value:
    """What `+` makes of a value with this declared sort. It may be null, which `join` takes."""
    string = library.lang("String")
    if sort is string or sort is NULL:
        return conversions.coerce(cx, value, string, span)
    if isinstance(sort, Scalar) and (sort in (FLOAT, DOUBLE) or LONG.covers(sort)):
        wanted = sort if sort in (BOOLEAN, CHAR, FLOAT, DOUBLE) else LONG
        return call(cx, model("valueOf", wanted), span, conversions.coerce(cx, value, wanted, span))
    if not isinstance(sort, ClassSymbol):
        raise unsupported(span, f"the text of a `{sort.name}`")
    text = cx.code.keep(core.NOTHING, string)
    callee = virtual.callee(cx, virtual.root_method("toString"), sort, span)
    with cx.code.when(references.not_null(value)):
        cx.code.emit(core.Call(text, callee, (value.expr,), cx.clause, caller(cx, span)))
    return Value(text, string)


def model(name: str, *parameters: Sort) -> MethodSymbol:
    """A method of `String`."""
    methods = library.lang("String").declared_methods(name)
    return next(each for each in methods if erased_parameters(each) == list(parameters))


def call(cx: Context, method: MethodSymbol, span: Span, *arguments: Value) -> Value:
    sort, passed = method.result.sort, (each.expr for each in arguments)
    result = cx.code.call(routines.Body(method), *passed, result=sort, blame=cx.clause, caller=caller(cx, span))
    return Value(result, sort, may_be_null=False)


def caller(cx: Context, span: Span) -> Site | None:
    """Where trouble inside the library is reported, if this is the user's code."""
    if cx.owner.is_library:
        return None
    return Site(Reason.LIBRARY_CALL, span, point=cx.point, silenced=cx.silenced_at(span))
