"""`HintFinder` asks the failing runs which values would have worked, for the templates that need one."""

from __future__ import annotations

from functools import cached_property

from locfaults.concrete.heap import Object
from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.expected import differences
from locfaults.repair.operands import is_integer, is_string
from locfaults.repair.templates import Hints

_SOLVED_RUNS = 2
_COMPARED_RUNS = 6


class HintFinder:
    def __init__(self, diagnosis: Diagnosis) -> None:
        self._diagnosis = diagnosis

    def hints(self, root: Root) -> Hints:
        gives_value = root.role in (Role.VALUE, Role.EFFECT)
        corrections = list(self._diagnosis.corrections.values())[:_SOLVED_RUNS] if gives_value else []
        wanted = filter(None, (each.wanted(root.point) for each in corrections))
        numbers = [(each.computed, each.wanted) for each in wanted if is_integer(each.assignment.target.sort)]
        return Hints(numbers, self._texts)

    @cached_property
    def _texts(self) -> list[tuple[str, str]]:
        context, subject = self._diagnosis.context, self._diagnosis.subject
        runs = [*subject.findings.failures.values(), *(each for each in subject.findings.runs if each.outcome.key)]
        found = differences(context, subject, runs[:_COMPARED_RUNS]).values()
        texts = (each for each in found if all(isinstance(side, Object) and is_string(side.sort) for side in each))
        return list(dict.fromkeys((_text(actual), _text(expected)) for actual, expected in texts))


def _text(string: Object) -> str:
    return "".join(map(chr, string[0]))
