"""`Combiner` looks for a patch of several places, where no single edit mends every run.

It is a best-first search. Any set of edits may be extended by one more, but those come first that pass more runs than
the unedited method, or that turn its crashes into wrong results. Two slips may also hide each other, so that neither
edit alone gains anything: the pairs of the commonest edits are tried as well.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import chain, count, zip_longest

from locfaults.concrete.outcome import Outcome
from locfaults.ir.sites import FailureKind, Status
from locfaults.localize.weights import weight
from locfaults.repair.patches import merged
from locfaults.repair.proposals import Proposal
from locfaults.repair.schemata import Schemata
from locfaults.repair.search import Search
from locfaults.repair.trials import Tester
from locfaults.search.findings import Run
from locfaults.source import Span

_MOST_EDITS = 4
_FAILING = 10
_PASSING = 10
"""How many of the known runs measure the gain of a set of edits."""
_SCREENING = 3
"""An edit that does no better on this many failing runs is taken to gain nothing."""
_LIKELIEST = 220
_GAINING = 30
_OTHERS = 60
"""The edits that are combined: the likeliest, those that gain most, and some of code that no failing run reaches."""
_WRONG_RESULT = 0.25
"""The merit of a run that ends with a wrong result. A passing run has 1, and a crash 0."""
_GAIN = 4.0
"""By how much the penalty of a set seems lower if it passes every run."""
_REPEATED = 1.0
"""The same for one that repeats an edit. There are few such sets."""
_ALIKE = 0.35
"""By how much it seems higher for each earlier set with the same outcomes."""
_PARTIAL_REPAIRS = 2
_PATCHES = 3
_CLOSE = 0.5
"""After a patch, only sets whose penalty is at most this much higher are tried."""
_PER_SET = 25
"""The charge for the bookkeeping, which no machine counts."""
_RESULT_KINDS = (FailureKind.POSTCONDITION, FailureKind.ASSERTION, FailureKind.INVARIANT)
# Allowances, in units of work
_MEASURING = 200_000
_QUEUE = 450_000
_AFTER_PATCH = 100_000


class Combination(Enum):
    ANOTHER_SLIP = auto()
    SAME_SLIP = auto()
    """The edit repeats an earlier one of the set. This signal takes the place of its own."""


@dataclass(eq=False)
class _EditSet:
    members: tuple[Proposal, ...]
    merits: dict[int, float]
    """The merit of each run that it was measured on, by the run's id."""
    gain: float = 0.0
    """Its total merit, on a scale from 0 for the unedited method to 1 for passing every run."""
    probes: list[Run] = field(default_factory=list)
    """Runs that it does not pass. A further edit must do better on one of them."""


