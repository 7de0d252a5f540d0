"""Circuits for floating-point numbers: IEEE 754 with rounding to the nearest, and ties to even.

Each operator takes its operands apart, works on the significands with enough bits to round as if it had been exact,
and leaves the rest to `_pack`. A significand is a list of bits without a sign, lowest first.
"""

from __future__ import annotations

from typing import NamedTuple

from locfaults.ir import floating
from locfaults.ir.operators import OPERATORS
from locfaults.ir.sorts import Floating
from locfaults.sat import products, words
from locfaults.sat.gates import FALSE, Gates
from locfaults.sat.term import Term
from locfaults.sat.words import Word

Bits = list[int]
_EXPONENT_WIDTH = 16
_EXTRA_BITS = 3
"""Below the last place of a sum: one that cancellation may bring up, one to round by, and one for all the rest."""


class _Number(NamedTuple):
    sign: int
    exponent: Word
    """That of the top bit of the significand, with the bias."""
    significand: Bits
    is_infinite: int = FALSE
    is_nan: int = FALSE


def circuit(gates: Gates, term: Term, operands: list[Word]) -> Word:
    """The word of a term whose operator is a floating-point one."""
    row = OPERATORS[term.op]
    sort = row.floating
    assert sort
    if row.term == "floating_of_integer":
        [word] = operands
        magnitude = products.magnitude(gates, word)[:-1]
        exponent = words.constant(sort.bias + len(magnitude) - 1)
        return _pack(gates, sort, _Number(word[-1], exponent, magnitude), may_underflow=False)
    if row.term == "floating_neg":
        is_number = words.below(gates, operands[0], sort.nan)
        return [gates.xor(is_number, bit) for bit in operands[0]]
    numbers = [_unpack(gates, sort, *each) for each in zip(term.args, operands, strict=True)]
    if row.term == "floating_to_integer":
        return _to_integer(gates, sort, numbers[0], max(-term.lo, term.hi).bit_length())
    if row.term == "floating_resize":
        target = floating.other(sort)
        exponent = _plus(gates, numbers[0].exponent, target.bias - sort.bias)
        return _pack(gates, target, numbers[0]._replace(exponent=exponent), may_underflow=target.bits < sort.bits)
    build = {"floating_add": _add, "floating_mul": _multiply, "floating_div": _divide}[row.term]
    return _pack(gates, sort, build(gates, sort, *numbers), may_underflow=True)


def _unpack(gates: Gates, sort: Floating, term: Term, word: Word) -> _Number:
    *bits, sign = words.resize(word, sort.bits)
    bits = [gates.xor(sign, bit) for bit in bits]
    fraction, exponent = bits[: sort.precision - 1], bits[sort.precision - 1 :]
    is_finite = -sort.infinity <= term.lo and term.hi < sort.infinity
    is_special, is_normal = FALSE if is_finite else gates.all_of(exponent), gates.any_of(exponent)
    is_nan = gates.and_(is_special, fraction[0]) if term.hi == sort.nan else FALSE
    # A subnormal number has the exponent of the least normal one, and no leading 1.
    exponent = [gates.or_(exponent[0], -is_normal), *exponent[1:], FALSE]
    return _Number(sign, exponent, [*fraction, is_normal], gates.and_(is_special, -is_nan), is_nan)


def _add(gates: Gates, sort: Floating, a: _Number, b: _Number) -> _Number:
    """The smaller operand is shifted to the exponent of the larger, and then added or taken away."""
    swaps = words.less(gates, a.significand + a.exponent, b.significand + b.exponent)
    exponent, lower = (words.choose(gates, each, b.exponent, a.exponent) for each in (swaps, -swaps))
    large, small = (
        [FALSE] * _EXTRA_BITS + words.choose(gates, each, b.significand, a.significand) for each in (swaps, -swaps)
    )
    small = _shift_down(gates, small, words.subtract(gates, exponent, lower, len(exponent))[:-1])
    differ = gates.xor(a.sign, b.sign)
    signed = [gates.xor(differ, bit) for bit in (*small, FALSE)]
    total = words.add(gates, [*large, FALSE], signed, len(large) + 1, differ)
    sign = gates.mux(gates.any_of(total), gates.mux(swaps, b.sign, a.sign), gates.and_(a.sign, b.sign))
    is_nan = gates.any_of([a.is_nan, b.is_nan, gates.all_of([a.is_infinite, b.is_infinite, differ])])
    return _Number(sign, _plus(gates, exponent, 1), total, gates.or_(a.is_infinite, b.is_infinite), is_nan)


def _multiply(gates: Gates, sort: Floating, a: _Number, b: _Number) -> _Number:
    width = 2 * sort.precision
    product = words.resize(products.multiply(gates, [*a.significand, FALSE], [*b.significand, FALSE], width), width)
    exponent = _plus(gates, words.add(gates, a.exponent, b.exponent, _EXPONENT_WIDTH), 1 - sort.bias)
    undefined = [gates.and_(x.is_infinite, -gates.any_of(y.significand)) for x, y in ((a, b), (b, a))]
    is_nan = gates.any_of([a.is_nan, b.is_nan, *undefined])
    return _Number(gates.xor(a.sign, b.sign), exponent, product, gates.or_(a.is_infinite, b.is_infinite), is_nan)


