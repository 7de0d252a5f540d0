"""Circuits on words: comparing, choosing, adding and shifting. `products` has multiplication and division.

A word is a list of literals in two's complement, lowest bit first. Its last bit is the sign and repeats for ever, so
words of different lengths mix freely. A circuit that takes a `width` may drop the bits beyond it. Words are shared,
and so never changed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import repeat

from locfaults.sat.gates import FALSE, TRUE, Gates
from locfaults.sat.term import signed_width

Word = list[int]

ZERO = [FALSE]


@lru_cache(maxsize=1024)
def constant(value: int) -> Word:
    return [TRUE if value >> place & 1 else FALSE for place in range(signed_width(value, value))]


def resize(word: Word, width: int) -> Word:
    missing = width - len(word)
    if not missing:
        return word
    return word + word[-1:] * missing if missing > 0 else word[:width]


def fit(word: Word, lo: int, hi: int) -> Word:
    """The shortest word for a value in `lo..hi`, given a word that has its low bits right."""
    width = signed_width(lo, hi)
    word = word[:width] if lo < 0 <= hi else [*resize(word, width - 1), FALSE if lo >= 0 else TRUE]
    while len(word) > 1 and word[-1] == word[-2]:
        word.pop()
    return word


def unknown(gates: Gates, lo: int, hi: int) -> Word:
    """Fresh bits that can take the values `lo..hi` and no others."""
    width = signed_width(lo, hi)
    half = 1 << (width - 1)
    word = gates.fresh_bits(width) if lo < 0 <= hi else [*gates.fresh_bits(width - 1), FALSE if lo >= 0 else TRUE]
    # With the sign flipped, a word reads as an unsigned number that is greater by `half`.
    unsigned = [*word[:-1], -word[-1]]
    if hi not in (-1, half - 1):
        forbid_above(gates, unsigned, hi + half)
    if lo not in (0, -half):
        forbid_above(gates, [-bit for bit in unsigned], half - 1 - lo)
    return word


def forbid_above(gates: Gates, bits: list[int], limit: int) -> None:
    """Require an unsigned number to be at most `limit`."""
    # Where the limit has a 0, the number may have a 1 only if it lacks one of the limit's higher 1s.
    lacks: list[int] = []
    for place in reversed(range(len(bits))):
        if limit >> place & 1:
            lacks.append(-bits[place])
        else:
            gates.clauses.append([*lacks, -bits[place]])


def tie(gates: Gates, unless: int, a: Word, b: Word) -> None:
    """Require the words to be equal, unless a literal holds."""
    clauses = gates.clauses
    for x, y in zip(*_aligned(a, b), strict=True):
        if FALSE <= y <= TRUE:
            clauses.append((unless, x * y))
        else:
            clauses += ((unless, x, -y), (unless, -x, y))


def _aligned(a: Word, b: Word) -> tuple[Word, Word]:
    return (a, resize(b, len(a))) if len(a) >= len(b) else (resize(a, len(b)), b)


def bitwise(gate: Callable[[int, int], int], a: Word, b: Word) -> Word:
    return list(map(gate, *_aligned(a, b)))


def choose(gates: Gates, condition: int, a: Word, b: Word) -> Word:
    return list(map(gates.mux, repeat(condition), *_aligned(a, b)))


def equal(gates: Gates, a: Word, b: Word) -> int:
    xor = gates.xor
    return gates.all_of([x * y if FALSE <= y <= TRUE else -xor(x, y) for x, y in zip(*_aligned(a, b), strict=True)])


def less(gates: Gates, a: Word, b: Word) -> int:
    """The borrow out of `a - b`, so it shares its gates with that subtraction."""
    a, b = _aligned(a, b)
    majority = gates.majority
    borrow = FALSE
    for x, y in zip(a[:-1], b, strict=False):
        borrow = majority(-x, y, borrow)
    return majority(a[-1], -b[-1], borrow)


def below(gates: Gates, word: Word, limit: int) -> int:
    """`word < limit`, with one gate for each run of equal bits in the limit."""
    width = max(len(word), signed_width(limit, limit))
    bits = resize(word, width)
    bits = [*bits[:-1], -bits[-1]]
    limit += 1 << (width - 1)
    if not limit:
        return FALSE
    result = FALSE
    start = (limit & -limit).bit_length() - 1
    while start < width:
        rest = limit >> start
        if rest & 1:
            end = start + (~rest & (rest + 1)).bit_length() - 1
            result = -gates.all_of([-result, *bits[start:end]])
        else:
            end = start + (rest & -rest).bit_length() - 1 if rest else width
            result = gates.all_of([result, *[-bit for bit in bits[start:end]]])
        start = end
    return result


def add(gates: Gates, a: Word, b: Word, width: int, carry: int = FALSE) -> Word:
    width = min(width, max(len(a), len(b)) + 1)
    a, b = resize(a, width), resize(b, width)
    parity, majority = gates.parity, gates.majority
    total = []
    for x, y in zip(a, b, strict=True):
        carried, carry = carry, majority(x, y, carry)
        total.append(parity(x, y, carried, carry))
    return total


def subtract(gates: Gates, a: Word, b: Word, width: int) -> Word:
    return add(gates, a, [-bit for bit in b], width, TRUE)


def negate_if(gates: Gates, condition: int, word: Word, width: int) -> Word:
    if condition == FALSE:
        return word
    return add(gates, [gates.xor(condition, bit) for bit in word], ZERO, width, condition)


def shift_left(gates: Gates, word: Word, distance: Word, width: int) -> Word:
    for place, bit in enumerate(distance[:-1]):
        word = choose(gates, bit, ([FALSE] * (1 << place) + word)[:width], word[:width])
    return word


def shift_right(gates: Gates, word: Word, distance: Word) -> Word:
    for place, bit in enumerate(distance[:-1]):
        if bit != FALSE:
            word = choose(gates, bit, word[1 << place :] or word[-1:], word)
    return word


def decode(gates: Gates, index: Word, count: int) -> list[int]:
    """A literal for each of `count` cells, of which only the one at `logic.cell_position` is true."""
    # Each literal says that the index agrees with one pattern in the bits seen so far. The last takes all greater ones.
    hits = [TRUE]
    for place, bit in reversed(list(enumerate(resize(index, (count - 1).bit_length())))):
        last = (count - 1) >> place
        hits = [gates.and_(hit, side) for hit in hits for side in (-bit, bit)]
        hits[last:] = [gates.any_of(hits[last:])]
    return hits


def select(gates: Gates, index: Word, cells: Sequence[Word]) -> Word:
    """The cell at an index. Tying fresh bits to each cell takes half the clauses of a tree of choices."""
    width = max(map(len, cells))
    hits_by_cell: dict[tuple[int, ...], list[int]] = {}
    for hit, cell in zip(decode(gates, index, len(cells)), cells, strict=True):
        if hit != FALSE:
            hits_by_cell.setdefault(tuple(resize(cell, width)), []).append(hit)
    columns: dict[tuple[int, ...], int] = {}
    result = []
    misses = [-gates.any_of(group) for group in hits_by_cell.values()]
    for column in zip(*hits_by_cell, strict=True):
        if column not in columns:
            columns[column] = _select_bit(gates, misses, column)
            gates.charge(0)
        result.append(columns[column])
    return result


def _select_bit(gates: Gates, misses: list[int], column: tuple[int, ...]) -> int:
    if column.count(column[0]) == len(column):
        return column[0]
    out = gates.fresh()
    gates.clauses += [(miss, -bit, out) for miss, bit in zip(misses, column, strict=True) if bit != FALSE]
    gates.clauses += [(miss, bit, -out) for miss, bit in zip(misses, column, strict=True) if bit != TRUE]
    return out
