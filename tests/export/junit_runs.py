"""Exports every failure of some programs, runs the tests in one JVM, and judges whether each fails as it should."""

import os
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fixture_marks import exports_of

from locfaults.engine.engine import Engine
from locfaults.report.results import Failure, MethodResult
from locfaults.workspace.disk import DiskFiles

JARS = [
    Path("/usr/share/java", f"{name}.jar")
    for name in (
        *("junit-jupiter-api", "junit-jupiter-engine", "opentest4j", "apiguardian-api"),
        *("junit-platform-commons", "junit-platform-engine", "junit-platform-launcher"),
    )
]
_FAILED_ASSERTION = "org.opentest4j.AssertionFailedError"
_ASSERTED = {"the contract demands": "exception", "expected: not <null>": "nullness", "execution timed": "termination"}
_THROWN = {
    "division-by-zero": ("ArithmeticException",),
    "index-out-of-bounds": ("IndexOutOfBoundsException",),
    "null-dereference": ("NullPointerException",),
    "negative-array-size": ("NegativeArraySizeException",),
    "bad-cast": ("ClassCastException",),
    "array-store": ("ArrayStoreException",),
    "assertion": ("AssertionError",),
    "termination": ("StackOverflowError",),
}


class Thrown(NamedTuple):
    type: str
    message: str
    frames: list[str]


@dataclass(eq=False)
class Export:
    method: MethodResult
    failure: Failure
    name: str
    """That of the test class, which is numbered, since overloads give tests of one name."""
    text: str

    def __str__(self):
        return f"{self.method.location.path}: {self.method.name}: {self.failure.message}"


@dataclass(eq=False)
class Program:
    sources: dict[str, str]
    exports: list[Export] = field(default_factory=list)
    refusals: list[tuple[MethodResult, Failure, str]] = field(default_factory=list)


def export_all(path, options):
    check = Engine(DiskFiles(), remembers=False).start(str(path), options)
    result = check.run()
    return program_of(result, exports_of(check, result))


def program_of(result, exports):
    needed = [each for each in (result.path, *result.depends_on) if each.endswith(".java") and os.path.isfile(each)]
    program = Program({os.path.realpath(each): DiskFiles().read(each) for each in needed})
    for method, failure, test in exports:
        if isinstance(test, str):
            program.refusals.append((method, failure, test))
            continue
        name = f"Exported{len(program.exports)}Test"
        text = test.text.replace(f"class {test.file_name.removesuffix('.java')} ", f"class {name} ")
        program.exports.append(Export(method, failure, name, text))
    return program


def run_all(java, folder, programs):
    """For each program, what each of its tests threw, or `None` if it passed. A program that is no Java is left out."""
    jobs, exports = [], {}
    for number, program in enumerate(programs):
        home = folder / str(number)
        for index, (path, text) in enumerate(program.sources.items()):
            _write(home / "code" / str(index) / os.path.basename(path), text)
        for each in program.exports:
            _write(home / "tests" / f"{each.name}.java", each.text)
            name = ".".join([*re.findall(r"\Apackage (.*);", each.text), each.name])
            exports[str(home), name] = program, each
            jobs.append(f"{home}\t{name}\t{'hangs' if 'assertTimeoutPreemptively' in each.text else 'ends'}\n")
    _write(folder / "jobs", "".join(jobs))
    flags = ["-ea", "-XX:-OmitStackTraceInFastThrow", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    runner = [str(Path(__file__).with_name("Runner.java")), "report", "jobs"]
    command = [java, *flags, "-cp", os.pathsep.join(map(str, JARS)), *runner]
    done = subprocess.run(
        command, cwd=folder, env={**os.environ, "LC_ALL": "C.UTF-8"}, capture_output=True, errors="replace", timeout=300
    )
    assert done.returncode == 0, done.stderr

    outcomes, errors = defaultdict(dict), defaultdict(list)
    for line in (folder / "report").read_text(encoding="utf-8").removesuffix("\n").split("\n"):
        event, home, name, *rest = line.split("\t")
        if event == "error":
            errors[home].append((name, *rest))
        else:
            program, export = exports[home, name]
            outcomes[program][export] = Thrown(*rest[:2], rest[2].split()) if rest else None
    in_tests = [found for found in errors.values() if all(name == "tests" for name, _ in found)]
    assert not in_tests, "\n".join(message for found in in_tests for _, message in found)
    assert all(len(found) == len(program.exports) for program, found in outcomes.items())
    return outcomes


def _write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="")


def wrong_outcomes(outcomes):
    """The tests that pass, those that fail for another reason than their failure, and those with a long line."""
    return [
        f"{export}\n{thrown and thrown[:2]}\n{export.text}"
        for found in outcomes.values()
        for export, thrown in found.items()
        if not (thrown and _shows_failure(export, thrown)) or max(map(len, export.text.splitlines())) > 120
    ]


def _shows_failure(export, thrown):
    failure = export.failure
    # An overflow, in code or in a clause, shows only by what goes wrong after it.
    kind = "overflow" if "` overflows" in failure.message else failure.kind
    if thrown.type == _FAILED_ASSERTION:
        said = re.split(r" ==> expected: |, for \w+ = ", thrown.message)[0]
        meant = next((each for start, each in _ASSERTED.items() if said.startswith(start)), None)
        is_clause = _squeezed(said.removesuffix("...")) in _squeezed(_text_at(failure.location))
        return kind in (meant, "overflow") or (is_clause and kind != "undefined-contract")
    lines = _statements(export.text)
    reached = [lines[int(each.partition(":")[2]) - 1] for each in thrown.frames if each.startswith(export.name)]
    in_clause = any(re.search(r"assert(True|Equals)\(", each) for each in reached)
    name = re.escape(export.method.name.partition("(")[0].rpartition(".")[2])
    in_call = any(re.search(rf'[."]{name}\(|\bresult\d* = |^\s*type\(', each) for each in reached) and not in_clause
    if kind == "undefined-contract":
        return in_clause and thrown.type != "java.lang.AssertionError"
    if kind == "overflow":
        return in_call or in_clause or thrown.type == "java.lang.StackOverflowError"
    if kind == "exception":
        return in_call and (thrown.type.endswith("InitializerError") or _simple_name(thrown.type) in failure.message)
    is_expected = thrown.type.endswith((*_THROWN.get(kind, ()), "InitializerError"))
    lines_of_failure = range(failure.location.line, failure.location.end_line + 1)
    places = {f"{os.path.basename(failure.location.path)}:{line}" for line in lines_of_failure}
    return is_expected and (kind == "termination" or (in_call and not places.isdisjoint(thrown.frames)))


def _statements(text):
    """For each line, the whole statement that it is a part of."""
    statements = re.findall(r"(?:.*[^;{}\n]\n)*.*\n", text)
    return [each.replace("\n", "") for each in statements for _ in range(each.count("\n"))]


def _text_at(location):
    lines = re.split(r"\r\n?|\n", DiskFiles().read(location.path))
    return "".join(lines[location.line - 1 : location.end_line])[location.column - 1 :]


def _squeezed(clause):
    return re.sub(r"[\s@/]", "", clause)


def _simple_name(binary_name):
    """The JVM may throw a subclass of the `IndexOutOfBoundsException` that the JDK documents."""
    return re.sub(r".*[.$]|(?:Array|String)(?=IndexOutOf)", "", binary_name)
