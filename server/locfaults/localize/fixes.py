"""The search for checked fixes: many edits are tried on known runs, and the few that survive are analyzed in full."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass, replace
from typing import Literal

from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.edits import Choices, Edit, Hole, Replacement, Survey
from locfaults.java.syntax import parse_expression
from locfaults.localize import dodging, trials
from locfaults.localize.candidates import Candidate, candidates, is_pointless
from locfaults.localize.evidence import Evidence
from locfaults.localize.subject import Subject, Surroundings
from locfaults.localize.trials import Checked, KnownRuns, Trial
from locfaults.search.model_checking import Key
from locfaults.search.search import Findings
from locfaults.source import Source, Span

_CANDIDATES = 160
_LONGEST_HOLE = 2_000
"""Characters. Listing an expression's edits takes time and memory that grow with the square of its length."""
_SURVIVORS = 5
"""For each hole."""
_WEIGHED = 4 * _SURVIVORS
"""How many of the likeliest repairs are tried on the runs of other methods."""
_WEIGHING = 4
"""On those of how many methods."""
_FIXES = 3
_MENDS_ANOTHER = 0.5
"""What speaks for an edit that also mends another method."""
_CHANGED = 1.0
"""The doubt in an edit that changes what every passing run returns."""
_ELSEWHERE = 3.5
"""The same, for inputs that the contract leaves out."""
_DEAD_BRANCH = 0.6
"""The doubt in an edit that leaves a branch that no run takes."""
_ABOUT_RESULTS = {"postcondition", "invariant", "constraint", "exception", "frame", "loop-invariant", "assertion"}
_DODGING = 0.3
"""The share of passing runs that an edit may change if none of its failures is about results.

It is not 0, since a loop that runs past an array often gives wrong results too, which a weak contract lets pass.
"""
_CLOSE = 0.75
"""After the best fix, only those at most this much less likely are worth a full check."""
# Allowances, in units of work
_TRYING = 500_000
_TRYING_AFTER_SURVIVOR = 200_000
_CHECKING = 1_500_000
_CHECKING_AFTER_FIX = 350_000
# Charges for work that no machine counts, such as parsing and linking
_PER_CANDIDATE = 180
_PER_TRIAL = 2_000
_PER_TRIAL_OF_ANOTHER = 1_000
_PER_CHECK = 3_000


@dataclass(eq=False)
class Repair:
    """An edit that mends the known runs of some failures."""

    kind: Literal["code", "contract", "precondition"]
    root: tree.Node
    """The expression that is replaced, or the method that gains a precondition."""
    edit: Edit
    candidate: Candidate
    point: Span
    hole: Hole | None = None
    mends: frozenset[Key] = frozenset()
    doubt: float = 0.0
    """The edit's cost, less what speaks for its line."""
    passed: Findings | None = None
    """The full analysis of the edited method, if that passed and no other contract broke."""
    kills_a_branch: bool = False
    is_inherited: bool = False
    """It was found for a method that this one calls."""

    @property
    def edits(self) -> dict[tree.Node, Edit]:
        return {self.root: self.edit}


def parse(source: Source, text: str, *, jml: bool) -> Replacement | None:
    edited = Source(source.path, text)
    expression = parse_expression(edited, 0, len(text), jml=jml)
    return Replacement(edited, expression) if expression else None


def _is_dodge(kinds: Set[str], changed: float) -> bool:
    """Whether an edit that mends these kinds of failure may not change this share of the passing runs' results.

    Where nothing says that the results were wrong, changing them only gets around the check.
    """
    return kinds == {"overflow"} or (changed >= _DODGING and kinds.isdisjoint(_ABOUT_RESULTS))