class Combiner:
    def __init__(self, tester: Tester, search: Search, effort: int) -> None:
        self._tester, self._search, self._effort, known = tester, search, effort, tester.known
        groups = [sorted(each, key=lambda run: run.outcome.fuel) for each in known.failing.values()]
        self._failing = [each for each in chain(*zip_longest(*groups)) if each][:_FAILING]
        self._passing = known.passing[:: 1 + len(known.passing) // _PASSING]
        self._unedited = {id(each): _merit(each.outcome) for each in self._failing}
        self._unedited.update((id(each), 1.0) for each in self._passing)
        self._pending: list[tuple[float, int, _EditSet, Proposal, Iterator[Proposal]]] = []
        self._order, self._outcomes = count(), Counter[Hashable]()
        self._kin: dict[Hashable, list[Proposal]] = defaultdict(list)
        self._pool: dict[Proposal, None] = {}
        self._harmful: set[Proposal] = set()
        """The edits that turn wrong results into crashes. They come last, and begin no set."""
        self._found = 0
        self.partial: dict[Span, float] = {}
        """For a point, the largest share of the failing runs that one edit there mends without breaking another."""

    def run(self, others: Iterable[Proposal], highest: float) -> None:
        """The `others` can gain nothing alone. Only sets with a lower penalty than the `highest` are tried."""
        singles, budget = self._singles(highest), self._tester.budget
        likeliest = sorted(others, key=lambda each: each.penalty)[:_OTHERS]
        later = [_EditSet((each,), {}) for each in likeliest if self._search.is_well_typed(each)]
        gaining = sorted((each for each in singles if each.gain > 0), key=lambda each: -each.gain)[:_GAINING]
        kin = {each.members[0].kin for each in gaining} - {None}
        related = [each for each in singles if each.members[0].kin in kin][:_GAINING]
        structural = [each for each in singles if not each.members[0].steps[0].root][:_OTHERS]
        chosen = {each.members[0]: each for each in (*singles[:_LIKELIEST], *gaining, *related, *structural, *later)}
        schemata = Schemata(self._tester, list(chosen))
        self._pool = dict.fromkeys(sorted(schemata.proposals, key=lambda each: each.penalty + (each in self._harmful)))
        for each in self._pool:
            self._kin[each.kin].append(each)
        for each in self._pool:
            self._extend(chosen[each])
        with budget.allowance(_QUEUE * self._effort):
            self._work_through(schemata, highest)
        for base in [each for each in gaining if self._is_partial_repair(each)][:_PARTIAL_REPAIRS]:
            self._complete(base, highest)

    def _complete(self, base: _EditSet, highest: float) -> None:
        """Beside a partial repair, the rare edits are worth a try too."""
        for batch in self._search.tried:
            others = [each for each in batch.proposals if each not in self._pool and not each.stands_alone]
            others = [each for each in others if _penalty((*base.members, each)) < highest]
            others = [each for each in others if _are_apart(base.members, each)]
            if others and not self._found:
                schemata = Schemata(self._tester, [*base.members, *others])
                for each in schemata.proposals[1:]:
                    self._found += self._try(schemata, base, (*base.members, each))

    def _work_through(self, schemata: Schemata, highest: float) -> None:
        budget, seen, last = self._tester.budget, set[frozenset[Proposal]](), math.inf
        while self._pending and self._found < _PATCHES and budget.spent < last:
            _, _, base, proposal, others = heapq.heappop(self._pending)
            members = (*base.members, proposal)
            if _penalty(members) >= highest:
                continue
            self._offer(base, others)
            budget.spend(_PER_SET)
            if frozenset(members) in seen or not _are_apart(base.members, proposal):
                continue
            seen.add(frozenset(members))
            if self._try(schemata, base, members):
                self._found, highest = self._found + 1, min(highest, _penalty(members) + _CLOSE)
                last = min(last, budget.spent + _AFTER_PATCH * self._effort)

    def _singles(self, highest: float) -> list[_EditSet]:
        """Each edit that has been tried alone and may be part of a likely set, with what it gains."""
        tried = {each: batch for batch in self._search.tried for each in batch.proposals if not each.stands_alone}
        kin, cheapest = Counter(each.kin for each in tried), min((each.cost for each in tried), default=0.0)

        def lowest(proposal: Proposal) -> float:
            is_repeated = proposal.kin and kin[proposal.kin] > 1
            more = weight(Combination.SAME_SLIP) if is_repeated else weight(Combination.ANOTHER_SLIP) - cheapest
            return proposal.penalty - more

        ordered = sorted((each for each in tried if lowest(each) < highest), key=lambda each: each.penalty)
        found = {each: _EditSet((each,), {}, probes=self._failing[:1]) for each in ordered}
        screening = self._failing[:: 1 + (len(self._failing) - 1) // _SCREENING]
        with self._tester.budget.allowance(_MEASURING * self._effort):
            for proposal in ordered:
                changes = [self._run(tried[proposal], [proposal], run) - self._unedited[id(run)] for run in screening]
                if max(changes) > 0:
                    found[proposal] = measured = self._measured(tried[proposal], (proposal,))
                    self._note_partial(measured)
                elif max(changes) < 0:
                    self._harmful.add(proposal)
                    found[proposal].probes = []
        # Many edits just skip the code, and all of those pass the same runs. Few do what a partial repair does.
        alike = Counter(tuple(each.merits.values()) for each in found.values())
        for each in found.values():
            each.gain /= math.sqrt(alike[tuple(each.merits.values())])
        return list(found.values())

    def _is_partial_repair(self, single: _EditSet) -> bool:
        """Whether it mends some failing runs and breaks no passing one."""
        mends = any(single.merits[id(each)] == 1 for each in self._failing)
        return mends and all(single.merits[id(each)] == 1 for each in self._passing)

    def _note_partial(self, single: _EditSet) -> None:
        if self._is_partial_repair(single):
            share = sum(single.merits[id(each)] == 1 for each in self._failing) / len(self._failing)
            for step in single.members[0].steps:
                self.partial[step.point] = max(share, self.partial.get(step.point, 0.0))

    def _run(self, schemata: Schemata, members: Sequence[Proposal], run: Run) -> float:
        assert schemata.trial
        outcome = schemata.trial.outcome(run, schemata.selection(members))
        if outcome.status is not Status.PASS and not self._unedited.get(id(run)) and _evades_crash(run, outcome):
            return 0.0
        return 0.0 if outcome.threw and not run.outcome.threw else _merit(outcome)

    def _measured(self, schemata: Schemata, members: tuple[Proposal, ...]) -> _EditSet:
        runs = [*self._failing, *self._passing]
        merits = {id(each): self._run(schemata, members, each) for each in runs}
        before = sum(self._unedited.values())
        gain = (sum(merits.values()) - before) / (len(runs) - before)
        failed = [each for each in runs if merits[id(each)] < 1]
        return _EditSet(members, merits, gain, failed[: _SCREENING if gain > 0 else 1])

    def _extend(self, base: _EditSet) -> None:
        if len(base.members) == _MOST_EDITS or not base.probes:
            return
        if base.gain > 0:
            outcomes = tuple(base.merits.values())
            base.gain = max(0.01, math.sqrt(base.gain) - _ALIKE / _GAIN * self._outcomes[outcomes]) ** 2
            self._outcomes[outcomes] += 1
        self._offer(base, iter(self._pool))
        for kin in dict.fromkeys(each.kin for each in base.members if each.kin):
            self._offer(base, iter(self._kin[kin]))

    def _offer(self, base: _EditSet, others: Iterator[Proposal]) -> None:
        """Only the next extension of each set waits in the queue."""
        if proposal := next(others, None):
            priority = _penalty((*base.members, proposal)) - _GAIN * math.sqrt(max(0.0, base.gain))
            priority += proposal in self._harmful
            if proposal.kin and proposal.kin == base.members[-1].kin:
                priority -= _REPEATED
            heapq.heappush(self._pending, (round(priority, 6), next(self._order), base, proposal, others))

    def _try(self, schemata: Schemata, base: _EditSet, members: tuple[Proposal, ...]) -> bool:
        """Whether the set is a patch. If not, it may be worth extending."""
        before = base.merits or self._unedited
        if not any(self._run(schemata, members, each) > before.get(id(each), 0.0) for each in base.probes):
            return False
        measured = self._measured(schemata, members)
        if not measured.probes:
            known = self._tester.known
            measured.probes = [each for each in known.all if self._run(schemata, members, each) < 1][:_SCREENING]
            if self._keep(schemata, members):
                return True
        if measured.gain > max(0.0, base.gain):
            self._extend(measured)
        return False

    def _keep(self, schemata: Schemata, members: tuple[Proposal, ...]) -> bool:
        """Makes a patch of the set, if it mends every failure and needs each of its edits to do so."""
        trial, everything = schemata.trial, self._tester.known.failing.keys()
        assert trial
        if (mends := trial.mended(schemata.selection(members))) != everything or mends is None:
            return False
        fewer = ([each for each in members if each is not spared] for spared in members)
        if any(trial.mended(schemata.selection(each)) == everything for each in fewer):
            return False
        ordered = sorted(members, key=lambda each: -each.suspicion)
        steps = [step for each in ordered for step in each.steps]
        selection, signals = schemata.selection(members), _signals(members)
        return self._search.keep(trial, selection, steps, mends, signals, _suspicion(members)) is not None


def _merit(outcome: Outcome) -> float:
    if outcome.status is Status.PASS:
        return 1.0
    return _WRONG_RESULT if outcome.key and outcome.key.kind in _RESULT_KINDS else 0.0


def _evades_crash(run: Run, edited: Outcome) -> bool:
    """Whether the edited run ends before it has got as far as the original."""
    key = run.outcome.key
    return key is not None and key.kind is not FailureKind.TERMINATION and edited.fuel < run.outcome.fuel


def _signals(members: Sequence[Proposal]) -> dict[Enum, float]:
    found, slips = defaultdict[Enum, float](float), set[Hashable]()
    for each in members:
        if each.kin and each.kin in slips:
            found[Combination.SAME_SLIP] += 1
            continue
        if slips:
            found[Combination.ANOTHER_SLIP] += 1
        slips.add(each.kin)
        for signal, value in each.signals.items():
            found[signal] += value
    return found


def _suspicion(members: Sequence[Proposal]) -> float:
    return sum(each.suspicion for each in members) / len(members)


def _penalty(members: Sequence[Proposal]) -> float:
    """The penalty of the set's patch. Scoring `_signals` gives the same, but is too slow to do for each pair."""
    total, slips = weight(Combination.ANOTHER_SLIP), set[Hashable]()
    for each in members:
        is_repeated = each.kin and each.kin in slips
        total -= weight(Combination.SAME_SLIP) if is_repeated else weight(Combination.ANOTHER_SLIP) - each.cost
        slips.add(each.kin)
    return total - _suspicion(members)


def _are_apart(members: Sequence[Proposal], other: Proposal) -> bool:
    """Whether they edit one file, but neither the same text nor the same place."""
    places, spans = merged(other.steps), [each.span for step in other.steps for each in step.edit.small]
    for step in (each for member in members for each in member.steps):
        if not places.keys().isdisjoint(step.edits):
            return False
        for own in (each.span for each in step.edit.small):
            if any(each.source is not own.source or _touch(each, own) for each in spans):
                return False
    return True


def _touch(first: Span, second: Span) -> bool:
    """Two removals of whole lines may meet, but an insertion at the edge of another edit has no sure place."""
    if first.start == first.end or second.start == second.end:
        return first.start <= second.end and second.start <= first.end
    return first.start < second.end and second.start < first.end
