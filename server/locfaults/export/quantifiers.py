"""Quantifiers as streams, over the same values that the analysis ran through."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from locfaults.export import numbers
from locfaults.export.code import NOTHING, Code, binary, block, conditional, joined, listed, negation
from locfaults.export.imports import mention
from locfaults.export.numbers import BIG_INTEGER
from locfaults.export.translator import Translator, may_throw, refusal
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, LONG, Scalar
from locfaults.java.semantic import library, ranges
from locfaults.java.semantic.ranges import Limit, Limits, Parts
from locfaults.java.semantic.symbols import ClassSymbol, Local
from locfaults.java.semantic.typed import Expr, Quantifier, Quantity

_TRUTHS = (Quantity.FORALL, Quantity.EXISTS)
_TOTALS = {Quantity.SUM: ("ZERO", "add"), Quantity.NUM_OF: ("ZERO", "add"), Quantity.PRODUCT: ("ONE", "multiply")}
_EXTREMES = {Quantity.MIN: "min", Quantity.MAX: "max"}
_STREAM = mention("java.util.stream", "Stream")
_NUMBER_STREAMS = {INT: mention("java.util.stream", "IntStream"), LONG: mention("java.util.stream", "LongStream")}
_SMALL_BITS = 16
"""A test can run through all the values of a type that is this small."""


class _Values(NamedTuple):
    """The values that one quantified variable runs through."""

    stream: str
    variable: Code
    before: list[Expr]
    """The guards that must hold before the stream is made, as in `a != null && 0 <= i < a.length`."""
    remaining: list[Expr]
    """The guards that a value may not meet."""

    def mapped(self, term: Code) -> str:
        method = "mapToObj" if self.variable.holder in _NUMBER_STREAMS else "map"
        return f"{self.stream}.{method}({self.variable.text} -> {numbers.held_in(term, BIGINT).text})"

    def filtered(self, test: Code) -> _Values:
        return self._replace(stream=f"{self.stream}.filter({self.variable.text} -> {test.text})")


def translate(tr: Translator, node: Quantifier) -> Code:
    parts = ranges.parts(node)
    if node.quantity in _TRUTHS or (node.quantity in _TOTALS and node.type.sort is BIGINT):
        return _fold(tr, node, parts)
    if not (node.quantity in _EXTREMES and len(parts.variables) == 1 and numbers.is_integer(node.type.sort)):
        raise refusal(node)
    values = _values(tr, node, parts)
    if guards := [*values.before, *values.remaining]:
        values = values.filtered(_all(tr, guards))
    terms = values.mapped(tr.value(parts.body))
    text = f"{terms}.reduce({BIG_INTEGER}::{_EXTREMES[node.quantity]}).orElseThrow()"
    return Code(text, node.type.sort, held_as=BIGINT)


def _fold(tr: Translator, node: Quantifier, parts: Parts) -> Code:
    quantity = node.quantity
    if not parts.variables:
        guard, term = _guard(tr, parts.guards), tr.value(parts.body)
        if quantity is Quantity.NUM_OF:
            term = numbers.either(term, numbers.constant(1), numbers.constant(0))
        return _guarded(quantity, guard, term)
    values = _values(tr, node, parts)
    term = _fold(tr, node, Parts(parts.variables[1:], values.remaining, parts.body))
    if quantity in _TOTALS:
        start, step = _TOTALS[quantity]
        total = Code(f"{values.mapped(term)}.reduce({BIG_INTEGER}.{start}, {BIG_INTEGER}::{step})", BIGINT)
    elif tr.is_undefined(node):
        # A body must be defined on its whole range, so the stream must not stop at its answer.
        is_all = quantity is Quantity.FORALL
        count = Code(f"{values.filtered(negation(term) if is_all else term).stream}.count()", LONG)
        total = binary(count, "==" if is_all else "!=", numbers.constant(0))
    else:
        method = "allMatch" if quantity is Quantity.FORALL else "anyMatch"
        total = Code(f"{values.stream}.{method}({values.variable.text} -> {term.text})", BOOLEAN)
    return _guarded(quantity, _guard(tr, values.before), total)


def for_each(tr: Translator, node: Quantifier, parts: Parts, statements: Callable[[Expr], list[str]]) -> list[str]:
    """Runs the statements of the body for each value in the range."""
    if not parts.variables:
        guard = _guard(tr, parts.guards)
        return block(f"if ({guard.text})", statements(parts.body)) if guard else statements(parts.body)
    values = _values(tr, node, parts)
    inner = for_each(tr, node, Parts(parts.variables[1:], values.remaining, parts.body), statements)
    loop = block(f"{values.stream}.forEach({values.variable.text} ->", inner, "});")
    return block(f"if ({guard.text})", loop) if (guard := _guard(tr, values.before)) else loop


def _all(tr: Translator, guards: list[Expr]) -> Code:
    return joined(map(tr.value, guards), "&&")


def _guard(tr: Translator, guards: list[Expr]) -> Code | None:
    return _all(tr, guards) if guards else None


def _guarded(quantity: Quantity, guard: Code | None, term: Code) -> Code:
    if guard is None:
        return term
    if quantity in _TRUTHS:
        return binary(negation(guard), "||", term) if quantity is Quantity.FORALL else binary(guard, "&&", term)
    neutral = Code(f"{BIG_INTEGER}.{_TOTALS[quantity][0]}", BIGINT)
    return conditional(guard, numbers.held_in(term, BIGINT), neutral, BIGINT)


# The values of the first variable


def _values(tr: Translator, node: Quantifier, parts: Parts) -> _Values:
    local = parts.variables[0]
    sort, name = local.type.sort, tr.access.fresh(local.name)
    if membership := ranges.membership(parts.variables, parts.guards):
        values = _members(tr, local, membership, name)
        member = tr.access.cast(values.variable, library.boxed(local.type).sort)
        tr.late[local] = Code(f"{member.primary}.{sort.name}Value()", sort) if isinstance(sort, Scalar) else member
        return values
    if sort is BOOLEAN:
        values = _Values(f"{_STREAM}.of(false, true)", Code(name, sort), [], parts.guards)
    elif isinstance(sort, ClassSymbol) and sort.is_enum:
        constants = f"{tr.access.class_object(sort)}.getEnumConstants()"
        values = _Values(f"{_STREAM}.of({constants})", Code(name, sort), [], parts.guards)
    elif not (isinstance(sort, Scalar) and numbers.is_integer(sort)):
        raise refusal(node, f"ranges over `{local.type}`, whose values a test cannot run through")
    elif witnesses := tr.witnesses.get(local.span):
        held = numbers.promoted(*(numbers.literal(each).sort for each in witnesses))
        stream = f"{_NUMBER_STREAMS.get(held, _STREAM)}.of({listed(numbers.constant(w, held) for w in witnesses)})"
        values = _Values(stream, Code(name, sort, held_as=held), [], parts.guards)
    else:
        values = _interval(tr, node, parts, name)
    # A box would make `==` compare identities.
    tr.late[local] = Code(f"{name}.booleanValue()", sort) if sort is BOOLEAN else values.variable
    return values


def _members(tr: Translator, local: Local, membership: ranges.Membership, name: str) -> _Values:
    """Those members of a collection, or keys of a map, that are of the variable's type."""
    access, (before, test, remaining), root = tr.access, membership, library.lang("Object")
    assert test.target
    holder, each = tr.value(test.target).primary, Code(name, root)
    members = f"{holder}.keySet()" if test.method.name == "containsKey" else holder
    fits = access.is_instance(each, library.boxed(local.type).sort)
    if local.nullable and not isinstance(local.type.sort, Scalar):
        fits = binary(binary(each, "==", NOTHING), "||", fits)
    return _Values(f"{_STREAM}.of({members}.toArray())", each, before, remaining).filtered(fits)


