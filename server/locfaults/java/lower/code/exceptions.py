"""`throw` and `try`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, Expr, op
from locfaults.ir.graph import Block, Throw
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import conversions, references, statements
from locfaults.java.lower.context import Cleanup, Context, Value, lowers
from locfaults.java.semantic import library, typed
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.types import Type
from locfaults.source import Span

_LIBRARY_FAILURES = {
    "IndexOutOfBoundsException": FailureKind.INDEX_OUT_OF_BOUNDS,
    "ArithmeticException": FailureKind.OVERFLOW,
    "NullPointerException": FailureKind.NULL_DEREFERENCE,
    "NegativeArraySizeException": FailureKind.NEGATIVE_ARRAY_SIZE,
    "ArrayStoreException": FailureKind.ARRAY_STORE,
    "ClassCastException": FailureKind.BAD_CAST,
}


@lowers(typed.Throw)
def _throw(outer: Context, node: typed.Throw) -> None:
    cx, thrown = outer.at(node.span), node.exception
    if cx.owner.is_library and isinstance(thrown, typed.New):
        _fail_in_library(cx, thrown.constructor.owner, node.span)
        return
    statements.visit(cx)
    exception = conversions.value_as(cx, thrown, thrown.type.sort)
    references.dereference(cx, exception, thrown.span)
    cx.code.close(Throw(exception.expr))


def _fail_in_library(cx: Context, thrown: ClassSymbol, span: Span) -> None:
    """The library's exceptions are failures at the user's call, as those of the JVM's own checks are."""
    kind = next((kind for name, kind in _LIBRARY_FAILURES.items() if thrown.is_subtype(library.lang(name))), None)
    site = Site(Reason.LIBRARY_THROWS, span, kind=kind, names=(thrown.name,), exception=thrown, is_in_library=True)
    cx.check(FALSE, site)
    cx.code.close(None)


@lowers(typed.Try)
def _try(cx: Context, node: typed.Try) -> None:
    final = node.final
    if final is None:
        _try_catch(cx, node)
    else:
        _with_cleanup(cx, lambda inner: _try_catch(inner, node), lambda: cx.lower(final), lambda: cx.lower(final))


def _with_cleanup(
    cx: Context, body: Callable[[Context], None], on_exit: Callable[[], None], on_exception: Callable[[], None]
) -> None:
    code, outer = cx.code, cx.code.handler
    throwable, cleanup, end = library.lang("Throwable"), Block(), Block()
    code.uses.caught[throwable] = None
    code.handle_with(cleanup)
    body(cx.but(exits=(*cx.exits, Cleanup(on_exit, outer))))
    code.handle_with(outer)
    on_exit()
    code.goto(end)
    rethrow_after(cx, cleanup, on_exception)
    code.start(end)


def rethrow_after(cx: Context, handler: Block, cleanup: Callable[[], None]) -> None:
    """Fills a handler that cleans up, and then passes the exception on."""
    cx.code.start(handler)
    pending = cx.code.keep(cx.code.caught, library.lang("Throwable"))
    cleanup()
    cx.code.close(Throw(pending))


def _with_resources(cx: Context, resources: Sequence[typed.Resource], body: typed.Stmt) -> None:
    """JLS 14.20.3.1. After an exception, another one from `close` is suppressed."""
    if not resources:
        cx.lower(body)
        return
    code, first = cx.code, resources[0]
    cx.lower(first.declaration)
    local = first.declaration.local

    def close() -> None:
        with code.when(references.not_null(Value(cx.variables[local], local.type.sort))):
            cx.at(first.span).value(first.close)

    def close_quietly() -> None:
        outer, end = code.handler, Block()
        code.handle_with(suppressed := Block())
        close()
        code.goto(end)
        code.handler = outer
        code.start(suppressed)
        code.start(end)

    _with_cleanup(cx, lambda inner: _with_resources(inner, resources[1:], body), close, close_quietly)


def _try_catch(cx: Context, node: typed.Try) -> None:
    code, outer, handler, end = cx.code, cx.code.handler, Block(), Block()
    code.handle_with(handler)
    _with_resources(cx, node.resources, node.body)
    code.goto(end)
    code.handler = outer
    code.start(handler)
    exception = code.keep(code.caught, library.lang("Throwable"))
    for catch in node.catches:
        caught, others = classes(cx, catch.types, catch.local.span), Block()
        code.uses.caught.update(dict.fromkeys(caught))
        code.require(is_any(exception, caught), others)
        code.emit(core.Assign(cx.declare(catch.local), exception))
        cx.lower(catch.body)
        code.goto(end)
        code.start(others)
    code.close(Throw(exception))
    code.start(end)


def classes(cx: Context, types: Iterable[Type], span: Span) -> list[ClassSymbol]:
    """The classes of exception types that the source names, as in a `catch`. Each is recorded as tested."""
    found = []
    for sort in (each.sort for each in types):
        if not isinstance(sort, ClassSymbol) or sort.unknown_ancestor:
            raise unsupported(span, f"the exception `{sort.name}`")
        cx.code.uses.tested[sort] = None
        found.append(sort)
    return found


def is_any(exception: Expr, sorts: Sequence[ClassSymbol]) -> Expr:
    result: Expr = FALSE
    for sort in sorts:
        result = op("or", result, core.IsInstance(exception, sort))
    return result
