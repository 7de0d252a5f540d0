"""Wherever the clock strikes, what was found so far stands."""

import math

import pytest
from engine_support import fixture

from locfaults.budget import Budget, OutOfTime
from locfaults.engine.engine import Engine

STRIKES = 12


class Clock:
    """Runs out for good at a chosen step of work."""

    def __init__(self, monkeypatch):
        self.steps, self.last_step = 0, math.inf
        spend = Budget.spend

        def spend_in_time(budget, units):
            self.steps += 1
            if self.steps > self.last_step:
                raise OutOfTime
            spend(budget, units)

        monkeypatch.setattr(Budget, "spend", spend_in_time)

    def check(self, project, last_step):
        self.steps, self.last_step, project.engine = 0, last_step, Engine(project)
        return project.check()


def lines_of_paths(failure):
    named = [each.location for path in failure.paths for each in path.deviations]
    return {each.line for each in named + [each for path in failure.paths for mcs in path.mcs for each in mcs]}


@pytest.mark.parametrize("name", ["demo/Shipping.java", "ranking/TwoFaults.java"])
def test_the_best_ranking_so_far_stands(project, monkeypatch, name):
    project.write("A.java", fixture(name))
    clock = Clock(monkeypatch)
    verdicts = {each.name: each.verdict for each in clock.check(project, math.inf).methods}
    steps, is_ranked = clock.steps, []
    for strike in range(STRIKES):
        result = clock.check(project, steps * strike // STRIKES)
        assert result.problems == ()
        assert all(each.verdict in ("unknown", verdicts[each.name]) for each in result.methods)
        failures = [failure for each in result.methods for failure in each.failures]
        is_ranked.append(any(each.suspects for each in failures))
        for failure in failures:
            lines = [each.location.line for each in failure.suspects]
            assert len(set(lines)) == len(lines)
            assert lines_of_paths(failure) <= set(lines)
    assert is_ranked == sorted(is_ranked)
    assert is_ranked[-1]


def test_paths_that_the_clock_cut_short_are_not_blamed_on_the_run(project, monkeypatch):
    def strike(*_):
        raise OutOfTime

    monkeypatch.setattr("locfaults.localize.corrections.correction_sets", strike)
    failure = project.failure(fixture("demo/Shipping.java"))
    assert failure.details[-1] == "Time ran out before every deviation and correction set was listed."