def _divide(gates: Gates, sort: Floating, a: _Number, b: _Number) -> _Number:
    """Long division of two significands that both start with a 1, so that the quotient lies between 1/2 and 2."""
    a, b = _normalized(gates, a), _normalized(gates, b)
    remainder, divisor, quotient = [*a.significand, FALSE], [*b.significand, FALSE], list[int]()
    for _ in range(sort.precision + 2):
        gates.charge(len(remainder))
        *difference, is_less = words.subtract(gates, [*remainder, FALSE], divisor, len(remainder) + 1)
        remainder = [FALSE, *words.choose(gates, is_less, remainder[:-1], difference[:-1])]
        quotient.insert(0, -is_less)
    bits = [gates.and_(-b.is_infinite, bit) for bit in (gates.any_of(remainder), *quotient)]
    exponent = _plus(gates, words.subtract(gates, a.exponent, b.exponent, _EXPONENT_WIDTH), sort.bias)
    by_zero = -b.significand[-1]
    undefined = gates.and_(by_zero, -a.significand[-1]), gates.and_(a.is_infinite, b.is_infinite)
    is_nan = gates.any_of([a.is_nan, b.is_nan, *undefined])
    return _Number(gates.xor(a.sign, b.sign), exponent, bits, gates.or_(a.is_infinite, by_zero), is_nan)


def _to_integer(gates: Gates, sort: Floating, a: _Number, width: int) -> Word:
    """`width` bits hold its magnitude. The significand is put at the top of those, and shifted down."""
    width = min(width, floating.LARGEST_WHOLE.bit_length() - 1)
    *distance, is_too_large = words.subtract(gates, words.constant(sort.bias + width - 1), a.exponent, _EXPONENT_WIDTH)
    shifted = _shift_down(gates, [FALSE, *([FALSE] * width + a.significand)[-width:]], distance)[1:]
    magnitude = [*(gates.and_(-is_too_large, bit) for bit in shifted), gates.and_(is_too_large, -a.is_nan), FALSE]
    return words.negate_if(gates, a.sign, magnitude, len(magnitude))


def _pack(gates: Gates, sort: Floating, number: _Number, *, may_underflow: bool) -> Word:
    """The rank of the nearest number of this sort."""
    number, kept = _normalized(gates, number), sort.precision + 1
    exponent, bits = number.exponent, [FALSE] * (kept - len(number.significand)) + number.significand
    is_zero = -bits[-1]
    bits = [gates.any_of(bits[:-kept]), *bits[-kept:]]
    if may_underflow:
        *distance, is_normal = words.subtract(gates, words.constant(1), exponent, _EXPONENT_WIDTH)
        bits = _shift_down(gates, bits, [gates.and_(-is_normal, bit) for bit in distance])
    rest, half, *fraction, leading = bits
    field = [gates.and_(leading, bit) for bit in words.resize(exponent, sort.bits - sort.precision)]
    # A carry out of the fraction raises the exponent, as far as infinity.
    rounds_up = gates.and_(half, gates.or_(rest, fraction[0]))
    magnitude = words.add(gates, [*fraction, *field, FALSE], words.ZERO, sort.bits, rounds_up)
    overflows = gates.and_(-is_zero, -words.below(gates, exponent, 2 * sort.bias + 1))
    is_special = gates.any_of([overflows, number.is_infinite, number.is_nan])
    special = [number.is_nan, *words.constant(sort.infinity)[1:]]
    sign = gates.and_(number.sign, -number.is_nan)
    return [gates.xor(sign, bit) for bit in words.choose(gates, is_special, special, magnitude)]


def _normalized(gates: Gates, number: _Number) -> _Number:
    """With its leading 1 at the top, unless it is zero."""
    bits, count = number.significand, list[int]()
    for place in reversed(range((len(bits) - 1).bit_length())):
        gates.charge(len(bits))
        step = 1 << place
        count.insert(0, -gates.any_of(bits[-step:]))
        bits = words.choose(gates, count[0], [FALSE] * step + bits[:-step], bits)
    exponent = words.subtract(gates, number.exponent, [*count, FALSE], _EXPONENT_WIDTH)
    return number._replace(exponent=exponent, significand=bits)


def _shift_down(gates: Gates, bits: Bits, distance: Bits) -> Bits:
    """The lowest bit is set if any 1 has reached it or passed it."""
    places = (len(bits) - 1).bit_length()
    for place, shifts in enumerate([*distance[:places], gates.any_of(distance[places:])]):
        if shifts != FALSE:
            gates.charge(len(bits))
            lost = (1 << place) + 1
            shifted = [gates.any_of(bits[:lost]), *bits[lost:], FALSE]
            bits = words.choose(gates, shifts, words.resize(shifted, len(bits)), bits)
    return bits


def _plus(gates: Gates, word: Word, constant: int) -> Word:
    return words.add(gates, word, words.constant(constant), _EXPONENT_WIDTH)
