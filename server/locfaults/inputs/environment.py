"""What a `Scanner`, a `Random` or the clock gives: choices that are drawn, shown and pinned as inputs are."""

from __future__ import annotations

from collections.abc import Mapping

from locfaults.inputs.values import Chosen, Input
from locfaults.ir.core import Choice, ChoiceKind, Choose
from locfaults.ir.graph import Function
from locfaults.ir.task import Task

ENVIRONMENT = "@environment"
"""Their name among the inputs."""
FIRST_CHARACTER = 32
"""A choice of characters ends a line or a word with any value below this, such as its simplest."""


def sources(task: Task) -> dict[str, Choice]:
    """The choices that the task takes from the environment, by the names that they are shown with."""
    named: dict[str, Choice] = {}
    for choice in dict.fromkeys(each for function in task.functions.values() for each in _sources_in(function)):
        name = choice.name
        while name in named:
            name += "'"
        named[name] = choice
    return named


def _sources_in(function: Function) -> list[Choice]:
    if _sources_in not in function.compiled:
        chosen = (each.choice for block in function.blocks for each in block.instructions if isinstance(each, Choose))
        function.compiled[_sources_in] = [each for each in chosen if each.kind is ChoiceKind.ENVIRONMENT]
    found: list[Choice] = function.compiled[_sources_in]
    return found


def series(given: Input, choice: Choice) -> list[int]:
    """The values that an input has of one choice, in the order in which a run takes them."""
    count = max((each.number + 1 for each in given.choices if each.choice == choice), default=0)
    return [given.chosen(choice, number) for number in range(count)]


def as_taken(given: Input, taken: Mapping[Chosen, int]) -> Input:
    """The input with just the values that its run has taken from the environment."""
    kept = {each: value for each, value in given.choices.items() if each.choice.kind is not ChoiceKind.ENVIRONMENT}
    kept |= {each: value for each, value in taken.items() if each.choice.kind is ChoiceKind.ENVIRONMENT}
    return given if kept == given.choices else Input(given.roots, kept)
