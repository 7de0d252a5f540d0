"""`Synthesizer` builds edits of one expression from the values that its variables have on the known runs.

It tries thousands of terms in the place of each part, the smallest first, and none of them is parsed, typed or lowered.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeVar

from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import BOOLEAN, BYTE, CHAR, DOUBLE, INT, LONG, SHORT, Sort
from locfaults.java import tree
from locfaults.java.semantic.typed import Root
from locfaults.java.walk import bare, walk
from locfaults.localize.patches import TextEdit
from locfaults.repair.operands import literal_number
from locfaults.repair.synthesis.enumeration import Pool, operations_on
from locfaults.repair.synthesis.probing import Part, Prober, Verdict
from locfaults.repair.synthesis.terms import FAILURES, Term, combined
from locfaults.repair.templates import Candidate, Hints, conditions
from locfaults.repair.templates.editor import Editor
from locfaults.repair.templates.mistakes import Mistake
from locfaults.repair.trials import Tester
from locfaults.search.findings import Run

_FOUND = 3
"""How many candidates are enough for one part."""
_MAX_PARTS = 10
_ENOUGH_RUNS = 20
_SAMPLED_RUNS = 8
_SNAPSHOTS_PER_RUN = 3
_PER_OPTION = 6
"""The charge for following one down the tree of a run."""
_GUESSES = 120
"""How many values that nothing speaks for are tried in one part on the first failing run, for each size of term."""
_FITTING: dict[Sort, tuple[Sort, ...]] = {
    INT: (INT, SHORT, BYTE),
    LONG: (LONG, INT),
    DOUBLE: (DOUBLE,),
    CHAR: (CHAR,),
}
_Item = TypeVar("_Item")


class _Option(NamedTuple):
    mistake: Mistake
    term: Term
    """What takes the place of the part."""
    added: Term
    """What is new in that."""


class Synthesizer:
    """It remembers its runs, so asking again after a candidate has been refuted costs little."""

    def __init__(self, tester: Tester, root: Root, hints: Hints, more: Sequence[Run]) -> None:
        """`more` are runs to try beside the known ones."""
        self._tester, self._editor = tester, Editor(root, hints)
        self._more = [run for run in more if not (run.outcome.key and run.outcome.key.kind is FailureKind.OVERFLOW)]
        self._prober = Prober(tester, self._editor)
        self._given: set[TextEdit] = set()
        self._rejecting: list[Run] = []
        """The runs that have rejected an option, the latest first."""

    def candidates(self) -> Iterator[Candidate]:
        """New edits with which all the known runs pass. Compound terms are tried only if no simple one does."""
        before = len(self._given)
        for options in (self._simple, self._compound):
            for part in self._parts:
                for each in islice(self._passing(part, options(part)), _FOUND):
                    if (candidate := self._candidate(part, each)).edit not in self._given:
                        self._given.add(candidate.edit)
                        yield candidate
            if len(self._given) > before:
                return

    # The options

    @cached_property
    def _parts(self) -> list[Part]:
        """Those that the shortest failing run evaluates, the outer ones first."""
        editor, prober = self._editor, self._prober
        tests = [each for each in prober.parts if each.term.sort is BOOLEAN and self._takes_tests(each.node)]
        numbers = [each for each in prober.parts[::-1] if each.term.sort in _FITTING]
        ordered = [*reversed(tests), *sorted(numbers, key=lambda each: not editor.is_whole_value(each.node))]
        return [each for each in ordered[:_MAX_PARTS] if any(prober.snapshots(each, self._failing[0]))]

    def _takes_tests(self, node: tree.Expr) -> bool:
        user = self._editor.user(node)
        is_operand = isinstance(user, tree.Binary) and user.operator in ("&&", "||")
        return is_operand or node in conditions.whole_conditions(self._editor)

    def _simple(self, part: Part) -> Iterator[_Option]:
        pool = self._pool
        if part.term.sort is BOOLEAN:
            return self._tests(part, pool.simple_tests)
        return self._numbers(part, pool.simple)

    def _compound(self, part: Part) -> Iterator[_Option]:
        pool = self._pool
        if part.term.sort is BOOLEAN:
            # A run tells only one bit about a condition. With few runs, one of so many terms would pass by accident.
            return self._tests(part, pool.compound_tests if len(self._more) >= _ENOUGH_RUNS else [])
        return self._numbers(part, pool.compound)

    def _tests(self, part: Part, tests: Sequence[Term]) -> Iterator[_Option]:
        """One that replaces a test must read some of what that read."""
        editor = self._editor
        read = {editor.text(each) for each in walk(part.node) if not isinstance(each, tree.Literal)}
        may_go = editor.may_leave_out(part.node)
        for test in tests:
            if may_go and not (read and read.isdisjoint(test.operands)):
                yield _Option(Mistake.WRONG_TEST, test, test)
            for mistake, symbol in ((Mistake.MISSING_CONJUNCT, "&&"), (Mistake.MISSING_DISJUNCT, "||")):
                if not isinstance(part.node, tree.Literal) and (joined := combined(part.term, symbol, test)):
                    yield _Option(mistake, joined, test)

    def _numbers(self, part: Part, terms: Sequence[Term]) -> Iterator[_Option]:
        old, fitting = part.term, _FITTING[part.term.sort]
        if self._editor.may_leave_out(part.node):
            constants, may_be_constant = self._pool.constants, self._is_beside_variable(part.node)
            variable = (each for each in terms if each.sort in fitting and (may_be_constant or each not in constants))
            yield from (_Option(Mistake.WRONG_TERM, each, each) for each in variable)
        if literal_number(part.node) is None and old.sort is not CHAR:
            is_bounded = self._editor.is_whole_value(part.node)
            for each in (term for term in terms if term.sort is not CHAR):
                built = filter(None, operations_on(old, each, is_bounded=is_bounded))
                yield from (_Option(Mistake.MISSING_OPERATION, new, each) for new in built if new.sort in fitting)

    def _is_beside_variable(self, node: tree.Expr) -> bool:
        """Whether the other operand is no literal, so that a constant in this place leaves something to compute."""
        match self._editor.user(node):
            case tree.Binary(left=left, right=right):
                return not any(isinstance(bare(each), tree.Literal) for each in (left, right))
            case tree.Assign(operator=operator):
                return operator != "="
        return False

    @cached_property
    def _pool(self) -> Pool:
        """Its snapshots come from runs of all lengths, since the shortest are too much alike to tell terms apart."""
        runs = [*_spread(self._failing, _SAMPLED_RUNS), *_spread(self._tester.known.passing, _SAMPLED_RUNS // 2)]
        paths = (list(self._prober.snapshots(self._parts[0], run)) for run in runs)
        snapshots = [each for path in paths for each in _spread(path, _SNAPSHOTS_PER_RUN)]
        return Pool(self._editor, self._prober.variables, snapshots, self._tester.budget)

    # Trying them

    @cached_property
    def _failing(self) -> list[Run]:
        """The shortest first. An overflow beside a failure of another kind has a cause of its own."""
        failing = self._tester.known.failing
        keys = [key for key in failing if key.kind is not FailureKind.OVERFLOW] or failing
        return sorted((run for key in keys for run in failing[key]), key=lambda run: run.outcome.fuel)

    def _passing(self, part: Part, options: Iterator[_Option]) -> Iterator[_Option]:
        """A number that runs once has a new value with nearly every term, so the likelier ones are run first."""
        is_likely, guesses = self._likelihood(part), []
        for option in options:
            self._tester.budget.spend(_PER_OPTION)
            verdict = self._prober.verdict(part, option.term, self._failing[0], may_run=False)
            if verdict is Verdict.UNKNOWN and not is_likely(option.term):
                guesses.append(option)
            elif verdict is not Verdict.FAILS and self._passes(part, option.term):
                yield option
        left = _GUESSES
        for option in guesses:
            verdict = self._prober.verdict(part, option.term, self._failing[0], may_run=False)
            left -= verdict is Verdict.UNKNOWN
            if (left >= 0 or verdict is Verdict.PASSES) and self._passes(part, option.term):
                yield option

    def _likelihood(self, part: Part) -> Callable[[Term], bool]:
        """A term is likely if it keeps the values of the passing runs, or changes a value as the hints ask."""
        if part.term.sort is BOOLEAN:
            return lambda _: True
        prober, old = self._prober, part.term.value
        kept = [each for run in self._tester.known.passing[-3:] for each in islice(prober.snapshots(part, run), 4)]
        failed = [each for run in self._failing[:_SAMPLED_RUNS] for each in islice(prober.snapshots(part, run), 1)]
        hinted = [
            (each, wanted)
            for computed, wanted in self._editor.hints.numbers
            for each in failed
            if old(each) == computed
        ]

        def is_likely(term: Term) -> bool:
            try:
                keeps = kept and all(term.value(each) == old(each) for each in kept)
                return bool(keeps) or any(term.value(each) == wanted for each, wanted in hinted)
            except (*FAILURES, KeyError):
                return False

        return is_likely

    def _passes(self, part: Part, term: Term) -> bool:
        """Whether all runs pass with the term. Recorded verdicts come first, since they need no interpreter."""
        prober = self._prober
        if any(prober.verdict(part, term, run, may_run=False) is Verdict.FAILS for run in self._rejecting):
            return False
        for run in (self._failing[0], *self._rejecting, *self._failing, *self._tester.known.passing, *self._more):
            self._tester.budget.spend(_PER_OPTION)
            verdict = prober.verdict(part, term, run)
            if verdict is Verdict.FAILS or (verdict is Verdict.UNKNOWN and run is self._failing[0]):
                self._rejecting = [run, *(each for each in self._rejecting if each is not run)]
                return False
        return True

    def _candidate(self, part: Part, option: _Option) -> Candidate:
        editor, (mistake, term, added) = self._editor, option
        if mistake in (Mistake.MISSING_CONJUNCT, Mistake.MISSING_DISJUNCT):
            symbol = "&&" if mistake is Mistake.MISSING_CONJUNCT else "||"
            return conditions.joined(editor, part.node, symbol, added.code, is_guard=False).adding(added.size)
        return editor.replace(mistake, part.node, term.code).adding(added.size)


def _spread(items: Sequence[_Item], count: int) -> Sequence[_Item]:
    """At most so many, at even distances from the last."""
    return items[:: -(len(items) // count + 1)]
