"""What each kind of quantifier makes of the values in its range: `accumulate`."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir import core
from locfaults.ir.core import FALSE, ONE, TRUE, ZERO, Assign, Choice, ChoiceKind, Const, Expr, Var, op
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import BIGINT, BOOLEAN, ClassSort, Floating, Scalar
from locfaults.ir.specifications import Fold
from locfaults.java.lower.code import floating, numbers, places
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.contracts import location_sets
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Quantifier, Quantity

_FOLDS = {Quantity.FORALL: "and", Quantity.EXISTS: "or", Quantity.NUM_OF: "add", Quantity.SUM: "add"}
_UNORDERED = {
    Quantity.FORALL: Fold.FORALL,
    Quantity.EXISTS: Fold.EXISTS,
    Quantity.SUM: Fold.SUM,
    Quantity.NUM_OF: Fold.SUM,
    Quantity.PRODUCT: Fold.PRODUCT,
    Quantity.MIN: Fold.MIN,
    Quantity.MAX: Fold.MAX,
}


class Accumulator:
    """The running result of one quantifier."""

    found: Var | None = None

    def __init__(self, cx: Context, node: Quantifier) -> None:
        self.node = node
        self.fold = Fold.OTHER if isinstance(node.type.sort, Floating) else _UNORDERED.get(node.quantity, Fold.OTHER)
        sort = BOOLEAN if node.quantity in (Quantity.FORALL, Quantity.EXISTS) else BIGINT
        self.result = cx.code.keep(ONE if node.quantity in (Quantity.FORALL, Quantity.PRODUCT) else ZERO, sort)
        self.numbers: dict[Local, Var] = {}
        """The present value of each variable, or its ordinal."""

    @property
    def is_open(self) -> Expr:
        """Whether further values could change the result."""
        quantity = self.node.quantity
        return (
            self.result
            if quantity is Quantity.FORALL
            else op("not", self.result)
            if quantity is Quantity.EXISTS
            else TRUE
        )

    def add(self, cx: Context, body: typed.Expr) -> None:
        value, name = cx.value(body).expr, _FOLDS.get(self.node.quantity)
        total = op(name, self.result, value) if name else numbers.multiply(cx, self.result, value, body.span)
        cx.code.emit(Assign(self.result, total))


class _Rounded(Accumulator):
    """A sum or a product of floating-point numbers, in the order of the range and rounded at each step."""

    def __init__(self, cx: Context, node: Quantifier, sort: Floating) -> None:
        super().__init__(cx, node)
        self._sort = sort
        self.result = cx.code.keep(Const(sort.encode(int(node.quantity is Quantity.PRODUCT))), sort)

    def add(self, cx: Context, body: typed.Expr) -> None:
        value = numbers.narrow(cx, cx.value(body), self._sort, body.span).expr
        name = "add" if self.node.quantity is Quantity.SUM else "mul"
        cx.code.emit(Assign(self.result, floating.operation(self._sort, name, self.result, value)))


class _Union(Accumulator):
    def __init__(self, cx: Context, node: Quantifier) -> None:
        super().__init__(cx, node)
        self.result = cx.code.keep(core.NOTHING, node.type.sort)

    def add(self, cx: Context, body: typed.Expr) -> None:
        cx.code.emit(Assign(self.result, location_sets.union(cx, self.result, cx.value(body).expr)))


class _Selection(Accumulator):
    """The accumulator of a quantifier that has no value on an empty range, such as `\\max`."""

    found: Var

    def __init__(self, cx: Context, node: Quantifier) -> None:
        super().__init__(cx, node)
        self.found = cx.code.keep(FALSE, BOOLEAN)

    def take(self, cx: Context, value: Expr, stays: Expr) -> None:
        cx.code.emit(Assign(self.result, op("ite", op("and", self.found, stays), self.result, value)))
        cx.code.emit(Assign(self.found, TRUE))


class _Extreme(_Selection):
    def add(self, cx: Context, body: typed.Expr) -> None:
        value, result = cx.hold(cx.value(body)).expr, self.result
        is_least, sort = self.node.quantity is Quantity.MIN, self.node.type.sort
        stays = op("le", result, value) if is_least else op("le", value, result)
        if is_least and isinstance(sort, Floating):
            # As with `Math.min`, one NaN is the result. It is the greatest rank, so a maximum needs no such care.
            nan = Const(sort.nan)
            stays = op("or", op("eq", result, nan), op("and", stays, op("lt", value, nan)))
        self.take(cx, value, stays)


class _Fingerprint(Accumulator):
    """The count and the sum of the values that a `\\choose` may give."""

    def __init__(self, cx: Context, node: Quantifier) -> None:
        super().__init__(cx, node)
        self.count = cx.code.keep(ZERO, BIGINT)

    def add(self, cx: Context, body: typed.Expr) -> None:
        with cx.code.when(cx.value(body).expr):
            cx.code.emit(Assign(self.count, op("add", self.count, ONE)))
            cx.code.emit(Assign(self.result, op("add", self.result, self.numbers[self.node.variables[0]])))


class _Pick(_Selection):
    """Takes the wanted value if that fits, and else the first one."""

    def __init__(self, cx: Context, node: Quantifier, wanted: Var) -> None:
        super().__init__(cx, node)
        self._wanted = wanted

    def add(self, cx: Context, body: typed.Expr) -> None:
        value = self.numbers[self.node.variables[0]]
        with cx.code.when(cx.value(body).expr):
            self.take(cx, value, op("not", op("eq", value, self._wanted)))


def accumulate(cx: Context, node: Quantifier, enumerate: Callable[[Context, Accumulator], None]) -> Value:
    """`enumerate` adds the body to an accumulator, for each value in the range."""
    sort = node.type.sort
    total: Accumulator
    if isinstance(sort, Floating) and node.quantity in (Quantity.SUM, Quantity.PRODUCT):
        total = _Rounded(cx, node, floating.checked(sort, node.span))
    elif node.quantity is Quantity.UNION:
        total = _Union(cx, node)
    elif node.quantity is Quantity.CHOOSE:
        total = _Pick(cx, node, _wanted(cx, node, enumerate))
    else:
        total = (_Extreme if node.quantity in (Quantity.MIN, Quantity.MAX) else Accumulator)(cx, node)
    enumerate(cx, total)
    if isinstance(total, _Selection):
        cx.check(total.found, cx.site(Reason.EMPTY_RANGE, node.span))
    if isinstance(sort, ClassSort):
        return places.enum_constant(cx, sort, total.result)
    return Value(
        total.result, sort if node.quantity is Quantity.CHOOSE or isinstance(sort, Floating) else total.result.sort
    )


def _wanted(cx: Context, node: Quantifier, enumerate: Callable[[Context, Accumulator], None]) -> Var:
    """`\\choose` may give any value that fits, so the search picks it. Equal sets of values get the same one."""
    fingerprint, sort = _Fingerprint(cx, node), node.type.sort
    enumerate(cx.but(is_observed=False), fingerprint)
    number = sort if isinstance(sort, Scalar) else BIGINT
    bounds = (0, len(sort.constants)) if isinstance(sort, ClassSort) else number.bounds
    wanted, choice = cx.code.variable(number), Choice(ChoiceKind.WITNESS, "\\choose", bounds)
    cx.code.emit(core.Choose(wanted, choice, (fingerprint.count, fingerprint.result)))
    return wanted
