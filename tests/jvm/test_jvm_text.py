"""Formats, regular expressions, numerals, dates and large numbers give the text or the exception that the JVM gives."""

from collections import Counter

import pytest
from jvm_text import KINDS, disagreements, generate

EXPRESSIONS = 150

pytestmark = pytest.mark.usefixtures("javac_and_java")


@pytest.mark.parametrize("kind", KINDS)
def test_the_interpreter_agrees_with_the_jvm(kind):
    counts = Counter()
    assert list(disagreements(generate(kind, range(EXPRESSIONS)), counts)) == []
    assert counts["judged"] > 3 * counts["cut"]
