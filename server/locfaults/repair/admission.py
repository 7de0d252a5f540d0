"""`for_known_runs`: an edited task that does not evaluate again a precondition which the known runs have met."""

from __future__ import annotations

from dataclasses import replace

from locfaults.ir.builder import Builder
from locfaults.ir.core import TRUE
from locfaults.ir.graph import Return
from locfaults.ir.task import Task
from locfaults.localize.known_runs import KnownRuns


def for_known_runs(edited: Task, original: Task, known: KnownRuns) -> Task:
    """The task itself if the edit reaches the precondition, or that may use up values that a run has chosen."""
    precondition = next((each for each in edited.functions if each.only_assumes), None)
    if precondition is None or not all(run.outcome.admitted and not run.input.choices for run in known.all):
        return edited
    reached = [precondition]
    for each in reached:
        if edited.functions[each] is not original.functions.get(each):
            return edited
        reached += [callee for callee in edited.functions[each].callees if callee not in reached]
    function = edited.functions[precondition]
    code = Builder(function.span)
    for parameter in function.parameters:
        code.parameter(parameter.sort)
    code.close(Return(TRUE))
    return replace(edited, functions={**edited.functions, precondition: code.finish()})
