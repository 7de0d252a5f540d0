"""Checks Java text that is held in memory."""

import textwrap

import pytest

from locfaults.engine.engine import Engine
from locfaults.options import Options, Selection


class Project:
    def __init__(self):
        self.texts = {}
        self.proofs = False
        self.engine = Engine(self)

    def read(self, path):
        return self.texts.get(path)

    def find(self, query):
        return sorted(path for path, text in self.texts.items() if query.matches(path, text))

    def write(self, path, text):
        self.texts[path] = textwrap.dedent(text).lstrip("\n")

    def check(self, text=None, *, path="A.java", listener=None, method=None, inputs=None, first_line=None, **options):
        if text is not None:
            self.write(path, text)
        selection = Selection(method=method, inputs=inputs or {}, first_line=first_line)
        return self.engine.check(
            path, Options(**{"timeout": 120, "proofs": self.proofs, **options}), selection, listener
        )

    def method(self, text=None, **settings):
        """The result of the last method."""
        return self.check(text, **settings).methods[-1]

    def failure(self, text=None, **settings):
        [failure] = self.method(text, **settings).failures
        return failure


@pytest.fixture
def project(monkeypatch):
    monkeypatch.setenv("LOCFAULTS_DEBUG", "1")
    return Project()


@pytest.fixture
def proving(project):
    """A project in which proofs are tried, as they are for a user."""
    project.proofs = True
    return project
