"""What is printed, or put in an exception's message, is evaluated only for its checks and effects: `discard`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import NOTHING, Cell, Length
from locfaults.ir.sorts import VOID, ArraySort, ClassSort, Scalar
from locfaults.java.lower import routines
from locfaults.java.lower.code import numbers, references, strings, virtual
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic import library, members, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.types import CHAR, DOUBLE, FLOAT, INTEGERS, ClassType, Type, parts

_WRITERS = ("print", "println", "printf", "format", "flush")
_FORMATTERS = {
    *(("String", "format"), ("String", "valueOf"), ("Arrays", "toString"), ("Arrays", "deepToString")),
    *(("Math", name) for name in ("sqrt", "pow", "round", "floor", "ceil")),
}
"""Where their result is only printed, these calls are skipped and only their arguments are evaluated."""
_DESCRIPTIONS = ("getMessage", "toString", "size", "isEmpty")
"""On an exception, or an object of the JDK that is not modelled, these are taken to have no effect."""
_WIDTH = r"(?:[-0]?[1-9]\d*)?"
_SPECIFIER = re.compile(rf"%(?:n|%|(?:-?[1-9]\d*)?([sSc])|,?{_WIDTH}(d)|{_WIDTH}(x)|,?{_WIDTH}(?:\.\d+)?(f))")
_FORMATTED: dict[str, tuple[Type, ...]] = {"c": (CHAR,), "f": (FLOAT, DOUBLE)}
_FORMATTED["d"] = _FORMATTED["x"] = tuple(each for each in INTEGERS if each is not CHAR)


def prints(node: typed.Call) -> bool:
    """Whether this writes to `System.out` or `System.err`."""
    method, stream = node.method, node.target
    if isinstance(stream, typed.FieldRef) and stream.field.owner is library.lang("System"):
        return method.name in _WRITERS and stream.field.name != "in"
    return method.name == "printStackTrace" and method.owner.is_library and not node.arguments


def output(cx: Context, node: typed.Call) -> Value:
    if node.target and node.method.name == "printStackTrace":
        references.dereference(cx, value := cx.value(node.target), node.target.span)
        _describe(cx, value, node.target, is_asked=True)
    if node.method.name == "print" and _may_describe_as_null(printed := node.arguments[0]):
        # Unlike `println`, it takes a null object but no null text.
        value = cx.hold(cx.value(printed))
        with cx.code.when(references.not_null(value)):
            references.dereference(cx, strings.text_of(cx, value, printed.type.sort, printed.span), printed.span)
    else:
        _format(cx, node)
    return Value(NOTHING, VOID)


def _may_describe_as_null(node: typed.Expr) -> bool:
    """Whether its class has a `toString` of the user's that returns more than literals, concatenations and calls."""
    sort = node.type.sort
    if not isinstance(sort, ClassSymbol):
        return False
    method = members.implementation(sort, virtual.root_method("toString"))
    if method.owner.is_library or not method.declaration.body:
        return False
    returns = (each for each in typed.walk(*typer.body(method).statements) if isinstance(each, typed.Return))
    results = (each.value.value for each in returns if each.value)
    return any(each.constant is None and not isinstance(each, typed.Concat | typed.Call) for each in results)


def discard(cx: Context, nodes: Sequence[typed.Expr], *, as_text: bool = True) -> None:
    """With `as_text`, each value is turned into text, which may call a `toString` of the user's."""
    for node in nodes:
        if node.constant is not None:
            continue
        match node:
            case typed.Concat():
                discard(cx, _joined(node))
            case typed.Convert(operand=operand) if isinstance(node.type.sort, ClassSort):
                discard(cx, [operand])
            case typed.Call() if _is_formatter(node.method):
                _format(cx, node)
            case typed.Call(target=typed.Expr() as target, arguments=[]) if _is_description(node.method, target):
                references.dereference(cx, value := cx.value(target), target.span)
                _describe(cx, value, target, is_asked=node.method.name == "toString")
            case typed.Binary() | typed.Unary() | typed.Cast() | typed.Convert() if _only_rounds(node):
                discard(cx, _operands(node), as_text=False)
            case _:
                _describe(cx, cx.value(node), node, is_asked=as_text)


def _joined(node: typed.Expr) -> list[typed.Expr]:
    later = []
    while isinstance(node, typed.Concat):
        later.append(node.right)
        node = node.left
    return [node, *reversed(later)]


