"""All that is found out about the failures of one method. Each stage adds to it, and may be cut short by the clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from locfaults.java import tree
from locfaults.java.lower.edits import Hole
from locfaults.java.walk import walk
from locfaults.localize import contract_faults, preconditions, ranking
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.fixes import Mender, Repair
from locfaults.localize.ranking import Hints, Lead
from locfaults.localize.subject import Subject, Surroundings
from locfaults.search.model_checking import Key
from locfaults.source import Span

_HOLES = 24
_INPUTS = 3
"""On how many failing inputs the whole-method correction sets are found."""
_FULLY_ANALYZED = 3
"""Further failures of one method get their whole-method correction sets on one input only."""
_OF_THE_CLAUSE = ("loop-invariant", "assertion", "termination", "undefined-contract")
"""The kinds of failure in which the clause itself is a suspect."""
_OPERATIONS = {tree.Binary, tree.Unary, tree.Increment, tree.Conditional, tree.Literal}


class Diagnosis:
    """The stages are `gather`, `localize` and `mend`. `ranked` gives the best ranking so far at any time."""

    def __init__(self, around: Surroundings, subject: Subject) -> None:
        self.around, self.subject = around, subject
        self.evidence = Evidence(subject.findings, subject.budget)
        self.corrections: dict[Key, Corrections] = {}
        self.callees: Sequence[Diagnosis] = ()
        """Of the methods that the failing runs went through, those that break their own contracts."""
        self.mender = Mender(around, subject, self.evidence)
        self._clauses: dict[Key, list[Lead]] = {}
        """For each failure, the clauses that may be at fault."""
        self._weights: dict[object, list[Lead]] = {}
        self._trusted: set[Span] = set()
        """The points in callees that keep their own contracts."""
        uses = subject.findings.shape.task.uses
        self.holes: dict[Span, list[Hole]] = {}
        for hole in (hole for root, hole in around.linker.holes.items() if root in uses.roots):
            self.holes.setdefault(hole.point, []).append(hole)

    def close(self) -> None:
        for each in self.corrections.values():
            each.close()

    def gather(self) -> list[Subject]:
        """Trace the runs. Returns the other methods under contract that the failing ones went through."""
        self.evidence.gather()
        found: dict[Subject, None] = {}
        own = self.subject.method.owner.at(self.subject.method.declaration)
        for first, *_ in self.evidence.failing.values():
            for point in (*first.trace.points, *first.trace.consulted_points):
                other = None if own.holds(point) else self.around.enclosing(point)
                if other:
                    found[other] = None
                    if other.method.cases and not other.findings.failures:
                        self._trusted.add(point)
        return list(found)

    def localize(self) -> None:
        subject, options = self.subject, self.around.options
        for key in self.evidence.failing:
            self.corrections[key] = Corrections(self.evidence, key, options, subject.budget)
        for each in self.corrections.values():
            each.find_paths()
        for count, (key, each) in enumerate(self.corrections.items()):
            each.find_singles(1 if count >= _FULLY_ANALYZED or self._broken(key) else _INPUTS)
        for key in self.corrections:
            self._clauses[key] = self._blame_clauses(key)

    def _broken(self, key: Key) -> set[Span]:
        """The first suspects of the callees, where every run of this failure goes through them."""
        suspects = {
            lead.span
            for callee in self.callees
            for other in callee.corrections
            for lead in callee.ranked(other)[:1]
            if self._may_share_cause(key, other, lead)
        }
        traces = [each.trace for each in self.evidence.failing[key]]
        return {each for each in suspects if all(each in t.points or each in t.consulted_points for t in traces)}

    def _may_share_cause(self, key: Key, of_callee: Key, first: Lead) -> bool:
        """Whether the first suspect of a callee's failure may be the cause of this method's failure too."""
        if first.role == "contract" or (of_callee[0] == "overflow" and of_callee != key):
            return False
        # If the callee's fix leaves this failure as it was, the two have different causes.
        fixes = [each.candidate for each in first.repairs if each.passed]
        return not fixes or any((each, key) not in self.mender.useless for each in fixes)

    def _blame_clauses(self, key: Key) -> list[Lead]:
        kind, span = key
        if contradicting := contract_faults.contradicting_clauses(self.subject, key):
            blame = "this clause" if len(contradicting) == 1 else "this clause together with the others that are marked"
            blame = f"For this input, no result at all could meet {blame}."
            return [Lead(each, "contract", is_listed=True, blame=blame, is_blamed=True) for each in contradicting]
        clause = next((each for each in self.holes.get(span, ()) if each.role == "clause"), None)
        if kind not in _OF_THE_CLAUSE or (clause is None and kind != "undefined-contract"):
            return []
        lead = Lead(span, "contract", is_listed=True, blame="The clause itself may be wrong.")
        if kind == "undefined-contract":
            lead.is_blamed = not self._broken(key) and not any(self.corrections[key].singles)
            lead.blame = "The clause may lack a guard, or reach too far."
        elif clause and contract_faults.holds_without(self.around, self.subject, clause):
            lead.is_blamed, lead.blame = True, "Without this clause, the rest of the contract holds."
        return [lead]

    def mend(self) -> None:
        """Code comes first: the contract is edited only where no edit of the code passes."""
        mender = self.mender
        mender.adopt([each for callee in self.callees for each in callee.best_repairs()])
        is_explained = all(self._broken(key) for key in self.corrections)
        if not is_explained and not mender.has_whole_repair:
            mender.search(self._code_holes(), self._wanted)
        mender.verify()
        # Where a clause is to blame, an edit that kills a branch only hides that.
        if any(lead.is_blamed for leads in self._clauses.values() for lead in leads):
            mender.repairs = [each for each in mender.repairs if not each.kills_a_branch]
        if is_explained or mender.has_whole_repair:
            return
        clauses = [lead.span for leads in self._clauses.values() for lead in leads]
        holes = [(hole, 0.0) for span in dict.fromkeys(clauses) for hole in self.holes.get(span, ())]
        if holes:
            mender.search(holes, lambda _: [])
            mender.verify()
        if not mender.has_fix and not self.callees:
            mender.repairs += preconditions.propose(self.subject, mender, self.evidence)
            mender.verify()

    def best_repairs(self) -> list[Repair]:
        """The edits of the code that stand on a first suspect."""
        firsts = [ranked[0] for key in self.corrections if (ranked := self.ranked(key))]
        repairs = {each: None for lead in firsts for each in lead.repairs if each.kind == "code"}
        return [each for each in repairs if each.passed] or sorted(repairs, key=lambda each: each.doubt)[:2]

    def _code_holes(self) -> list[tuple[Hole, float]]:
        """The expressions that are worth editing, the best first, each with its share of the best score."""
        scores: dict[Span, float] = {}
        for key in self.corrections:
            for lead in self._weighed(key):
                scores[lead.span] = max(lead.score, scores.get(lead.span, lead.score))
        # An edit of a method that the contract calls may just weaken the contract.
        consulted = {point for each in self.corrections.values() for point in each.run.trace.consulted_points}
        best = max(1.0, *scores.values()) if scores else 1.0
        holes = [
            (hole, max(0.0, score) / best - (point in consulted))
            for point, score in scores.items()
            for hole in self.holes.get(point, ())
            if hole.role != "clause"
        ]
        return sorted(holes, key=lambda each: (-round(each[1], 6), each[0].span.order))[:_HOLES]

    def _wanted(self, point: Span) -> list[tuple[int, int]]:
        """Values that the point gave, each with one that would have worked."""
        found = (each.wanted(point) for each in list(self.corrections.values())[:2])
        return [(each.computed, each.wanted) for each in found if each]

    @cached_property
    def _operations(self) -> dict[Span, int]:
        ran = {
            point
            for each in self.corrections.values()
            for point in (*each.run.trace.points, *each.sizes, each.run.failed_at)
            if point
        }
        return {point: sum(_operations(each.root) for each in self.holes.get(point, ())) for point in ran}

    def _weighed(self, key: Key) -> list[Lead]:
        """The signals change only when a stage adds correction sets or learns more of the callees."""
        broken = self._broken(key)
        state = key, frozenset(broken), *((len(each.paths), len(each.singles)) for each in self.corrections.values())
        if state not in self._weights:
            hints = Hints(broken, self._trusted, self._operations)
            self._weights[state] = ranking.weigh(self.evidence, key, self.corrections, hints)
        return self._weights[state]

    def ranked(self, key: Key) -> list[Lead]:
        if key not in self.corrections:
            return []
        leads = {lead.span: lead for lead in (*self._weighed(key), *self._clauses.get(key, ()))}
        for repair in sorted(self.mender.repairs, key=lambda each: (not each.passed, each.doubt)):
            if key in repair.mends and (repair.passed or repair.kind == "code"):
                span = _on_edited_line(repair)
                known = leads.get(repair.point) or Lead(span, "statement" if repair.kind == "code" else "contract")
                lead = leads.get(span) or replace(known, span=span, repairs=())
                leads[span] = replace(lead, repairs=(*lead.repairs, repair))
        order = {point: index for index, point in enumerate(self.corrections[key].run.trace.points)}
        return ranking.rank(list(leads.values()), order)


def _operations(root: tree.Expr) -> int:
    return sum(type(each) in _OPERATIONS or (type(each) is tree.Assign and each.operator != "=") for each in walk(root))


def _on_edited_line(repair: Repair) -> Span:
    """The repair's point, or where that has several lines, its part on the line of the edit."""
    point, start = repair.point, repair.candidate.start
    source, line = point.source, point.source.position(start)[0]
    if line == point.line or repair.kind == "precondition":
        return point
    text = source.line_text(line)
    first = source.offset(line) + len(text) - len(text.lstrip())
    return Span(source, first, min(point.end, source.offset(line) + len(text.rstrip())))
