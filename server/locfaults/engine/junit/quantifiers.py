"""Quantifiers as streams over the bounds that their ranges state."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from locfaults.engine.junit import numbers
from locfaults.engine.junit.code import Code, binary, conditional, joined, negation
from locfaults.ir.types import BIGINT, BOOLEAN, INT, LONG, Primitive
from locfaults.java import tree
from locfaults.java.lower import ranges
from locfaults.java.lower.conversions import is_number, widens
from locfaults.java.lower.quantifiers import parts
from locfaults.java.walk import names_in

if TYPE_CHECKING:
    from locfaults.engine.junit.clauses import Translator

_MATCHES = {"\\forall": "allMatch", "\\exists": "anyMatch"}
_TOTALS = {"\\sum": ("ZERO", "add"), "\\num_of": ("ZERO", "add"), "\\product": ("ONE", "multiply")}
_EXTREMES = ("\\min", "\\max")
_SMALL_BITS = 16


def translate(translator: Translator, node: tree.Quantifier) -> Code:
    if not (node.operator in _MATCHES | _TOTALS or (node.operator in _EXTREMES and len(node.variables) == 1)):
        raise translator.refusal(node)
    return _enumerate(translator, node, *parts(node))


def _enumerate(
    translator: Translator,
    node: tree.Quantifier,
    variables: list[tree.Variable],
    guards: list[tree.Expr],
    body: tree.Expr,
) -> Code:
    operator, unbound = node.operator, {each.name for each in variables}
    # The guards that come first may protect the bounds, as in `a != null && 0 <= i < a.length`.
    count = next((index for index, each in enumerate(guards) if names_in(each) & unbound), len(guards))
    if count and operator not in _EXTREMES:
        rest = _enumerate(translator, node, variables, guards[count:], body)
        return _guarded(operator, _all(translator, guards[:count]), rest)
    if not variables:
        value = translator.primitive(body)
        return numbers.either(value, numbers.constant(1), numbers.constant(0)) if operator == "\\num_of" else value
    stream, variable, remaining = _stream(translator, node, variables[0], guards, unbound)
    inner, name = translator.binding(variables[0].name, variable), variable.text
    if operator in _EXTREMES:
        stream += f".filter({name} -> {_all(inner, remaining).text})" if remaining else ""
        term = inner.primitive(body)
        terms = f"{stream}.mapToObj({name} -> {numbers.held_in(term, BIGINT).text})"
        return Code(f"{terms}.reduce(BigInteger::{operator[1:]}).orElseThrow()", term.type, held_as=BIGINT)
    term = _enumerate(inner, node, variables[1:], remaining, body)
    if operator in _MATCHES:
        return Code(f"{stream}.{_MATCHES[operator]}({name} -> {term.text})", BOOLEAN)
    start, step = _TOTALS[operator]
    terms = f"{stream}.mapToObj({name} -> {numbers.held_in(term, BIGINT).text})"
    return Code(f"{terms}.reduce(BigInteger.{start}, BigInteger::{step})", BIGINT)


def _all(translator: Translator, guards: list[tree.Expr]) -> Code:
    return joined(map(translator.value, guards), "&&")


def _guarded(operator: str, guard: Code, term: Code) -> Code:
    if operator in _MATCHES:
        return binary(negation(guard), "||", term) if operator == "\\forall" else binary(guard, "&&", term)
    neutral = Code(f"BigInteger.{_TOTALS[operator][0]}", BIGINT)
    return conditional(guard, numbers.held_in(term, BIGINT), neutral, BIGINT)


def _stream(
    translator: Translator, node: tree.Quantifier, variable: tree.Variable, guards: list[tree.Expr], unbound: set[str]
) -> tuple[str, Code, list[tree.Expr]]:
    """The values of one variable, the variable itself, and the guards that its values may not meet."""
    type, name = translator.resolve(variable.type), translator.access.fresh(variable.name)
    if not (isinstance(type, Primitive) and is_number(type)):
        raise translator.refusal(node, f"ranges over `{type.name}`, and only numbers can be enumerated")
    bounds, remaining = _bounds(guards, variable.name, unbound)
    if not (bounds.low and bounds.high) and type.bits > _SMALL_BITS:
        witness = translator.witnesses.get(f"{variable.name}@{translator.owner.at(variable).line}:{variable.start}#1")
        if witness is None or not LONG.bounds[0] <= witness <= LONG.bounds[1]:
            raise translator.refusal(node, "has no bounds that a test could run through")
        return f"LongStream.of({witness}L)", Code(name, type, held_as=LONG, range=(witness, witness)), guards
    lows, highs = ([_limit(translator, each) for each in side] for side in (bounds.low, bounds.high))
    if type is INT and all(widens(numbers.holder(each), INT) for each in (*lows, *highs)):
        return f"IntStream.rangeClosed({_tightest('max', lows)}, {_tightest('min', highs)})", Code(name, INT), remaining
    own = LONG.bounds if type is BIGINT else type.bounds
    if type.bits < LONG.bits:
        lows, highs = [*lows, numbers.constant(own[0])], [*highs, numbers.constant(own[1])]
    stream = f"LongStream.rangeClosed({_tightest('max', lows)}, {_tightest('min', highs)})"
    return stream, Code(name, type, held_as=LONG, range=own), remaining


def _bounds(guards: list[tree.Expr], name: str, unbound: set[str]) -> tuple[ranges.Bounds, list[tree.Expr]]:
    """The first lower and upper bounds, and the other guards, which the earlier ones may keep from throwing."""
    bounds, remaining = ranges.Bounds(), []
    for guard in guards:
        stated = ranges.Bounds() if bounds.low and bounds.high else ranges.stated(guard, name, unbound)
        bounds.low += stated.low
        bounds.high += stated.high
        if not (stated.is_exact and (stated.low or stated.high)):
            remaining.append(guard)
    bounds.low = bounds.low or ranges.borrowed(guards, name, unbound, is_low=True)
    bounds.high = bounds.high or ranges.borrowed(guards, name, unbound, is_low=False)
    return bounds, remaining


def _limit(translator: Translator, bound: ranges.Bound) -> Code:
    limit = translator.primitive(bound.limit)
    if bound.constant:
        limit = numbers.arithmetic(limit, "+" if bound.constant > 0 else "-", numbers.constant(abs(bound.constant)))
    if bound.offset:
        limit = numbers.arithmetic(limit, "+" if bound.shift > 0 else "-", translator.primitive(bound.offset))
    return numbers.exactly(limit, LONG)


def _tightest(function: str, limits: list[Code]) -> str:
    return reduce(lambda a, b: f"Math.{function}({a}, {b})", (each.text for each in limits))
