"""`Blaster`: turns terms into words, each term once, and only the terms that are asked for and their operands."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.operators import OPERATORS
from locfaults.sat import ieee, products, words
from locfaults.sat.gates import FALSE, Gates
from locfaults.sat.linear import Sum
from locfaults.sat.order import Comparisons
from locfaults.sat.term import Term, signed_width
from locfaults.sat.words import Word

_UNITS_PER_TERM = 3
_TERMS_PER_CHARGE = 8
_GROWING = ("mul", "shl")
"""Operators whose exact result is much wider than what a `wrap` keeps of it."""


class Blaster:
    def __init__(self, gates: Gates) -> None:
        self.words: dict[Term, Word] = {}
        self.floating: set[str] = set()
        """The floating-point operators that have needed a circuit."""
        self._gates = gates
        self._comparisons = Comparisons(gates, self.words)
        self._divisions: dict[tuple[Term, ...], tuple[Word, Word]] = {}

    def literal(self, condition: Term) -> int:
        """The literal that is true just when the condition is."""
        if condition not in self.words:
            self._blast(condition)
        return self.words[condition][0]

    def _blast(self, root: Term) -> None:
        done = self.words
        pending = [root]
        unpaid = 0
        while pending:
            term = pending[-1]
            if term in done:
                pending.pop()
                continue
            op = term.op
            args: Sequence[Term] = term.args
            if op == "lt" or op == "eq":
                args = self._comparisons.needs(term)
            elif op == "wrap" and args[0].op in _GROWING and args[0] not in done:
                args = args[0].args
            missing = [arg for arg in args if arg not in done]
            if missing:
                pending += reversed(missing)
                continue
            done[pending.pop()] = self._word(term, [done[arg] for arg in args])
            unpaid += 1
            if unpaid == _TERMS_PER_CHARGE:
                self._gates.charge(unpaid * _UNITS_PER_TERM)
                unpaid = 0

    def _word(self, term: Term, operands: list[Word]) -> Word:
        gates = self._gates
        match term.op:
            case "not":
                bit = -operands[0][0]
            case "and":
                bit = gates.all_of([word[0] for word in operands])
            case "or":
                bit = gates.any_of([word[0] for word in operands])
            case "eq" | "lt":
                bit = self._comparisons.literal(term)
            case "within":
                _, lo, hi = term.args
                bit = gates.and_(-words.below(gates, operands[0], lo.lo), words.below(gates, operands[0], hi.lo + 1))
            case "const":
                return words.constant(term.lo)
            case "var":
                return words.unknown(gates, term.lo, term.hi)
            case "free":
                word = words.unknown(gates, term.lo, term.hi)
                words.tie(gates, operands[0][0], word, operands[1])
                return word
            case _:
                width = signed_width(term.lo, term.hi) - (term.lo >= 0)
                return words.fit(self._low_bits(term, operands, width), term.lo, term.hi)
        return [bit, FALSE]

    def _low_bits(self, term: Term, operands: list[Word], width: int) -> Word:
        """A word that agrees with the term in its lowest `width` bits."""
        gates, a = self._gates, operands[0]
        if type(term) is Sum:
            return products.weighted_sum(gates, list(zip(operands, term.weights, strict=True)), term.constant, width)
        match term.op:
            case "ite":
                return words.choose(gates, a[0], operands[1], operands[2])
            case "wrap":
                exact = term.args[0]
                return a if exact in self.words else self._low_bits(exact, operands, width)
            case "select":
                return words.select(gates, a, operands[1:])
            case "mul":
                return products.multiply(gates, a, operands[1], width)
            case "div":
                return self._divide(term, a, operands[1])[0]
            case "rem":
                return self._divide(term, a, operands[1])[1]
            case "shl":
                return words.shift_left(gates, a, operands[1], width)
            case "shr":
                return words.shift_right(gates, a, operands[1])
        if OPERATORS[term.op].floating:
            self.floating.add(term.op)
            return ieee.circuit(gates, term, operands)
        gate = {"bit_and": gates.and_, "bit_or": gates.or_, "bit_xor": gates.xor}[term.op]
        return words.bitwise(gate, a, operands[1])

    def _divide(self, term: Term, a: Word, b: Word) -> tuple[Word, Word]:
        if term.args not in self._divisions:
            divisor = term.args[1]
            if divisor.lo == divisor.hi:
                result = products.divide_by_constant(self._gates, a, divisor.lo)
            else:
                result = products.divide(self._gates, a, b)
            self._divisions[term.args] = result
        return self._divisions[term.args]
