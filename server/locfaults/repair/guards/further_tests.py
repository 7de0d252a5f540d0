"""`try_further` tries a patch on inputs as large as the failing ones, where those lie beyond what the solver covers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import NamedTuple, cast

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain, most_cells
from locfaults.inputs.places import Places
from locfaults.inputs.schema import Number
from locfaults.inputs.values import CELLS, Array, Input, Path, clip
from locfaults.ir.bounds import BoundKind
from locfaults.ir.sites import Status
from locfaults.ir.sorts import Floating
from locfaults.localize.evidence import Traced
from locfaults.search.findings import Findings, Run

_TESTS = 200
_ALLOWANCE = 80_000


class Tested(NamedTuple):
    passed: int
    refutation: Run | None


def try_further(edited: Findings, failing: list[Traced], budget: Budget) -> Tested:
    domain, passed = edited.domain, 0
    machine, fuel = Machine(domain.task, budget), FUEL + 8 * max(each.outcome.fuel for each in failing)
    with budget.allowance(_ALLOWANCE):
        seen = set()
        for input in islice(_variations(domain, [each.input for each in failing]), _TESTS):
            budget.spend(20 + 3 * input.size)
            if input not in seen:
                seen.add(input)
                state = build_state(domain, input)
                outcome = machine.run(state, fuel=fuel)
                if outcome.key:
                    return Tested(passed, Run(state.input, outcome))
                passed += outcome.status is Status.PASS
    return Tested(passed, None)


def lies_beyond(edited: Findings, failing: list[Traced]) -> bool:
    """Whether some failing run is larger than the bounds within which the edited method was searched."""
    return any(
        bound.limit is not None and _size(run, bound.kind) > bound.limit for bound in edited.bounds for run in failing
    )


def _size(run: Traced, kind: BoundKind) -> int:
    match kind:
        case BoundKind.ITERATIONS | BoundKind.RECURSION:
            return max((decision.execution - 1 for decision, _ in run.trace.decisions), default=0)
        case BoundKind.ARRAY_LENGTH | BoundKind.EXTRA_CELLS | BoundKind.OBJECT_CELLS | BoundKind.QUANTIFIED_VALUES:
            return max((each.length for each in run.input.nodes if isinstance(each, Array)), default=0)
        case BoundKind.INPUT_BITS:
            return max((each.bit_length() + 1 for each in run.input.numbers()), default=0)
    return 0


def _variations(domain: Domain, inputs: list[Input]) -> Iterator[Input]:
    """Endless. Each keeps or raises the size of a failing input, since a patch may only put the failure off."""
    draw = Random(0)
    while True:
        draft = build_state(domain, draw.choice(inputs)).input.copy()
        places, growth = Places(domain, draft), draw.choice((0, 0, 1, 2, None))
        for place in places:
            if isinstance(slot := place.slot, Number) and not (place.is_pinned or isinstance(slot.sort, Floating)):
                value = cast(int, place.get())
                grown = 2 * value if growth is None else value + (growth if value >= 0 else -growth)
                moved = draw.choice((grown, grown, value, _near(value, draw)))
                place.put(clip(moved, domain.bounds(place.path, slot)))
        for array, path in places.arrays().items():
            if array.holds_numbers and array.cells:
                _refill(domain, array, path, len(array.cells) if growth is None else growth, draw)
        places.tidy()
        yield draft


def _refill(domain: Domain, array: Array, path: Path, more: int, draw: Random) -> None:
    element, cells = array.shape.element, cast(list[int], array.cells)
    assert isinstance(element, Number)
    length = min(clip(len(cells) + more, domain.lengths(path)), most_cells(array.shape))
    cells += cells[-1:] * (length - len(cells))
    if isinstance(element.sort, Floating):
        return
    style, one = draw.randrange(4), _near(draw.choice(cells), draw)
    for index, cell in enumerate(cells):
        moved = (cell, one, _near(cell, draw), _near(cell, draw) if draw.random() < 0.25 else cell)[style]
        cells[index] = clip(moved, domain.ranges.get((*path, index)) or domain.bounds((*path, CELLS), element))


def _near(value: int, draw: Random) -> int:
    return draw.choice((value + 1, value - 1, value + draw.randint(-9, 9), 2 * value, 10 * value, -value, 0))
