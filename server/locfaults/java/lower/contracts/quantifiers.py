"""A quantifier becomes a `Quantify` for each variable, over the limits that its range states."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, ZERO, Assign, Const, Expr, Var, op
from locfaults.ir.graph import Block
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, INT, ClassSort, Floating, Scalar
from locfaults.ir.specifications import Enumeration, Quantify
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import calls, places, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import accumulators, clauses
from locfaults.java.lower.contracts.accumulators import Accumulator
from locfaults.java.semantic import library, ranges, typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Quantifier, Quantity

_WHOLE_RANGE = 200
"""A body must be defined on its whole range, so a range this short is read to its end even when it is decided."""
_SMALL_TYPE = 256
_MOST_TRIED = 2_500
"""The values tried for a variable without limits. If they do not decide the quantifier, the run is cut short."""


@lowers(Quantifier)
def _quantifier(cx: Context, node: Quantifier) -> Value:
    parts = ranges.parts(node)
    return accumulators.accumulate(cx, node, lambda inner, total: _enumerate(inner, node, parts, total))


class _Interval:
    """The values that one variable may have, narrowed guard by guard. Those of an enum are its ordinals."""

    def __init__(self, cx: Context, local: Local) -> None:
        sort = local.type.sort
        self.is_unbounded = sort is BIGINT and cx.shared.is_for_proof
        if isinstance(sort, ClassSort) and sort.is_enum:
            self.bounds = 0, len(sort.constants) - 1
        elif isinstance(sort, Scalar) and not isinstance(sort, Floating):
            self.bounds = sort.bounds
        else:
            raise unsupported(local.span, f"a quantifier over `{sort.name}`")
        self.low: Expr = Const(self.bounds[0])
        self.high: Expr = Const(self.bounds[1])
        self._is_small = self.bounds[1] - self.bounds[0] <= _SMALL_TYPE or isinstance(sort, ClassSort)
        self.has_low = self.has_high = False

    @property
    def is_finite(self) -> bool:
        return self._is_small or (self.has_low and self.has_high)

    @property
    def step(self) -> int:
        """A loop starts from a limit that is stated. With 0 it goes outward from zero, where a witness is likely."""
        return 1 if self.has_low or self._is_small or self.bounds[0] == 0 else -1 if self.has_high else 0

    def narrow(self, cx: Context, limits: ranges.Limits) -> None:
        for each in limits.low:
            limit = _limit(cx, each)
            if self.has_low or not self.is_unbounded:
                limit = _held(cx, op("ite", op("lt", limit, self.low), self.low, limit))
            self.low, self.has_low = limit, True
        for each in limits.high:
            limit = _limit(cx, each)
            if self.has_high or not self.is_unbounded:
                limit = _held(cx, op("ite", op("lt", self.high, limit), self.high, limit))
            self.high, self.has_high = limit, True


def _held(cx: Context, number: Expr) -> Expr:
    return cx.hold(Value(number, BIGINT)).expr


def _limit(cx: Context, limit: ranges.Limit) -> Expr:
    total: Expr = ZERO
    for index, (factor, node) in enumerate(limit.terms):
        term = cx.value(node).expr
        term = term if factor == 1 else op("mul", Const(factor), term)
        total = op("add", total, term) if index else term
    total = total if limit.divisor == 1 else op("div", total, Const(limit.divisor))
    return _held(cx, op("add", total, Const(limit.offset)) if limit.offset else total)


def _enumerate(cx: Context, node: Quantifier, parts: ranges.Parts, total: Accumulator) -> None:
    code, end = cx.code, Block()
    if not parts.variables:
        for guard in parts.guards:
            code.require(cx.value(guard).expr, end)
        total.add(cx, parts.body)
        code.start(end)
        return
    if membership := ranges.membership(parts.variables, parts.guards):
        _enumerate_members(cx, node, parts, membership, None, total)
        return
    if listed := ranges.listed_membership(parts.variables, parts.guards):
        _enumerate_members(cx, node, parts, *listed, total)
        return
    local, interval = parts.variables[0], _Interval(cx, parts.variables[0])
    steps, remaining = ranges.narrow(parts.variables, parts.guards)
    for step in steps:
        if interval.has_low and interval.has_high:
            code.require(op("le", interval.low, interval.high), end)
        if isinstance(step, ranges.Limits):
            interval.narrow(cx, step)
        else:
            code.require(cx.value(step).expr, end)
    sort, number = local.type.sort, code.variable(BIGINT)

    def visit() -> None:
        total.numbers[local] = number
        value = code.keep(places.enum_constant(cx, sort, number).expr, sort) if isinstance(sort, ClassSort) else number
        cx.variables[local] = value
        if cx.is_observed:
            code.emit(core.Observe(local.span, value, sort))
        _enumerate(cx, node, ranges.Parts(parts.variables[1:], remaining, parts.body), total)

    is_refutable = not (interval.is_finite or cx.shared.is_for_proof)
    if is_refutable and cx.asserted and _is_universal(node, cx.asserted, is_positive=True):
        assert isinstance(sort, Scalar)
        code.emit(Assign(number, clauses.witness(cx, local, sort, interval.bounds)))
        with code.when(op("and", op("le", interval.low, number), op("le", number, interval.high))):
            visit()
    else:
        _quantify(cx, node, number, interval, total, visit)
    code.start(end)


def _enumerate_members(
    cx: Context,
    node: Quantifier,
    parts: ranges.Parts,
    membership: ranges.Membership,
    sequence: typed.Expr | None,
    total: Accumulator,
) -> None:
    """Objects are those of the sequence, or else of the collection that the range names. Equal ones count as one."""
    code, end, local, (before, test, remaining) = cx.code, Block(), parts.variables[0], membership
    sort, root, holder = local.type.sort, library.lang("Object"), test.target or test.arguments[0]
    is_distinct = test.method.name == "containsKey" or holder.type.sort.is_subtype(_set())
    counts = node.quantity in (Quantity.SUM, Quantity.PRODUCT, Quantity.NUM_OF) and not is_distinct
    if counts or node.quantity is Quantity.CHOOSE:
        name = holder.type if sequence else holder.type.sort.name
        raise unsupported(node.span, f"`{node.quantity.value}` over the objects of a `{name}`")
    for guard in before:
        code.require(cx.value(guard).expr, end)
    if sequence:
        elements = cx.hold(cx.but(is_observed=False).value(sequence))
        code.require(references.not_null(elements), end)
    found = elements.expr if sequence else _members(cx, test)
    with code.for_all_below(core.Length(found), total.fold, total.result, total.found) as index:
        member = cx.hold(Value(core.Cell(found, index, root), root))
        number = library.boxed(local.type).sort
        is_absent = references.is_null(member) if local.nullable and number is sort else FALSE
        is_member = op("or", is_absent, core.IsInstance(member.expr, number))
        # The value that decides the quantifier must be the last that is observed.
        with code.when(op("and", is_member, total.is_open) if cx.is_observed else is_member):
            value = (
                references.content(member.expr, number)
                if isinstance(number, ClassSort) and number is not sort
                else member.expr
            )
            cx.variables[local] = code.keep(value, sort)
            if cx.is_observed:
                code.emit(core.Observe(local.span, value, sort))
            _enumerate(cx, node, ranges.Parts(parts.variables[1:], remaining, parts.body), total)
    code.start(end)


def _members(cx: Context, test: typed.Call) -> Expr:
    cells = library.find_model("java.util", "Cells")
    assert cells and test.target
    holder = cx.value(test.target)
    references.dereference(cx, holder, test.target.span)
    [lister] = cells.declared_methods("keys" if test.method.name == "containsKey" else "members")
    return calls.invoke(cx, lister, None, [holder], [test.target], test.span).expr


def _set() -> ClassSort:
    found = library.find("java.util", "Set")
    assert found
    return found


def _quantify(
    cx: Context, node: Quantifier, variable: Var, interval: _Interval, total: Accumulator, visit: Callable[[], None]
) -> None:
    code, low, high = cx.code, interval.low, interval.high
    is_short = op("lt", op("sub", high, low), Const(_WHOLE_RANGE)) if not cx.is_observed else FALSE
    enumeration = Enumeration(interval.step, op("or", is_short, total.is_open))
    if not interval.is_finite:
        bound = Bound(BoundKind.QUANTIFIER, _MOST_TRIED, node.span.quote)
        too_many = Site(Reason.BOUND, node.span, bound=bound, is_in_library=cx.owner.is_library)
        enumeration = enumeration._replace(tried=code.variable(INT), too_many=too_many)
    with code.nested() as body:
        visit()
    least = low if interval.has_low or not interval.is_unbounded else None
    most = high if interval.has_high or not interval.is_unbounded else None
    code.emit(Quantify(total.fold, total.result, variable, least, most, body, total.found, enumeration))


def _is_universal(quantifier: Quantifier, node: typed.Expr, *, is_positive: bool) -> bool:
    """Whether the clause `node` speaks of all values of the quantifier's variables, so that one can refute it."""
    match node:
        case typed.Unary(operator="!"):
            return _is_universal(quantifier, node.operand, is_positive=not is_positive)
        case typed.Binary(operator="&" | "|") | typed.Logical(operator="&&" | "||" | "==>"):
            on_left = _is_universal(quantifier, node.left, is_positive=is_positive != (node.operator == "==>"))
            return on_left or _is_universal(quantifier, node.right, is_positive=is_positive)
        case typed.Conditional():
            return any(_is_universal(quantifier, arm, is_positive=is_positive) for arm in (node.then, node.otherwise))
        case Quantifier() if node.quantity is (Quantity.FORALL if is_positive else Quantity.EXISTS):
            return node is quantifier or _is_universal(quantifier, node.body, is_positive=is_positive)
    return False