def _is_formatter(method: MethodSymbol) -> bool:
    return method.owner.is_library and (method.owner.name, method.name) in _FORMATTERS


def _is_description(method: MethodSymbol, target: typed.Expr) -> bool:
    is_text = method.name == "toString" and method.owner.is_root and not isinstance(target, typed.This)
    is_silent = method.owner.is_opaque or method.owner is library.lang("Throwable")
    return is_text or (method.name in _DESCRIPTIONS and is_silent)


def _only_rounds(node: typed.Expr) -> bool:
    """Floating-point arithmetic cannot fail, and would be dear for the solver. A cast to `float` can."""
    sorts = [each.type.sort for each in _operands(node)]
    is_narrowed = node.type is FLOAT and DOUBLE.sort in sorts
    return numbers.is_floating(node) and not is_narrowed and all(isinstance(each, Scalar) for each in sorts)


def _operands(node: typed.Expr) -> list[typed.Expr]:
    return [each for each in typed.children(node) if isinstance(each, typed.Expr)]


def _format(cx: Context, node: typed.Call) -> None:
    """The arguments of a call that prints or formats them."""
    arguments, method = node.arguments, node.method
    if method.is_varargs and isinstance(gathered := arguments[-1], typed.ArrayLiteral):
        if not _is_well_formed(arguments[-2].constant, gathered.items):
            cx.leave_out(BoundKind.NOT_ANALYZED, f"{method.owner.name}.{method.name}")
            discard(cx, [*arguments[:-1], *gathered.items], as_text=False)
            return
        arguments = [*arguments[:-1], *gathered.items]
    for argument, parameter in zip(arguments, [*method.parameter_types, *[None] * len(arguments)], strict=False):
        sort = argument.type.sort
        if not (isinstance(sort, ArraySort) and parameter and isinstance(parameter.sort, ArraySort)):
            discard(cx, [argument])
            continue
        array = cx.hold(cx.value(argument))
        if method.owner.name != "Arrays" and sort.element is CHAR.sort:
            references.dereference(cx, array, argument.span)
        _describe_cells(cx, array, argument, is_deep=method.name == "deepToString")


def _is_well_formed(text: object, values: list[typed.Expr]) -> bool:
    """Whether a format surely takes these values. Only the common specifiers are known."""
    if not isinstance(text, str) or "%" in _SPECIFIER.sub("", text):
        return False
    wanted = ["".join(each) for each in _SPECIFIER.findall(text) if any(each)]
    given = [library.unboxed(each.type) for each in values]
    fits = (type in _FORMATTED.get(letter, (type,)) for letter, type in zip(wanted, given, strict=False))
    return len(wanted) <= len(given) and all(fits)


def _describe_cells(cx: Context, array: Value, node: typed.Expr, *, is_deep: bool) -> None:
    element = array.sort.element if isinstance(array.sort, ArraySort) else None
    innermost = element
    while is_deep and isinstance(innermost, ArraySort):
        innermost = innermost.element
    if element and isinstance(innermost, ClassSymbol) and _may_run_code(innermost):
        with cx.code.when(references.not_null(array)), cx.code.counting(Length(array.expr)) as index:
            cell = cx.hold(Value(Cell(array.expr, index, element), element))
            if element is innermost:
                _call_print(cx, cell, innermost, node)
            else:
                _describe_cells(cx, cell, node, is_deep=True)


def _describe(cx: Context, value: Value, node: typed.Expr, *, is_asked: bool) -> None:
    sort = node.type.sort
    if is_asked and isinstance(sort, ClassSymbol):
        if _may_run_code(sort):
            _call_print(cx, value, sort, node)
        held = [each.sort for each in parts(node.type) if isinstance(each, ClassType)][1:]
        holds_ours = any(isinstance(each, ClassSymbol) and not each.is_library for each in held)
        if holds_ours and (sort.is_opaque or sort.is_library):
            cx.leave_out(BoundKind.NOT_ANALYZED, f"{sort.name}.toString")


def _may_run_code(sort: ClassSymbol) -> bool:
    return not (sort.is_library and sort.is_final)


def _call_print(cx: Context, value: Value, sort: ClassSymbol, node: typed.Expr) -> None:
    with cx.code.when(references.not_null(value)):
        cx.code.call(routines.Print(sort), value.expr, blame=cx.clause, caller=strings.caller(cx, node.span))
