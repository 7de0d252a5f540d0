"""Java texts to check, the text that a fix leaves, and a listener that keeps what an editor would be shown."""

from fixture_marks import FIXTURES

from locfaults.engine.interface import Listener
from locfaults.source import Source


def fixture(name):
    return (FIXTURES / name).read_text(encoding="utf-8")


def method(contract, body, parameters="int a", result="int"):
    """The body starts on line 4."""
    return f"class A {{\n//@ {contract}\nstatic {result} f({parameters}) {{\n{body}\n}}\n}}"


def applied(text, fix):
    source, place = Source("", text), fix.location
    start, end = source.offset(place.line, place.column), source.offset(place.end_line, place.end_column)
    return text[:start] + fix.text + text[end:]


class Partials(Listener):
    wants_partial = True

    def __init__(self):
        self.seen = []

    def partial(self, result):
        self.seen.append(result)
