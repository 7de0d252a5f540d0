"""Runs the static methods of a generated class: `on_the_jvm` there, and `Interpreted` here."""

import subprocess
import tempfile
from pathlib import Path

from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.values import Input
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.program import Program
from locfaults.java.syntax import parse
from locfaults.source import Source

_QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
_SMALL_HEAP = "-Xmx64m"  # A call that asks for a huge array fails at once.


def on_the_jvm(classes, calls):
    """What `Judge.java` prints for each call. `classes` has texts by name, and a call is a name and numbers."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in classes.items():
            Path(folder, f"{name}.java").write_text(text, encoding="utf-8")
        files = [Path(__file__).with_name("Judge.java"), *(f"{name}.java" for name in classes)]
        options = ["-nowarn", "-proc:none", "-encoding", "utf-8", "-XDstringConcat=inline", "-d", "."]
        _run(["javac", *(f"-J{each}" for each in _QUICK_START), *options, *files], folder)
        lines = "\n".join(" ".join(map(str, [name, *values])) for name, values in calls)
        return _run(["java", *_QUICK_START, _SMALL_HEAP, "-cp", ".", "Judge"], folder, lines).splitlines()


def _run(command, folder, text=""):
    done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


class Linked:
    """A class that needs no other file, with the arithmetic of the JVM."""

    def __init__(self, name, text):
        program = Program(NoOtherFiles())
        self._class = program.file(parse(Source(f"{name}.java", text))).classes[name]
        self._linker = Linker(program, "wrap")

    def domain(self, method_name):
        [method] = self._class.methods[method_name]
        return self._linker.link(method)


class NoOtherFiles:
    def unit(self, path):
        return None

    def declaring(self, folder, name):
        return []

    def extending(self, folder, name, *, is_root):
        return []


class Interpreted:
    def __init__(self, domain, budget):
        self._domain, self._machine = domain, Machine(domain.task, budget)
        self.state = None
        """That of the latest run."""

    def run(self, values, fuel):
        self.state = build_state(self._domain, input_of(self._domain, values))
        return self._machine.run(self.state, fuel=fuel)


def input_of(domain, values):
    return Input(dict(zip(domain.schema.parameters, values, strict=True)))


def simple_name(sort):
    return sort.name.rpartition(".")[2]
