"""Runs the failing input with the JVM's arithmetic, to learn what a test can see of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.export.errors import NotExportable
from locfaults.inputs.domain import Domain
from locfaults.inputs.scripts import Recipe, calls_of
from locfaults.inputs.values import Chosen, Input, Instance
from locfaults.ir.core import ChoiceKind, Observe
from locfaults.ir.sites import FailureKind, Site, Status
from locfaults.java.edits import Watch
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.typed import Case
from locfaults.search.search import REPLAY_FUEL
from locfaults.source import Span

_MAX_CELLS = 10_000_000


@dataclass
class Replay:
    method: MethodSymbol
    domain: Domain
    input: Input
    outcome: Outcome
    site: Site
    """Where it fails. After an overflow, that is later than in the run that was reported."""
    cases: list[Case]
    """Those whose precondition the input meets. The test needs no guard, since its input is fixed."""
    witnesses: dict[Span, list[int]]

    @cached_property
    def rules_out_null(self) -> bool:
        """Whether the input has null only where a declaration allows it. A setting may allow it everywhere."""
        nulls = (path[-1] for path, value in self.input.parts.items() if value is None and not isinstance(path, Chosen))
        return all(getattr(each, "nullable", True) for each in nulls)

    @cached_property
    def statics(self) -> list[FieldSymbol]:
        """The user's static fields that the method or its contract uses."""
        uses = self.domain.task.uses
        fields = dict.fromkeys(each for each in (*uses.statics, *uses.sources) if isinstance(each, FieldSymbol))
        return [each for each in fields if each.is_static and not (each.is_for_jml or each.owner.is_library)]

    @cached_property
    def methods(self) -> list[MethodSymbol]:
        """The user's methods that it may run."""
        sources = self.domain.task.uses.sources
        return [each for each in sources if isinstance(each, MethodSymbol) and not each.owner.is_library]

    @cached_property
    def code(self) -> list[typed.Node]:
        """All the nodes of their bodies."""
        return list(typed.walk(*(typer.body(each) for each in self.methods if each.declaration.body)))

    @cached_property
    def classes(self) -> list[ClassSymbol]:
        """The classes that declare `statics`, and the enums whose constants it uses."""
        created = (each for each in self.domain.task.uses.created if isinstance(each, ClassSymbol))
        enums = [each for each in created if each.is_enum and not each.is_library]
        return list(dict.fromkeys([*(each.owner for each in self.statics), *enums]))


def replay(method: MethodSymbol, linker: Linker, input: Input, reported: Site) -> Replay:
    """Raises `NotExportable` unless the run fails, and runs only code that the JVM has too."""
    cases = contracts.cases(method)
    domain = linker.edited({each.root: Watch() for case in cases for each in case.requires}).link(method)
    state = build_state(domain, input)
    outcome = Machine(domain.task, Budget(), traced=True).run(state, fuel=2 * REPLAY_FUEL)
    witnesses: dict[Span, list[int]] = {}
    for (choice, _), value in state.choices.items():
        if choice.kind is ChoiceKind.ENVIRONMENT:
            raise NotExportable(f"its run uses a value that a test cannot choose: `{choice.name}`")
        if choice.kind not in (ChoiceKind.WITNESS, ChoiceKind.GO_ON):
            raise NotExportable("it calls a method without a body, for which the contract stood in")
        if choice.span:
            witnesses.setdefault(choice.span, []).append(value)
    if outcome.most_cells > _MAX_CELLS:
        raise NotExportable(f"it needs an array of {outcome.most_cells:,} cells, which a test's memory may not hold")
    if outcome.status is Status.CUT:
        raise NotExportable("with the JVM's arithmetic its run cannot be followed to the end, so a test might pass")
    if outcome.status is not Status.FAIL or not outcome.site or not outcome.trace:
        if reported.reason.kind is FailureKind.OVERFLOW:
            raise NotExportable("the JVM lets an overflow wrap around, and on this input no clause notices that")
        raise NotExportable("with the JVM's arithmetic, which wraps around, this input does not fail")
    seen = {what.span: value for what, value in reversed(outcome.trace.events) if isinstance(what, Observe)}
    active = [case for case in cases if all(seen.get(each.root.value.span) for each in case.requires)]
    # A precondition that is not understood has no value in the trace.
    broken = [case for case in cases if _has_clause(case, outcome.site.span)]
    active += [] if any(case in active for case in broken) else broken[:1]
    run = Replay(method, domain, state.input, outcome, outcome.site, active, witnesses)
    if native := next((each for each in run.methods if "native" in each.modifiers), None):
        raise NotExportable(f"it may call the native method `{native.name}`, for which the contract stood in")
    return run


def repeatable_calls(recipe: Recipe) -> list[Instance]:
    """Raises `NotExportable` if the JVM might build another object by them."""
    state = build_state(recipe.domain, recipe.script)
    Machine(recipe.domain.task, Budget()).run(state)
    methods = (each for each in recipe.domain.task.uses.sources if isinstance(each, MethodSymbol))
    if state.choices or any("native" in each.modifiers and not each.owner.is_library for each in methods):
        raise NotExportable("the calls that build its input use values that a test cannot choose")
    return calls_of(state.input)


def _has_clause(case: Case, clause: Span) -> bool:
    return any(each.span == clause for each in (case, *case.ensures, *case.signals))
