"""The JVM as judge: every test that can be exported from the fixtures fails there, and for the reason reported."""

from fixture_marks import MARKED, marks_of, settings_of
from junit_runs import export_all, wrong_outcomes

from locfaults.options import Selection

LEAST_EXPORTED = 185
"""Refusing a test is always safe, so this floor keeps the exporter from refusing more."""


def failing_methods(path):
    """The fixtures' own test shows that no other method fails, and those that hold take the longest to check."""
    return [Selection(line=line) for line, mark, _ in marks_of(path) if mark == "FAILS"]


def test_every_exported_test_fails_for_its_reason(run_on_jvm, monkeypatch):
    monkeypatch.setenv("LOCFAULTS_DEBUG", "1")
    outcomes = run_on_jvm([export_all(path, settings_of(path)[0], *failing_methods(path)) for path in MARKED])
    wrong = wrong_outcomes(outcomes)
    assert not wrong, "\n".join(wrong)
    assert sum(map(len, outcomes.values())) >= LEAST_EXPORTED
