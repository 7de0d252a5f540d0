"""Runs the failing input as the JVM would, to learn what a test can see of it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from locfaults.budget import Budget
from locfaults.engine.interface import NotExportable
from locfaults.ir.core import Observe, Site
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.types import HIDDEN, Field
from locfaults.java import tree
from locfaults.java.linker import Linker
from locfaults.java.lower.edits import Edit, Watch
from locfaults.java.symbols import MethodSymbol
from locfaults.run.inputs import StateBuilder
from locfaults.run.machine import Machine
from locfaults.search.search import REPLAY_FUEL
from locfaults.source import Span

_WITNESS = re.compile(r"@\d+:\d+#")


@dataclass
class Replay:
    site: Site
    """Where it fails."""
    cases: list[tuple[MethodSymbol, tree.SpecCase]]
    """Those whose precondition the input meets. The test needs no guard, since its input is fixed."""
    threw: bool
    witnesses: Mapping[str, int]
    """For the quantifiers without bounds."""
    statics: list[Field]
    """The user's static fields that the method or its contract uses."""


def replay(method: MethodSymbol, shape: Shape, values: Valuation) -> Replay:
    """Raises `NotExportable` if the JVM would not fail."""
    preconditions = {case: _preconditions(case) for _, case in method.cases}
    watched: dict[tree.Node, Edit] = {each: Watch() for group in preconditions.values() for each in group}
    task = Linker(method.owner.program, "wrap").edited(watched).link(method)
    builder = StateBuilder(shape, values)
    outcome = Machine(task, Budget(), traced=True).run(builder.build(), fuel=2 * REPLAY_FUEL)
    if not all(map(_WITNESS.search, builder.choices)):
        raise NotExportable("it calls a method without a body, for which the contract stood in")
    if outcome.status != "fail" or not outcome.site or not outcome.trace:
        raise NotExportable("the JVM lets an overflow wrap around, and on this input no clause notices that")
    seen: dict[Span, object] = {}
    threw = False
    for what, value in outcome.trace.events:
        if isinstance(what, Observe):
            seen.setdefault(what.span, value)
            threw |= what.span == method.span and what.type is HIDDEN
    active = [
        (written_on, case)
        for written_on, case in method.cases
        if all(seen.get(written_on.owner.at(each)) for each in preconditions[case])
    ]
    return Replay(outcome.site, active, threw, builder.choices, [each for each in task.uses.statics if each.owner])


def _preconditions(case: tree.SpecCase) -> list[tree.Expr]:
    return [each for clause in case.clauses if clause.keyword == "requires" for each in clause.expressions]
