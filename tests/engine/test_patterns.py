"""Patterns in `case` and record patterns. They are no fixture, since the fixtures are compiled with JDK 17."""

from pathlib import Path

from fixture_marks import mismatches


def test_patterns():
    assert list(mismatches(Path(__file__).with_name("java21") / "Patterns.java")) == []
