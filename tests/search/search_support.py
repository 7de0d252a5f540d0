"""Checks one method of a class that is held in memory."""

from locfaults.engine.engine import Engine
from locfaults.options import Options, Selection


class _OneFile:
    def __init__(self, text):
        self._text = text

    def read(self, path):
        return self._text if path == "A.java" else None

    def find(self, query):
        return []


def check(members, inputs=None, **options):
    """The result of the method `f` among these members of a class."""
    engine = Engine(_OneFile(f"class A {{{members}\n}}"))
    settings = Options(**{"timeout": 120, "fixes": False, "proofs": False, **options})
    [result] = engine.check("A.java", settings, Selection(method="f", inputs=inputs or {})).methods
    return result