class Mender:
    """Collects the repairs of one method: `adopt` and `search` find them, and `verify` makes fixes of them."""

    def __init__(self, around: Surroundings, subject: Subject, evidence: Evidence) -> None:
        self._around, self._subject, self._evidence, self._budget = around, subject, evidence, subject.budget
        self.known = KnownRuns(subject.findings)
        self.repairs: list[Repair] = []
        """Those that no check has refuted."""
        self.useless: set[tuple[Candidate, Key]] = set()
        """The repairs of callees that leave a failure of this method as it was."""
        self.read: set[object] = set()
        """The roots of every edited version, which may call methods that the original does not."""
        self._considered: set[Repair] = set()
        self._others: dict[Subject, KnownRuns] = {}
        self._spent_checking = 0

    @property
    def has_fix(self) -> bool:
        return any(each.passed for each in self.repairs)

    @property
    def has_whole_repair(self) -> bool:
        return any(map(self._is_whole, self.repairs))

    def _is_whole(self, repair: Repair) -> bool:
        """Whether it mends every failure of the method."""
        return repair.mends == self.known.failing.keys()

    def trial(self, edits: trials.Edits) -> Trial | None:
        """`None` if the edit does not compile."""
        self._budget.spend(_PER_TRIAL)
        try:
            trial = Trial(self._around, self._subject, edits, self.known, self._budget)
        except Refusal:
            return None
        self.read.update(trial.task.uses.roots)
        return trial

    def adopt(self, repairs: Iterable[Repair]) -> None:
        """Try what mended a callee."""
        for each in repairs:
            trial = self.trial(each.edits) if each.root in self._subject.findings.shape.task.uses.roots else None
            if trial and (mends := trial.mended()):
                self.repairs.append(replace(each, mends=mends, passed=None, is_inherited=True))
            elif trial:
                unmoved = [key for key, runs in self.known.failing.items() if trial.outcome(runs[0]).key == key]
                self.useless.update((each.candidate, key) for key in unmoved)

    def search(self, holes: Sequence[tuple[Hole, float]], wanted: Callable[[Span], list[tuple[int, int]]]) -> None:
        """Try the edits of each hole in turn. With a hole comes how much speaks for it, from 0 to 1."""
        budget, start, effort = self._budget, self._budget.spent, self._around.options.effort
        with budget.allowance(_TRYING * effort):
            self._around.linker.edited({hole.root: Survey() for hole, _ in holes}).link(self._subject.method)
            for hole, merit in holes:
                if budget.spent - start > _TRYING_AFTER_SURVIVOR * effort and self.has_whole_repair:
                    return
                self._search_hole(hole, merit, wanted(hole.point) if hole.role in ("value", "effect") else [])

    def _search_hole(self, hole: Hole, merit: float, wanted: list[tuple[int, int]]) -> None:
        if hole.span.end - hole.span.start > _LONGEST_HOLE:
            return
        options = self._options(hole, wanted)
        choices = Choices([replacement for _, replacement in options])
        if not options or not (trial := self.trial({hole.root: choices})):
            return
        kind: Literal["contract", "code"] = "contract" if hole.role == "clause" else "code"
        survivors = 0
        partly_mended: set[frozenset[Key]] = set()
        for index, (candidate, replacement) in enumerate(options):
            if index in choices.refused or not (mends := trial.mended(index)):
                continue
            kinds = {failure for failure, _ in mends}
            changed = trial.changed_results(index, every=kinds == {"overflow"})
            if changed and (_is_dodge(kinds, changed) or trial.flattens(index)):
                continue
            doubt = candidate.cost - merit + _CHANGED * changed + _ELSEWHERE * trial.changed_elsewhere(index) ** 0.5
            repair = Repair(kind, hole.root, replacement, candidate, hole.point, hole, mends, doubt)
            if self._is_whole(repair):
                self.repairs.append(repair)
                survivors += 1
                if survivors == _SURVIVORS:
                    return
            elif mends not in partly_mended:
                # It cannot become a fix, so the cheapest edit for these failures is evidence enough.
                partly_mended.add(mends)
                self.repairs.append(repair)

    def _options(self, hole: Hole, wanted: list[tuple[int, int]]) -> list[tuple[Candidate, Replacement]]:
        """The edits of a hole that parse and that somebody might write, the cheapest first."""
        edits = candidates(hole, wanted)[:_CANDIDATES]
        self._budget.spend(_PER_CANDIDATE * len(edits) * (1 + (hole.span.end - hole.span.start) // 60))
        parsed = [(each, parse(hole.span.source, each.apply(hole), jml=hole.role == "clause")) for each in edits]
        return [(each, edited) for each, edited in parsed if edited and not is_pointless(edited, hole)]

    def verify(self) -> None:
        """Check the likeliest of the new repairs in full, and drop those that are refuted."""
        pending = sorted((each for each in self.repairs if each not in self._considered), key=lambda each: each.doubt)
        self._considered.update(pending)
        for repair in pending[:_WEIGHED]:
            if not repair.is_inherited:
                self._weigh_others(repair)
        for repair in sorted((each for each in pending if each in self.repairs), key=lambda each: each.doubt):
            fixes = [each.doubt for each in self.repairs if each.passed]
            allowance = (_CHECKING_AFTER_FIX if fixes else _CHECKING) * self._around.options.effort
            if len(fixes) == _FIXES or self._spent_checking > allowance:
                return
            is_close = not fixes or repair.doubt <= min(fixes) + _CLOSE
            if self._is_whole(repair) and is_close and not self._survives_check(repair):
                self.repairs.remove(repair)

    def _affected(self, repair: Repair) -> list[Subject]:
        """The other methods that read the edited text, in this method's file and in the edited one."""
        owners = [self._subject.method.owner, *([repair.hole.owner] if repair.hole else [])]
        return [each for each in self._around.affected(repair.root, owners) if each is not self._subject]

    def _weigh_others(self, repair: Repair) -> None:
        """An edit must keep the passing runs of the other methods, and gains from each of theirs that it mends."""
        edited = repair.hole.method if repair.hole else None
        for other in sorted(self._affected(repair), key=lambda each: each.method is not edited)[:_WEIGHING]:
            self._budget.spend(_PER_TRIAL_OF_ANOTHER)
            known = self._others.setdefault(other, KnownRuns(other.findings))
            try:
                trial = Trial(self._around, other, repair.edits, known, self._budget)
            except Refusal:
                trial = None
            if trial and trial.mended():
                repair.doubt -= _MENDS_ANOTHER
            elif not (trial and trial.keeps_passing()):
                self.repairs.remove(repair)
                return

    def _survives_check(self, repair: Repair) -> bool:
        """A repair that survives becomes a fix only if `passed` is set. Otherwise it still speaks for its line."""
        own = self._check(self._subject, repair, self.known)
        if own.refutation:
            if self.known.is_beside_the_point(own.refutation.outcome.key, None):
                repair.mends = frozenset(each for each in repair.mends if each[0] != "overflow")
                return True
            self.known.passing.insert(0, own.refutation)  # Later edits must pass on this input too.
            return False
        if own.findings is None:
            return False
        repair.mends -= own.findings.failures.keys()
        if dodging.runs_away(self._subject.findings, own.findings, self._budget):
            return False
        repair.kills_a_branch = own.passes and self._kills_a_branch(repair, own.findings)
        if repair.kills_a_branch or not own.passes:
            return True
        if any(self._breaks(other, repair) for other in self._affected(repair)):
            return False
        repair.passed = own.findings
        return True

    def _breaks(self, other: Subject, repair: Repair) -> bool:
        """Whether another method gains a failure, or no longer has a run that passes."""
        checked = self._check(other, repair, self._others.get(other) or KnownRuns(other.findings))
        if checked.refutation or checked.findings is None:
            return True
        return other.findings.completes and not checked.findings.completes

    def _check(self, subject: Subject, repair: Repair, known: KnownRuns) -> Checked:
        """A check that was made before still counts, so that results do not depend on the order of the methods."""
        checks, edit = self._around.checks, repair.candidate
        name = subject.method, repair.root, edit.start, edit.end, edit.text
        if name not in checks:
            checks[name] = trials.check(self._around, subject, repair.edits, known.all, self._budget)
        checked: Checked = checks[name]
        self._spent_checking += checked.cost + _PER_CHECK
        return checked

    def _kills_a_branch(self, repair: Repair, edited: Findings) -> bool:
        """Whether a branch near the edit was taken before and no longer can be. A dead branch also adds doubt."""
        hole = repair.hole
        if hole is None or hole.method is None or repair.kind != "code" or edited.has_one_input:
            return False
        method, text = hole.owner.at(hole.method.declaration), hole.span
        # A `?:` inside the edited text has moved, so nothing can be said of it.
        near = {
            way
            for way in self._evidence.ways
            if method.holds(way[0]) and (way[0] == hole.point or not text.holds(way[0]))
        }
        own = {(hole.point, each) for each in (False, True)} if hole.role in ("condition", "loop") else set()
        if not (lost := dodging.untaken(edited, near | own, self._budget)):
            return False
        repair.doubt += _DEAD_BRANCH
        # A `throw` that guards against what the precondition forbids is meant to be out of reach.
        is_guard = all(kind == "exception" for kind, _ in repair.mends)
        return not is_guard and not lost.isdisjoint(near)