def _interval(tr: Translator, node: Quantifier, parts: Parts, name: str) -> _Values:
    local = parts.variables[0]
    steps, remaining = ranges.narrow(parts.variables, parts.guards)
    limits, before = Limits(), list[Expr]()
    for step in steps:
        if limits.low and limits.high and (isinstance(step, Expr) or _may_throw(step)):
            # The analysis evaluates this step only if some value is left. So does a guard on each value.
            remaining = parts.guards
            _refuse_if_undefined(tr, node, parts)
        elif isinstance(step, Limits):
            limits = Limits([*limits.low, *step.low], [*limits.high, *step.high])
        else:
            if limits.low or limits.high:
                _refuse_if_undefined(tr, node, parts)
            before.append(step)
    stream, variable = _range(tr, node, local, limits, name)
    return _Values(stream, variable, before, remaining)


def _may_throw(limits: Limits) -> bool:
    return any(may_throw(term) for each in (*limits.low, *limits.high) for _, term in each.terms)


def _refuse_if_undefined(tr: Translator, node: Quantifier, parts: Parts) -> None:
    """For a range whose guards the test evaluates in another order than the analysis."""
    if any(map(tr.is_undefined, parts.guards)):
        raise refusal(node, "has a range that is ill-defined in a way that a test would not notice")


