"""Circuits that multiply and divide words. They are large, so they pay the budget row by row."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.sat import words
from locfaults.sat.gates import FALSE, Gates
from locfaults.sat.words import ZERO, Word


def weighted_sum(gates: Gates, operands: list[tuple[Word, int]], constant: int, width: int) -> Word:
    """A constant plus each word times its weight, as shifted copies that are added or taken away."""
    rows = [(sign < 0, place, word) for word, weight in operands for place, sign in _signed_digits(weight)]
    if constant:
        rows.append((False, 0, words.constant(constant)))
    # A first row that is added costs nothing.
    rows.sort(key=lambda row: row[0])
    total = ZERO
    for negative, place, word in rows:
        total = _add_row(gates, total, word, place, negative, width)
    return total


def _signed_digits(value: int) -> Iterator[tuple[int, int]]:
    """The fewest powers of two that add up to `value`, each as a place and a sign: 60 is 64 - 4."""
    place = 0
    while value:
        if value & 1:
            sign = 1 if value == 3 else 2 - (value & 3)
            yield place, sign
            value -= sign
        value >>= 1
        place += 1


def _add_row(gates: Gates, total: Word, row: Word, place: int, negative: bool, width: int) -> Word:
    if place >= width:
        return total
    if total is ZERO and not negative:
        return [FALSE] * place + row
    gates.charge(len(row))
    combine = words.subtract if negative else words.add
    return words.resize(total, place) + combine(gates, total[place:] or total[-1:], row, width - place)


def multiply(gates: Gates, a: Word, b: Word, width: int) -> Word:
    """Long multiplication. The low bits get the same gates whatever the width, and whichever operand comes first."""
    if a > b:
        a, b = b, a
    total = ZERO
    for place, bit in enumerate(b[:width]):
        if bit != FALSE:
            row = [gates.and_(bit, other) for other in a[: width - place]]
            total = _add_row(gates, total, row, place, place == len(b) - 1, width)
    return total


def divide(gates: Gates, a: Word, b: Word) -> tuple[Word, Word]:
    """The quotient, rounded toward zero, and the remainder. A zero divisor gives 0 and `a`."""
    dividend, divisor = magnitude(gates, a), magnitude(gates, b)
    nonzero = gates.any_of(b)
    quotient, remainder = _long_division(gates, dividend, divisor)
    # This follows from the circuit, but a solver takes very long to see it, and most proofs about `%` need it.
    gates.clauses.append((-nonzero, words.less(gates, remainder, divisor)))
    if len(remainder) < len(dividend):
        remainder = words.choose(gates, nonzero, remainder, dividend)
    quotient = [gates.and_(nonzero, bit) for bit in quotient]
    return (
        words.negate_if(gates, gates.xor(a[-1], b[-1]), quotient, len(quotient)),
        words.negate_if(gates, a[-1], remainder, len(remainder)),
    )


def magnitude(gates: Gates, word: Word) -> Word:
    if word[-1] == FALSE:
        return word
    return [*words.negate_if(gates, word[-1], word, len(word)), FALSE]


def _long_division(gates: Gates, dividend: Word, divisor: Word) -> tuple[Word, Word]:
    """Bring down one bit at a time, and take the divisor away where it fits. Neither operand is negative.

    For 1101 / 11 the remainder goes 1, 11 - 11 = 0, 0, 1, and the quotient is 0100. The remainder gets no more bits
    than the divisor has.
    """
    quotient = [FALSE]
    remainder: list[int] = []
    for bit in reversed(dividend[:-1]):
        gates.charge(len(remainder))
        remainder = [bit, *remainder]
        size = len(remainder)
        difference = words.subtract(gates, [*remainder, FALSE], [*divisor[:size], FALSE], size + 1)
        fits = -gates.any_of([difference[-1], *divisor[size:]])
        kept = min(size, len(divisor) - 1)
        remainder = words.choose(gates, fits, difference[:kept], remainder[:kept])
        quotient.insert(0, fits)
    return quotient, [*remainder, FALSE]


def divide_by_constant(gates: Gates, a: Word, divisor: int) -> tuple[Word, Word]:
    """The quotient and the remainder for a divisor of 2 or more: long division, with rows as short as its odd factor.

    Stating `a == q * divisor + r` of fresh words takes fewer clauses, but leaves the solver to search for them.
    """
    twos = (divisor & -divisor).bit_length() - 1
    odd = divisor >> twos
    if odd == 1:
        return _divide_by_power(gates, a, twos)
    dividend = magnitude(gates, a)
    minus_odd = words.constant(-odd)
    quotient = [FALSE]
    remainder: list[int] = []
    for bit in reversed(dividend[twos:-1]):
        gates.charge(4 * len(remainder))
        partial = [bit, *remainder, FALSE]
        fits = -words.below(gates, partial, odd)
        remainder = partial[:-1]
        if fits != FALSE:
            remainder = words.add(gates, partial, [gates.and_(fits, one) for one in minus_odd], odd.bit_length())
            words.forbid_above(gates, remainder, odd - 1)  # It follows, but saves the solver finding that out.
        quotient.insert(0, fits)
    remainder = [*words.resize(dividend, twos), *remainder, FALSE]
    return (
        words.negate_if(gates, a[-1], quotient, len(quotient)),
        words.negate_if(gates, a[-1], remainder, len(remainder)),
    )


def _divide_by_power(gates: Gates, a: Word, places: int) -> tuple[Word, Word]:
    """A shift rounds down, so it is one too low for a negative number that loses bits."""
    low, high = words.resize(a, places), a[places:] or a[-1:]
    too_low = gates.and_(a[-1], gates.any_of(low))
    return words.add(gates, high, ZERO, len(high), too_low), [*low, too_low]
