"""`Attempt`: the proof of one method, with what is written if that is enough, and else with guesses too."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple, TypeVar

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.ir.induction import cut
from locfaults.ir.loop_free import LoopFree, NotInductive
from locfaults.ir.specifications import Hypothesis, Loop
from locfaults.java.errors import Refusal
from locfaults.java.guesses.clauses import Candidate
from locfaults.java.lower.linker import Guesses, Linker
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.prove.inference.candidates import Candidates
from locfaults.prove.inference.houdini import Houdini
from locfaults.prove.inference.trials import sampled
from locfaults.prove.results import Outcome, Result, Unprovable
from locfaults.prove.verifier import Verifier
from locfaults.search.findings import Findings, Run
from locfaults.source import Span

_FEW_OBLIGATIONS = 24
# Allowances, in units of work
_PER_PROOF = 2_000_000
_BY_COUNTERS = 1_000_000
_PATIENCE = 700_000
_COMPLETION = 3_000_000
_UNITS_PER_INSTRUCTION = 25
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Proof:
    result: Result
    unended: tuple[Span, ...]
    """The loops and recursions for which no measure was found. None is looked for unless all else is proved."""
    program: LoopFree
    domain: Domain
    enabled: tuple[Hypothesis, ...]
    """They are inductive, unless the proof has failed and no hint is to explain that."""

    @property
    def is_complete(self) -> bool:
        return self.result.is_proved and not self.unended


class Addition(NamedTuple):
    loop: typed.Loop | typed.ForEach
    text: str
    """That of a `loop_invariant`."""
    comes_first: bool
    """Whether it goes before the written ones, which it may make well-defined."""


class _Help(Enum):
    """Which loops get guessed invariants."""

    UNANNOTATED = auto()
    """All but those of the method itself that have a written one."""
    ALL = auto()


class Attempt:
    def __init__(
        self, linker: Linker, method: MethodSymbol, findings: Findings | None, budget: Budget, effort: int = 1
    ) -> None:
        self._linker, self._method, self._budget, self._effort = linker, method, budget, effort
        self._findings = findings
        self.sources: set[Hashable] = set()
        """All that the proofs have read."""
        self._candidates = Candidates(self._link, lambda: self._runs, budget, effort)
        self._proofs: dict[_Help, Proof | None] = {}

    def prove(self) -> Proof | None:
        """`None` if no proof can be tried, or if its allowance has run out."""
        written = self.as_written()
        if (written and written.is_complete) or not any(map(self._is_annotated, self._loops)):
            return written
        helped = self._proof(_Help.ALL)
        return written if written and (helped is None or written.result.is_proved > helped.result.is_proved) else helped

    def as_written(self) -> Proof | None:
        """The method's own annotated loops have no invariants but the written ones."""
        return self._proof(_Help.UNANNOTATED)

    def completion(self) -> list[Addition]:
        """A minimal set of invariants for those loops with which `as_written` would succeed."""
        written, helped = self.as_written(), self.prove()
        if not (written and helped and helped.result.is_proved) or written.result.is_proved:
            return []
        return self._within(_COMPLETION, lambda: self._complete(helped)) or []

    def _is_annotated(self, loop: Loop) -> bool:
        return loop.is_annotated and loop.method is self._method

    def _within(self, units: int, step: Callable[[], _Found]) -> _Found | None:
        with suppress(Refusal, NotInductive, Unprovable, RecursionError), self._budget.allowance(units * self._effort):
            return step()
        return None

    def _link(self, guesses: Guesses, *, contracts: bool = False) -> Domain:
        domain = self._linker.link_for_proof(self._method, guesses, contracts=contracts)
        self.sources.update(domain.task.uses.sources)
        self._budget.spend(_UNITS_PER_INSTRUCTION * sum(1 for _ in domain.task.instructions()))
        return domain

    @cached_property
    def _runs(self) -> list[Run]:
        return self._findings.runs if self._findings else sampled(self._linker.link(self._method), self._budget)

    @cached_property
    def _plain(self) -> LoopFree | None:
        return self._within(_PER_PROOF, lambda: cut(self._link({}).task))

    @property
    def _loops(self) -> Sequence[Loop]:
        return self._plain.loops if self._plain else ()

    def _proof(self, help: _Help) -> Proof | None:
        """A callee's body says more than its contract, but the contract is smaller and may be what the proof needs."""
        if help not in self._proofs and self._plain:
            proof = self._within(_BY_COUNTERS, self._by_counters) if help is _Help.UNANNOTATED else None
            proof = proof or self._within(_PER_PROOF, lambda: self._infer(help, contracts=False))
            if not (proof and proof.result.is_proved) and self._has_callee_contracts:
                other = self._within(_PER_PROOF, lambda: self._infer(help, contracts=True))
                proof = other if proof is None or (other and other.result.is_proved) else proof
            self._proofs[help] = proof
        return self._proofs.get(help)

    @cached_property
    def _is_explained(self) -> bool:
        """Whether the user has written a proof, and so wants to know all that it lacks."""
        summaries = self._plain.task.summaries.values() if self._plain else ()
        return any(map(self._is_annotated, self._loops)) or any(each.method is self._method for each in summaries)

    @cached_property
    def _has_callee_contracts(self) -> bool:
        """Whether more contracts could stand in than those of recursive methods."""
        if not self._plain or all(each.method is self._method for each in self._loops):
            return False
        linked = self._within(_PER_PROOF, lambda: self._link({}, contracts=True))
        return linked is not None and len(linked.task.summaries) > len(self._plain.task.summaries)

    def _by_counters(self) -> Proof | None:
        """Many loops need no invariant but the range of their counter. `None` unless that leaves nothing open."""
        assert self._plain
        helped = [each for each in self._loops if not self._is_annotated(each)]
        if not (guesses := self._candidates.of_counters(helped, self._plain.terminations)):
            return None
        domain = self._link(guesses)
        program = cut(domain.task)
        if not all(each.measures for each in program.terminations):
            return None
        likeliest = [each.measures[0] for each in program.terminations]
        enabled = tuple(each for each in program.hypotheses if not each.is_measure or each in likeliest)
        with Verifier(program, domain, self._budget, self._effort) as verifier:
            result = verifier.verify_at_once(enabled)
        return Proof(result, (), program, domain, enabled) if result else None

    def _infer(self, help: _Help, *, contracts: bool) -> Proof:
        assert self._plain
        helped = [each for each in self._loops if help is _Help.ALL or not self._is_annotated(each)]
        guesses = self._candidates.of(helped, self._plain.terminations)
        domain = self._link(guesses, contracts=contracts)
        program = cut(domain.task)
        with Verifier(program, domain, self._budget, self._effort) as verifier:
            houdini = Houdini(program, verifier)
            offered = [each for each in program.hypotheses if not each.is_measure]
            if len(verifier.sites) <= _FEW_OBLIGATIONS:
                houdini.check_at_once(offered)
            # What fails even if every guess is true will fail with fewer, so a hopeless proof ends here.
            if not self._is_explained and Outcome.REFUTED in (failures := houdini.failures(offered)).values():
                return Proof(Result(failures), (), program, domain, tuple(offered))
            enabled = houdini.inductive(offered)
            if houdini.was_hasty and houdini.failures(enabled).keys() - houdini.failures(offered).keys():
                with self._budget.allowance(min(_PATIENCE * self._effort, self._budget.left / 2)):
                    enabled = houdini.inductive(offered, is_patient=True)
            result = houdini.result(enabled, lists_all=self._is_explained)
            asked = program.terminations if result.is_proved else ()
            unended = tuple(dict.fromkeys(each.span for each in houdini.unended(asked, enabled)))
        return Proof(result, unended, program, domain, tuple(enabled))

    def _complete(self, helped: Proof) -> list[Addition]:
        loops = {each.span: each.origin for each in helped.program.loops if self._is_annotated(each)}
        own = {e: e.origin for e in helped.enabled if e.span in loops and isinstance(e.origin, Candidate)}
        given = [each for each in helped.enabled if each not in own]
        offered = sorted((each for each in own if not own[each].is_hidden), key=lambda each: _oddness(own[each]))
        with Verifier(helped.program, helped.domain, self._budget, self._effort) as verifier:
            houdini = Houdini(helped.program, verifier)
            needed = _fewest(offered, lambda chosen: not houdini.failures(houdini.inductive([*given, *chosen])))
        found = dict.fromkeys((loops[each.span], own[each]) for each in own if each in needed)
        return [
            Addition(loop, each.text, not each.reads_cells and _may_be_undefined(loop))
            for loop, each in found
            if isinstance(loop, typed.Loop | typed.ForEach)
        ]


def _may_be_undefined(loop: typed.Loop | typed.ForEach) -> bool:
    return any(isinstance(each, typed.Index | typed.Call) for each in typed.walk(*loop.specification.invariants))


def _oddness(candidate: Candidate) -> tuple[bool, bool, int]:
    return "\\LoopInit" in candidate.text, candidate.reads_cells, len(candidate.text)


def _fewest(offered: list[Hypothesis], suffice: Callable[[list[Hypothesis]], bool]) -> list[Hypothesis]:
    """Junker's QuickXplain: a minimal subset that suffices, from as early in the list as can be."""

    def among(kept: list[Hypothesis], rest: list[Hypothesis], has_grown: bool) -> list[Hypothesis]:
        if has_grown and suffice(kept):
            return []
        if len(rest) <= 1:
            return rest
        early, late = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        of_late = among([*kept, *early], late, True)
        return [*among([*kept, *of_late], early, bool(of_late)), *of_late]

    return among([], offered, False) if suffice(offered) else []
