"""`Unseen` runs the code on calls that no test makes. They have no expected results, but they tell patches apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import cycle, islice
from typing import Any, NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.heap import Object
from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.inputs.containers import model_of
from locfaults.inputs.domain import Domain
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.core import Routine
from locfaults.ir.sites import Key
from locfaults.ir.sorts import VOID, ClassSort, Sort
from locfaults.java.lower.linker import runs_body
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.repair.guards.arguments import Arguments, content_of
from locfaults.search.findings import Findings, Run

_CALLS = 48
_CALLS_OF_A_TEST = 12
_LONGEST_TEST = 40_000
"""The fuel of a test whose calls are worth varying, if there are shorter ones."""
_DEPTH = 4
"""How deep into their objects results are compared."""
_SPARE_FUEL = 30_000
# Allowances, in units of work
_LISTING = 60_000
_RUNNING = 60_000


class Returned(NamedTuple):
    """What the last call of the test gave, which is the varied one or one that builds on it."""

    value: object


class Failed(NamedTuple):
    key: Key | None
    """`None` if it ran out of fuel."""


Ending = Returned | Failed | None
"""`None` if nothing is known."""


class _Call(NamedTuple):
    """A variation of one of the calls that a test makes."""

    test: Run
    number: int
    seed: int


class Unseen:
    def __init__(self, tests: Findings, budget: Budget) -> None:
        self._arguments, self._budget = Arguments(), budget
        made: list[tuple[Run, int]] = []
        with budget.allowance(_LISTING):
            lister = _Lister(tests.domain, budget, self._arguments)
            for test in (each for at, each in enumerate(tests.runs) if at < 2 or each.outcome.fuel <= _LONGEST_TEST):
                made += [(test, number) for number in lister.calls(test)]
        # The first call of each test comes before the second of any.
        made.sort(key=lambda each: each[1])
        self._calls = [_Call(*each, seed) for seed, each in enumerate(islice(cycle(made), _CALLS))]

    def endings(self, domain: Domain) -> list[Ending]:
        """How each call ends in this version of the code."""
        machine, found = _Varier(domain, self._budget, self._arguments), list[Ending]()
        with self._budget.allowance(_RUNNING):
            for call in self._calls:
                found.append(machine.ending(call))
        return found + [None] * (len(self._calls) - len(found))

    def traced(self, domain: Domain) -> Iterator[Outcome]:
        yield from map(_Varier(domain, self._budget, self._arguments, traced=True).outcome, self._calls)


class _Watcher(Machine):
    """Sees the calls that test code makes of the code under test."""

    def __init__(self, domain: Domain, budget: Budget, arguments: Arguments, *, traced: bool = False) -> None:
        super().__init__(domain.task, budget, traced=traced)
        self._domain, self._arguments = domain, arguments
        self._is_inside, self._count = False, 0

    def start(self, test: Run, fuel: int) -> Outcome:
        self._count = 0
        return self.run(build_state(self._domain, test.input), fuel=fuel)

    def called(self, method: MethodSymbol, run: Callable[..., Any], receiver: list[Any], given: list[Any]) -> Any:
        raise NotImplementedError

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        method = runs_body(self.task, routine)
        if method is None or method.owner.is_library or method.owner.is_test_code:
            return run

        def watched(*arguments: Any) -> Any:
            if self._is_inside:
                return run(*arguments)
            self._is_inside, first = True, len(arguments) - len(method.parameters)
            try:
                return self.called(method, run, [*arguments[:first]], [*arguments[first:]])
            finally:
                self._is_inside, self._count = False, self._count + 1

        return watched


class _Lister(_Watcher):
    def calls(self, test: Run) -> list[int]:
        """The numbers of those with an argument that can be varied. The last ones are nearest to what is asserted."""
        self._numbers: list[int] = []
        self.start(test, min(test.outcome.fuel, _LONGEST_TEST) + _SPARE_FUEL)
        return self._numbers[-_CALLS_OF_A_TEST:]

    def called(self, method: MethodSymbol, run: Callable[..., Any], receiver: list[Any], given: list[Any]) -> Any:
        pairs = enumerate(zip(given, _sorts(method), strict=True))
        if sum(self._arguments.note(value, sort, (method, at)) for at, (value, sort) in pairs):
            self._numbers.append(self._count)
        return run(*receiver, *given)


class _Varier(_Watcher):
    def outcome(self, call: _Call) -> Outcome:
        self._call, self._is_made = call, False
        self._returned: Returned | None = None
        return self.start(call.test, 4 * min(call.test.outcome.fuel, _LONGEST_TEST) + _SPARE_FUEL)

    def ending(self, call: _Call) -> Ending:
        outcome = self.outcome(call)
        if self._returned or not self._is_made:
            return self._returned
        return Failed(outcome.key) if outcome.key or outcome.bound == LONGEST_RUN else None

    def called(self, method: MethodSymbol, run: Callable[..., Any], receiver: list[Any], given: list[Any]) -> Any:
        if self._count < self._call.number:
            return run(*receiver, *given)
        if self._count == self._call.number:
            self._is_made, given = True, self._arguments.varied(given, _sorts(method), method, self._call.seed)
        self._returned = None
        result = run(*receiver, *given)
        is_void = method.result.sort is VOID or method.is_constructor
        self._returned = Returned(
            [_value(each, _DEPTH - 1) for each in (*receiver, *given)] if is_void else _value(result, _DEPTH)
        )
        return result


def _value(held: Any, depth: int) -> object:
    """A copy that compares by value. Of a collection, only what it holds counts."""
    if not isinstance(held, Object) or not depth:
        return None if isinstance(held, Object) else held
    if (at := content_of(held)) is not None:
        return _value(held[at], depth)
    if (model := model_of(held.sort)) and isinstance(held.sort, ClassSort):
        return [_value(held[held.sort.layout.index(each)], depth) for each in model.fields]
    return [_value(each, depth - 1) for each in held]


def _sorts(method: MethodSymbol) -> list[Sort]:
    return [each.sort for each in method.parameter_types]