def _range(tr: Translator, node: Quantifier, local: Local, limits: Limits, name: str) -> tuple[str, Code]:
    sort = local.type.sort
    assert isinstance(sort, Scalar)
    if not (limits.low and limits.high) and sort.bits > _SMALL_BITS:
        raise refusal(node, "has no bounds that a test could run through")
    # For `i < n`, this spares the subtraction that could overflow.
    excess = int(bool(limits.high) and all(each.offset < 0 for each in limits.high))
    lows = [_limit(tr, each) for each in limits.low]
    highs = [_limit(tr, each._replace(offset=each.offset + excess)) for each in limits.high]
    least, most = sort.bounds
    if sort is not BIGINT and all(numbers.range_of(each)[0] < least for each in lows):
        lows.append(numbers.literal(least))
    if sort is not BIGINT and all(numbers.range_of(each)[1] > most + excess for each in highs):
        highs.append(numbers.literal(most + excess))
    low = reduce(lambda a, b: numbers.extreme(a, "max", b), lows)
    high = reduce(lambda a, b: numbers.extreme(a, "min", b), highs)
    held = numbers.promoted(low.holder, high.holder)
    if held is BIGINT:
        goes_on = numbers.comparison(Code(name, BIGINT), "<" if excess else "<=", high).text
        first, following = numbers.held_in(low, BIGINT).text, f"{name}.add({BIG_INTEGER}.ONE)"
        stream = f"{_STREAM}.iterate({first}, {name} -> {goes_on}, {name} -> {following})"
        return stream, Code(name, sort, held_as=held)
    stream = f"{_NUMBER_STREAMS[held]}.{'range' if excess else 'rangeClosed'}({low.text}, {high.text})"
    known = numbers.range_of(low)[0], numbers.range_of(high)[1] - excess
    return stream, Code(name, sort, held_as=held, range=known if known[0] < known[1] else None)


def _limit(tr: Translator, limit: Limit) -> Code:
    total: Code | None = None
    for factor, node in limit.terms:
        term = tr.value(node)
        if abs(factor) != 1:
            term = numbers.arithmetic(numbers.literal(abs(factor)), "*", term)
        if total:
            total = numbers.arithmetic(total, "-" if factor < 0 else "+", term)
        else:
            total = numbers.negative(term) if factor < 0 else term
    total = total or numbers.constant(0)
    if limit.divisor != 1:
        total = numbers.arithmetic(total, "/", numbers.literal(limit.divisor))
    if limit.offset:
        total = numbers.arithmetic(total, "+" if limit.offset > 0 else "-", numbers.literal(abs(limit.offset)))
    return total
