"""The command as a user runs it, in a folder of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]


class Command:
    words = (sys.executable, "-m", "locfaults")

    def __call__(self, *arguments, env=None, **more):
        environment = os.environ | (env or {})
        done = subprocess.run(
            [*self.words, *arguments], capture_output=True, encoding="utf-8", env=environment, timeout=120, **more
        )
        assert "Traceback" not in done.stderr
        return done

    def report(self, *arguments, **more):
        """The exit status and the JSON report of `check`, without the times."""

        def without_times(fields):
            return {name: value for name, value in fields.items() if name != "seconds"}

        done = self("check", "--format=json", *arguments, **more)
        return done.returncode, json.loads(done.stdout, object_hook=without_times)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Command()


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture
def shipping(cli):
    """A file whose fault is on line 8, and breaks the clause on line 4 for `grams = 2000`."""
    path = Path("Shipping.java")
    path.write_bytes((REPOSITORY / "fixtures/demo/Shipping.java").read_bytes())
    return path
