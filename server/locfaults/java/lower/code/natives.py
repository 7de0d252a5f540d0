"""The `native` methods of the models. `builds` gives one a rule of lowering, and `computes` a Python function.

A name such as `Math.sqrt` stands for all the native overloads of that method, and one without a class for those
of every class.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import ONE, Choice, ChoiceKind, Expr, Var, op
from locfaults.ir.graph import Return
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import CHAR, INT, ClassSort, Floating, Scalar, Sort
from locfaults.java.lower.code import references
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.source import Span

Rule = Callable[[Context, MethodSymbol], None]
"""Emits the whole body. The parameters are in `cx.code.parameters`, after `this`."""
_Function = TypeVar("_Function", bound=Callable[..., Any])
_RULES: dict[str, Rule] = {}
_MODULES = {
    "BigDecimal": "fixed_point",
    "BigInteger": "integers",
    "Formats": "formats",
    "Math": "mathematics",
    "Numerals": "decimals",
    **dict.fromkeys(("Matcher", "Pattern"), "regexes"),
    **dict.fromkeys(
        ("LocalDate", "LocalTime", "Math.random", "Observable", "Random", "Scanner", "System"), "environment"
    ),
}
"""The modules of `library`, by the class or the method that they serve. Few checks need any, so each loads late."""


def body(cx: Context, method: MethodSymbol) -> None:
    name = f"{method.owner.name}.{method.name}"
    if name not in _RULES and method.name not in _RULES:
        import_module(f"{__package__}.library.{_MODULES.get(name) or _MODULES[method.owner.name]}")
    (_RULES.get(name) or _RULES[method.name])(cx, method)


def builds(*names: str) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES.update(dict.fromkeys(names, rule))
        return rule

    return register


def computes(name: str, *, shown: str = "", is_metered: bool = False) -> Callable[[_Function], _Function]:
    """The function is as for `compute`. A verdict calls it by the name `shown`, if that is given."""

    def register(function: _Function) -> _Function:
        @builds(name)
        def rule(cx: Context, method: MethodSymbol) -> None:
            given = [Value(each, each.sort) for each in cx.code.parameters]
            result = compute(cx, shown or name, function, given, method.result.sort, method.span, is_metered=is_metered)
            cx.code.close(Return(result.expr))

        return function

    return register


def compute(
    cx: Context,
    name: str,
    function: Callable[..., Any],
    arguments: Sequence[Value],
    result: Sort,
    span: Span,
    *,
    is_metered: bool = False,
) -> Value:
    """Call a function that only the interpreter runs. It returns `None` for what it does not cover.

    It takes and gives a `float` for a `float` or a `double`, a `str` of UTF-16 units for a `String`, an `int` for any
    other scalar, and a sequence for an array of integers. A null argument throws. If its work can be more than linear,
    it is metered, and takes a `core.Spend` first.
    """
    passed = []
    for each in arguments:
        if not isinstance(each.sort, Scalar):
            references.dereference(cx, each, span)
        passed.append(references.content(each.expr, library.lang("String")) if _is_string(each.sort) else each.expr)
    unsolved, unknown = (
        Site(Reason.BOUND, span, bound=Bound(kind, subject=name), is_in_library=cx.owner.is_library)
        for kind in (BoundKind.TESTED, BoundKind.NOT_COVERED)
    )
    target = cx.code.variable(CHAR.array if _is_string(result) else result)
    adapted = partial(_apply, function, is_metered, [each.sort for each in arguments], result)
    cx.code.emit(core.Native(target, adapted, tuple(passed), unsolved, unknown))
    return Value(new_string(cx, target) if _is_string(result) else target, result, may_be_null=False)


@builds("coverOnly")
def _cover_only(cx: Context, method: MethodSymbol) -> None:
    cx.limit(cx.code.parameters[0], method.span, Bound(BoundKind.NOT_COVERED, subject=method.owner.name))


def new_string(cx: Context, chars: Expr) -> Var:
    string = library.lang("String")
    made = cx.code.new(string)
    cx.code.emit(core.Store(references.content(made, string), chars))
    return made


def _is_string(sort: Sort) -> bool:
    return isinstance(sort, ClassSort) and sort.is_string


def _apply(
    function: Callable[..., Any], is_metered: bool, sorts: list[Sort], result: Sort, spend: core.Spend, *values: Any
) -> int | Sequence[int] | None:
    arguments = map(_decode, sorts, values)
    value = function(spend, *arguments) if is_metered else function(*arguments)
    if value is None:
        return None
    if isinstance(result, Floating):
        return result.encode(value)
    return int(value) if isinstance(result, Scalar) else list(map(ord, value) if _is_string(result) else value)


def _decode(sort: Sort, value: Any) -> Any:
    if isinstance(sort, Floating):
        return sort.decode(value)
    return "".join(map(chr, value)) if _is_string(sort) else value


def draw(
    cx: Context, name: str, sort: Scalar, span: Span, bounds: tuple[int, int], within: tuple[Expr, Expr] | None = None
) -> Var:
    """The next value from the environment. `within` are limits that only the run knows, and are not empty."""
    choice = Choice(ChoiceKind.ENVIRONMENT, name, bounds, sort=sort)
    drawn = core.Static(cx.shared.static(choice, "drawn", INT))
    value = cx.code.variable(sort)
    cx.code.emit(core.Choose(value, choice, (drawn,), within))
    cx.code.emit(core.Store(drawn, op("add", drawn, ONE)))
    if within:
        cx.assume(op("and", op("le", within[0], value), op("le", value, within[1])), span)
    return value
