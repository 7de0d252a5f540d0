"""The JVM as judge: every test that can be exported from the fixtures fails there, and for the reason reported."""

import pytest
from fixture_marks import MARKED, checked
from junit_runs import program_of, wrong_outcomes

pytestmark = pytest.mark.xdist_group("fixtures")

LEAST_EXPORTED = 185
"""Refusing a test is always safe, so this floor keeps the exporter from refusing more."""


def test_every_exported_test_fails_for_its_reason(run_on_jvm):
    outcomes = run_on_jvm([program_of(each.result, each.exports) for each in map(checked, MARKED)])
    wrong = wrong_outcomes(outcomes)
    assert not wrong, "\n".join(wrong)
    assert sum(map(len, outcomes.values())) >= LEAST_EXPORTED
