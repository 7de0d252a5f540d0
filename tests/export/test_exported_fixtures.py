"""The JVM as judge: every test that can be exported from the fixtures fails there, and for the reason reported."""

from fixture_marks import MARKED, marks_of, settings_of
from junit_runs import export_all, wrong_outcomes

LEAST_EXPORTED = 115
"""Refusing a test is always safe, so this floor keeps the exporter from refusing more."""


def test_every_exported_test_fails_for_its_reason(run_on_jvm, monkeypatch):
    monkeypatch.setenv("LOCFAULTS_DEBUG", "1")
    failing = [path for path in MARKED if any(mark == "FAILS" for _, mark, _ in marks_of(path))]
    outcomes = run_on_jvm([export_all(path, *settings_of(path)) for path in failing])
    wrong = wrong_outcomes(outcomes)
    assert not wrong, "\n".join(wrong)
    assert sum(map(len, outcomes.values())) >= LEAST_EXPORTED
