"""Quantifiers become loops over the bounds that their ranges state."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir import core
from locfaults.ir.core import FALSE, ONE, TRUE, ZERO, Assign, Const, Expr, Var, op
from locfaults.ir.graph import Block
from locfaults.ir.types import BIGINT, BOOLEAN, Type
from locfaults.java import tree
from locfaults.java.lower import assignments, conversions, patterns, ranges, specifications
from locfaults.java.lower.context import Context, Local, Value, lowers
from locfaults.java.lower.conversions import truth
from locfaults.java.walk import bare, names_in

_WHOLE_RANGE = 200
"""A body must be defined on its whole range, so a range this short is read to its end even when it is decided."""
_SMALL_TYPE = 256


class _Accumulator:
    """The running result of one quantifier."""

    def __init__(self, cx: Context, node: tree.Quantifier) -> None:
        self.operator = "choose" if node.operator == "\\choosex" else node.operator[1:]
        self.is_truth = self.operator in ("forall", "exists")
        self.type: Type = BOOLEAN if self.is_truth else BIGINT
        self.result = cx.code.keep(ONE if self.operator in ("forall", "product") else ZERO, self.type)
        self.found = cx.code.keep(FALSE, BOOLEAN) if self.operator in ("min", "max", "choose") else None

    @property
    def is_open(self) -> Expr:
        if self.operator == "forall":
            return self.result
        return op("not", self.result) if self.operator == "exists" else TRUE

    def add(self, cx: Context, body: tree.Expr, variable: Local) -> None:
        result, found = self.result, self.found
        if self.operator == "choose":
            assert found
            self.type = variable.type
            chosen = truth(cx, body).expr
            cx.code.emit(Assign(result, op("ite", op("and", chosen, op("not", found)), variable.var, result)))
            cx.code.emit(Assign(found, op("or", found, chosen)))
        elif self.is_truth or self.operator == "num_of":
            name = {"forall": "and", "exists": "or", "num_of": "add"}[self.operator]
            cx.code.emit(Assign(result, op(name, result, truth(cx, body).expr)))
        else:
            value = cx.hold(cx.value(body))
            if not conversions.is_number(value.type):
                raise cx.error(body, f"`\\{self.operator}` needs a number")
            if found is None:
                is_sum = self.operator == "sum"
                total = op("add", result, value.expr) if is_sum else conversions.multiply(cx, result, value.expr, body)
                cx.code.emit(Assign(result, total))
                return
            self.type = value.type
            stays = op("le", result, value.expr) if self.operator == "min" else op("le", value.expr, result)
            cx.code.emit(Assign(result, op("ite", op("and", found, stays), result, value.expr)))
            cx.code.emit(Assign(found, TRUE))


class _Interval:
    """The values that one variable may have, narrowed guard by guard."""

    def __init__(self, type: Type) -> None:
        assert type.bounds
        self.low: Expr = Const(0 if conversions.is_enum(type) else type.bounds[0])
        self.high: Expr = Const(type.bounds[1])
        self._is_small = type.bounds[1] - type.bounds[0] <= _SMALL_TYPE
        self._is_unsigned = type.bounds[0] == 0
        self.has_low = self.has_high = False

    @property
    def is_finite(self) -> bool:
        return self._is_small or (self.has_low and self.has_high)

    @property
    def order(self) -> str:
        """A loop starts from a bound that is stated, or else from zero, where a witness is most likely."""
        if self.has_low or self._is_small or self._is_unsigned:
            return "up"
        return "down" if self.has_high else "outward"

    def narrow(self, cx: Context, bounds: ranges.Bounds) -> None:
        for bound in bounds.low:
            limit = _limit(cx, bound)
            self.low, self.has_low = _held(cx, op("ite", op("lt", limit, self.low), self.low, limit)), True
        for bound in bounds.high:
            limit = _limit(cx, bound)
            self.high, self.has_high = _held(cx, op("ite", op("lt", self.high, limit), self.high, limit)), True


def _held(cx: Context, number: Expr) -> Expr:
    return cx.hold(Value(number, BIGINT)).expr


def _limit(cx: Context, bound: ranges.Bound) -> Expr:
    limit = _scalar(cx, bound.limit)
    if bound.divisor != 1:
        limit = op("div", limit, Const(bound.divisor))
    if bound.constant:
        limit = op("add", limit, Const(bound.constant))
    if bound.offset:
        limit = op("add" if bound.shift > 0 else "sub", limit, _scalar(cx, bound.offset))
    return _held(cx, limit)


def _scalar(cx: Context, node: tree.Expr) -> Expr:
    value = cx.value(node)
    if value.type.bounds is None:
        raise cx.error(node, f"`{cx.span(node).quote}` is no number")
    return value.expr


@lowers(tree.Quantifier)
def _quantifier(cx: Context, node: tree.Quantifier) -> Value:
    inner = cx.nested()
    if node.operator == "\\let":
        for variable in node.variables:
            assignments.define(inner, variable)
            inner.scope[variable.name].is_final = True
        return inner.value(node.body)
    total = _Accumulator(cx, node)
    _enumerate(inner, node, *parts(node), total)
    if total.found:
        cx.check(total.found, cx.site("undefined-contract", node, "the range of `{code}` is empty"))
    return Value(total.result, total.type, is_wide=conversions.is_number(total.type))


def parts(node: tree.Quantifier) -> tuple[list[tree.Variable], list[tree.Expr], tree.Expr]:
    """The variables, the guards and the body. A range may be written in the body, or in an inner quantifier."""
    guards, body = ranges.guards_of(node.range) if node.range else [], bare(node.body)
    if not guards and isinstance(body, tree.Quantifier) and body.operator == node.operator:
        hides = {each.name for each in node.variables} & {each.name for each in body.variables}
        if node.operator in ("\\forall", "\\exists") and not hides:
            variables, guards, body = parts(body)
            return [*node.variables, *variables], guards, body
    if node.operator == "\\forall":
        while isinstance(body, tree.Binary) and body.operator == "==>":
            guards, body = [*guards, *ranges.guards_of(body.left)], bare(body.right)
        if not guards:
            guards, body = ranges.exemptions(body)
    elif node.operator in ("\\exists", "\\num_of", "\\choose"):
        *more, body = ranges.guards_of(body)
        guards = [*guards, *more] if node.range else [*more, body]
    return node.variables, guards, body


def _enumerate(
    cx: Context,
    node: tree.Quantifier,
    variables: list[tree.Variable],
    guards: list[tree.Expr],
    body: tree.Expr,
    total: _Accumulator,
) -> None:
    code, end = cx.code, Block()
    if not variables:
        for guard in guards:
            cx = _require(cx, guard, end)
        total.add(cx, body, cx.scope[node.variables[0].name])
        code.start(end)
        return
    variable, type = variables[0], cx.resolve(variables[0].type)
    if type.bounds is None:
        raise cx.unsupported(variable, f"a quantifier over `{type.name}`")
    interval = _Interval(type)
    cx, remaining = _apply_guards(cx, guards, variables, interval, end)
    local = cx.scope[variable.name] = Local(code.variable(BIGINT), type, is_final=True, is_ghost=True)

    def visit() -> None:
        if cx.is_observed:
            code.emit(core.Observe(cx.span(variable), local.var, type))
        _enumerate(cx.nested(), node, variables[1:], remaining, body, total)

    if not interval.is_finite and cx.asserted and _is_universal(node, cx.asserted, is_positive=True):
        code.emit(Assign(local.var, specifications.witness(cx, variable, type)))
        with code.when(op("and", op("le", interval.low, local.var), op("le", local.var, interval.high))):
            visit()
    else:
        _loop(cx, local.var, interval, total, visit)
    code.start(end)


def _require(cx: Context, guard: tree.Expr, otherwise: Block) -> Context:
    cx.code.require(truth(cx, guard).expr, otherwise)
    return patterns.bind(cx, guard, True)


def _apply_guards(
    cx: Context, guards: list[tree.Expr], variables: list[tree.Variable], interval: _Interval, empty: Block
) -> tuple[Context, list[tree.Expr]]:
    """Narrow the first variable's interval, and return the guards that are left for each of its values.

    The guards go in their order, since one may be ill-defined where an earlier one is false.
    """
    name, unbound = variables[0].name, {each.name for each in variables}
    remaining: list[tree.Expr] = []
    for guard in guards:
        bounds, is_free = ranges.stated(guard, name, unbound), not names_in(guard) & unbound
        is_bounded = interval.has_low and interval.has_high
        if (remaining and is_bounded) or not (bounds.low or bounds.high or (is_free and not remaining)):
            remaining.append(guard)
            continue
        if is_bounded:
            cx.code.require(op("le", interval.low, interval.high), empty)
        if is_free:
            cx = _require(cx, guard, empty)
        else:
            interval.narrow(cx, bounds)
            remaining += [] if bounds.is_exact else [guard]
    low = [] if interval.has_low else ranges.borrowed(guards, name, unbound, is_low=True)
    high = [] if interval.has_high else ranges.borrowed(guards, name, unbound, is_low=False)
    interval.narrow(cx, ranges.Bounds(low, high))
    return cx, remaining


def _loop(cx: Context, variable: Var, interval: _Interval, total: _Accumulator, visit: Callable[[], None]) -> None:
    code, header, end = cx.code, Block(is_quantifier=True), Block()
    low, high, order = interval.low, interval.high, interval.order
    code.emit(Assign(variable, {"up": low, "down": high, "outward": ZERO}[order]))
    code.start(header)
    code.require(op("le", low, variable) if order == "down" else op("le", variable, high), end)
    is_short = op("lt", op("sub", high, low), Const(_WHOLE_RANGE)) if not cx.is_observed else FALSE
    code.require(op("or", is_short, total.is_open), end)
    visit()
    if order == "outward":  # 0, -1, 1, -2 and so on, which passes the highest value just after the lowest.
        following = op("sub", op("ite", op("lt", variable, ZERO), ZERO, Const(-1)), variable)
    else:
        following = op("add", variable, Const(1 if order == "up" else -1))
    code.emit(Assign(variable, following))
    code.goto(header)
    code.start(end)


def _is_universal(quantifier: tree.Quantifier, node: tree.Expr, *, is_positive: bool) -> bool:
    """Whether the clause `node` speaks of all values of the quantifier's variables, so that one can refute it."""
    node = bare(node)
    if isinstance(node, tree.Unary) and node.operator == "!":
        return _is_universal(quantifier, node.operand, is_positive=not is_positive)
    if isinstance(node, tree.Binary) and node.operator in ("&&", "&", "||", "|", "==>"):
        on_left = _is_universal(quantifier, node.left, is_positive=is_positive != (node.operator == "==>"))
        return on_left or _is_universal(quantifier, node.right, is_positive=is_positive)
    if isinstance(node, tree.Conditional):
        return any(_is_universal(quantifier, arm, is_positive=is_positive) for arm in (node.then, node.otherwise))
    if isinstance(node, tree.Quantifier) and node.operator == ("\\forall" if is_positive else "\\exists"):
        return node is quantifier or _is_universal(quantifier, node.body, is_positive=is_positive)
    return False
