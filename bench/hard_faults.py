"""Ranks faults that no single small edit undoes: a wrong formula, two slips in a line, a condition of another shape.

Each program in `programs/` is correct, and `// BROKEN text` gives a faulty version of its line. One line is broken at
a time, and the engine sees none of these comments. A language model wrote the programs and labelled the faults, and
the weights are fitted to them too. It fails if a program does not pass unbroken, or if a fault goes unnoticed.
"""

import argparse
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from locfaults.engine.class_query import ClassQuery
from locfaults.engine.engine import Engine
from locfaults.options import Options
from locfaults.report.results import FileResult

PROGRAMS = Path(__file__).parent / "programs"
BROKEN = re.compile(r" // BROKEN (.*)")
TIMEOUT = 120
"""So long that the budget of work decides every result, and not the machine."""


class Fault(NamedTuple):
    path: str
    line: int
    text: str


class OneFile(NamedTuple):
    path: str
    text: str

    def read(self, path: str) -> str | None:
        return self.text if path == self.path else None

    def find(self, query: ClassQuery) -> list[str]:
        return [self.path] if query.matches(self.path, self.text) else []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mode", choices=("fixes", "no-fixes"), help="measure only this one")
    parser.add_argument("programs", nargs="*", help="class names; all by default")
    arguments = parser.parse_args()
    paths = [each for each in sorted(PROGRAMS.glob("*.java")) if each.stem in (arguments.programs or [each.stem])]
    is_sound = sum(map(_passes_unbroken, paths)) == len(paths)
    faults = [fault for path in paths for fault in _faults(path)]
    print(f"{len(faults)} faults in {len(paths)} programs")
    for mode in [arguments.mode] if arguments.mode else ["fixes", "no-fixes"]:
        is_sound &= _measure(mode, faults)
    return not is_sound


def _check(path: str, text: str, *, fixes: bool) -> FileResult:
    return Engine(OneFile(path, BROKEN.sub("", text))).check(path, Options(fixes=fixes, timeout=TIMEOUT))


def _passes_unbroken(path: Path) -> bool:
    result = _check(path.name, path.read_text("utf-8"), fixes=False)
    wrong = [f"{each.name} is {each.verdict}" for each in result.methods if not each.verdict.startswith("holds")]
    wrong += [each.message for each in result.problems]
    for each in wrong:
        print(f"{path.name}, unbroken: {each}")
    return not wrong


def _faults(path: Path) -> Iterator[Fault]:
    lines = path.read_text("utf-8").split("\n")
    for index, line in enumerate(lines):
        if found := BROKEN.search(line):
            margin = line[: len(line) - len(line.lstrip())]
            yield Fault(path.name, index + 1, "\n".join([*lines[:index], margin + found[1], *lines[index + 1 :]]))


def _measure(mode: str, faults: list[Fault]) -> bool:
    ranks, seconds, misses, flagged, mended = [], [], [], 0, 0
    for fault in faults:
        start = time.process_time()
        result = _check(fault.path, fault.text, fixes=mode == "fixes")
        seconds.append(time.process_time() - start)
        failures = [each for method in result.methods for each in method.failures]
        lists = [[each.location.line for each in failure.suspects] for failure in failures]
        suspects = [each for failure in failures for each in failure.suspects]
        flagged += bool(failures)
        mended += any(fix.kind == "code" for each in suspects for fix in each.fixes)
        ranks.append(rank := _rank(lists, fault.line))
        if rank != 1:
            found = f"rank {rank}" if rank else "not listed" if failures else "not noticed"
            misses.append(
                f"  {fault.path}:{fault.line}: {found}; the first suspects are {[each[:3] for each in lists]}"
            )
    top1, top3, listed = (sum(0 < each <= most for each in ranks) for most in (1, 3, sys.maxsize))
    print(
        f"{mode}: top1 {top1}, top3 {top3}, listed {listed}, noticed {flagged} of {len(faults)}; "
        f"a code fix for {mended}; median {median(seconds):.2f} s of processor time",
        *misses,
        sep="\n",
        flush=True,
    )
    return flagged == len(faults)


def _rank(lists: list[list[int]], faulty: int) -> int:
    """How many lines a user reads who goes down all the failures' lists side by side, or 0 if none has the fault.

    The other lines at the fault's depth count as read before it.
    """
    depth = min((each.index(faulty) for each in lists if faulty in each), default=None)
    return 0 if depth is None else len({line for each in lists for line in each[: depth + 1]})


if __name__ == "__main__":
    sys.exit(main())
