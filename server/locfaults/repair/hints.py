"""`HintFinder` asks the failing runs which values would have worked, for the templates that need one."""

from __future__ import annotations

import re
from functools import cached_property

from locfaults.concrete.heap import Object
from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.expected import Difference, differences
from locfaults.repair.operands import is_integer, is_string, unboxed
from locfaults.repair.templates import Hints

_SOLVED_RUNS = 2
_COMPARED_RUNS = 6
_NUMBER = re.compile(r"-?[0-9]{1,18}")


class HintFinder:
    def __init__(self, diagnosis: Diagnosis) -> None:
        self._diagnosis = diagnosis

    def hints(self, root: Root) -> Hints:
        gives_value = root.role in (Role.VALUE, Role.EFFECT)
        corrections = list(self._diagnosis.corrections.values())[:_SOLVED_RUNS] if gives_value else []
        wanted = filter(None, (each.wanted(root.point) for each in corrections))
        numbers = [(each.computed, each.wanted) for each in wanted if is_integer(each.assignment.target.sort)]
        texts = [(_text(actual), _text(expected)) for actual, expected in self._objects if is_string(actual.sort)]
        numbers += [(actual[0], expected[0]) for actual, expected in self._objects if _is_boxed_integer(actual)]
        numbers += filter(None, (_first_numbers(*each) for each in texts))
        return Hints(list(dict.fromkeys(numbers)), list(dict.fromkeys(texts)))

    @cached_property
    def _objects(self) -> list[Difference]:
        """The differences whose actual and expected objects are of one class."""
        context, subject = self._diagnosis.context, self._diagnosis.subject
        runs = [*subject.findings.failures.values(), *(each for each in subject.findings.runs if each.outcome.key)]
        found = differences(context, subject, runs[:_COMPARED_RUNS]).values()
        objects = (each for each in found if all(isinstance(side, Object) for side in each))
        return [each for each in objects if each.actual.sort is each.expected.sort]


def _text(string: Object) -> str:
    return "".join(map(chr, string[0] or ()))


def _is_boxed_integer(box: Object) -> bool:
    return is_integer(unboxed(box.sort))


def _first_numbers(actual: str, expected: str) -> tuple[int, int] | None:
    """The first two that differ, of those that are written in two texts."""
    pairs = zip(_NUMBER.findall(actual), _NUMBER.findall(expected), strict=False)
    return next(((int(given), int(wanted)) for given, wanted in pairs if given != wanted), None)
