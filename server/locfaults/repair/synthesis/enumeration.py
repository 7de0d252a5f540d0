"""`Pool`: the terms that can be built from what is in scope, the smallest first, and one for each list of values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, product

from locfaults.budget import Budget
from locfaults.ir.sorts import BOOLEAN, CHAR, INT
from locfaults.java import tree
from locfaults.repair.operands import COMPARISONS, is_integer, is_number, size_of
from locfaults.repair.precedence import Code, number
from locfaults.repair.synthesis.terms import (
    FAILURES,
    Snapshot,
    Term,
    combined,
    constant,
    length,
    literal,
    term_of,
)
from locfaults.repair.templates.editor import Editor

_MAX_OPERANDS = 16
_MAX_CONSTANTS = 10
_MAX_COMBINED = 9
"""How many operands go into sums, products and the like."""
_MAX_COMPARED = 4
"""How many go into those that are compared."""
_PER_TERM = 4
"""The charge for building one. Each value that it computes costs one more."""


class Pool:
    def __init__(
        self, editor: Editor, variables: Mapping[str, Term], snapshots: Sequence[Snapshot], budget: Budget
    ) -> None:
        self._editor, self._variables, self._snapshots, self._budget = editor, variables, snapshots, budget
        self._seen: set[object] = set()

    @cached_property
    def constants(self) -> list[Term]:
        """0, 1 and 2, and those that the method and its contract have. So none is there only to match one input."""
        editor = self._editor
        own = [each for each in editor.parts if isinstance(each, tree.Literal)]
        small = [constant(number(each), INT, each) for each in (0, 1, 2)]
        written = filter(None, map(literal, (*own, *editor.literals)))
        terms: dict[tuple[object, bool], Term] = {}
        for each in (*small, *written):
            terms.setdefault((each.value({}), each.sort is CHAR), each)
        return list(terms.values())[:_MAX_CONSTANTS]

    @cached_property
    def operands(self) -> list[Term]:
        """Variables, lengths and cells that are numbers. Those that the expression names come first."""
        editor, variables = self._editor, self._variables
        found = list(variables.values())
        for name, each in variables.items():
            found += filter(None, [length(each, Code(name + (size_of(editor.in_scope[name]) or "")))])
        for written in editor.ingredients:
            term = term_of(written.syntax, written.code.text, variables)
            is_read = isinstance(written.syntax, tree.Index | tree.Call | tree.Select)
            found += [term] if term and is_read and term.size <= 4 else []
        named = {editor.text(each) for each in editor.parts}
        numbers = {each.code.text: each for each in found if is_number(each.sort)}
        return sorted(numbers.values(), key=lambda each: each.code.text not in named)[:_MAX_OPERANDS]

    @property
    def simple(self) -> list[Term]:
        return [*self.operands, *self.constants]

    @cached_property
    def compound(self) -> list[Term]:
        """One operation on two simple terms, of which the first is no constant unless the order matters."""
        operands = [each for each in self.operands if each.sort is not CHAR][:_MAX_COMBINED]
        constants = [each for each in self.constants if each.sort is not CHAR]
        self._distinct(self.simple)  # So that no compound term repeats the values of a simple one.
        return self._distinct(_operations(operands, constants))

    @cached_property
    def simple_tests(self) -> list[Term]:
        """Truth values in scope, comparisons of simple terms, and tests of divisibility."""
        operands, constants = self.operands, self.constants
        flags = [each for each in self._variables.values() if each.sort is BOOLEAN]
        divisors = [each for each in constants if each.sort is INT and each.value({}) > 1]
        divisors += [constant(number(each), INT, each) for each in (3, 10)]
        integers = [each for each in operands if is_integer(each.sort) and each.sort is not CHAR][:_MAX_COMBINED]
        remainders = (combined(a, "%", b) for a in integers for b in (*divisors, *integers) if a is not b)
        return [
            *flags,
            *_comparisons(product(operands, constants)),
            *_comparisons(combinations(operands, 2)),
            *_comparisons(product(filter(None, remainders), constants[:1]), ("==", "!=")),
        ]

    @cached_property
    def compound_tests(self) -> list[Term]:
        """A sum or a difference against a simple term."""
        few, one = [each for each in self.operands if each.sort is not CHAR][:_MAX_COMPARED], self.constants[1]
        pairs = [*combinations(few, 2), *product(few, [one])]
        found: list[Term] = []
        for (left, right), sign in product(pairs, "+-"):
            # `a + 1 < 5` would only be another way to write `a < 4`.
            others = self.operands[:_MAX_COMBINED] + ([] if right is one else self.constants)
            if side := combined(left, sign, right):
                found += _comparisons((side, each) for each in others if each not in (left, right))
        return found

    def _distinct(self, terms: Iterable[Term | None]) -> list[Term]:
        found = []
        for term in filter(None, terms):
            self._budget.spend(_PER_TERM + len(self._snapshots))
            try:
                values = term.sort, *map(term.value, self._snapshots)
            except (*FAILURES, KeyError):
                continue
            if values not in self._seen:
                self._seen.add(values)
                found.append(term)
        return found


def operations_on(old: Term, new: Term, *, is_bounded: bool) -> Iterator[Term | None]:
    """The ways to bring a new term in, written as a person would: `n - a + 1`, and not `n - (a - 1)`."""
    match new.operation:
        case None:
            yield from (combined(old, symbol, new) for symbol in ("+", "-", "*", "/", "%"))
            yield combined(new, "-", old)
            yield from (combined(old, symbol, new) for symbol in ("Math.max", "Math.min") if is_bounded)
        case left, "+" | "-" as second, right:
            yield from (combined(old, symbol, new) for symbol in ("*", "/"))
            yield from (
                start and combined(start, second, right) for start in (combined(old, each, left) for each in "+-")
            )
        case _:
            yield from (combined(old, symbol, new) for symbol in ("+", "-"))


def _operations(operands: Sequence[Term], constants: Sequence[Term]) -> Iterator[Term | None]:
    for symbol in ("+", "-", "*", "/", "%"):
        for at, left in enumerate(operands):
            others = (
                operands[at + (symbol == "+") :] if symbol in "+*" else [each for each in operands if each is not left]
            )
            yield from (combined(left, symbol, right) for right in (*constants, *others))
    yield from (combined(left, "-", right) for left in constants for right in operands)
    for symbol in ("Math.max", "Math.min"):
        yield from (combined(left, symbol, right) for left, right in combinations(operands, 2))


def _comparisons(pairs: Iterable[tuple[Term, Term]], symbols: Sequence[str] = COMPARISONS) -> Iterator[Term]:
    """A character is compared with a character only."""
    alike = ((left, right) for left, right in pairs if (left.sort is CHAR) == (right.sort is CHAR))
    return filter(None, (combined(left, symbol, right) for left, right in alike for symbol in symbols))
