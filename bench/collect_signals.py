"""Runs the product on faults whose lines are known, and saves what `fit_weights.py` needs.

The list of cases has a JSON object on each line:

    suite, name   which case it is
    program       cases of one program stay together in cross-validation
    arguments     those of the `locfaults` command
    faults        the faulty lines, each as [file name, line]; without any, the case is only run
    within        optional: [file name, last line], if the other lines are a harness and so are not ranked
    original      optional: the name of an earlier case, whose failures say nothing of this one

For each case the folder gets SUITE/NAME.json, the JSON report, and SUITE/NAME.signals. That holds numbers and the
names of signals, and no code. A case that is already there is skipped, so a collection can be taken up again.
"""

import argparse
import json
import multiprocessing
import re
import sys
import time
from pathlib import Path
from typing import Any, TextIO

import locfaults.engine.check  # noqa: F401  Imported once, and not in the process of each case.
from locfaults.cli.arguments import parse_arguments
from locfaults.cli.check import check
from locfaults.cli.json_report import JsonReport
from locfaults.report.results import Failure, FileResult

Case = dict[str, Any]


class Recorder(JsonReport):
    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream)
        self.results: list[FileResult] = []

    def add(self, result: FileResult) -> None:
        super().add(result)
        self.results.append(result)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=300, help="seconds for each case (default: %(default)s)")
    arguments = parser.parse_args()
    lost = 0
    for case in map(json.loads, arguments.cases.read_text("utf-8").splitlines()):
        saved = _path(arguments.folder, case["suite"], case["name"], ".signals")
        if not saved.exists():
            saved.parent.mkdir(parents=True, exist_ok=True)
            process = multiprocessing.get_context("fork").Process(target=_collect, args=(case, arguments.folder))
            process.start()
            process.join(arguments.limit)
            process.kill()
        if not saved.exists():
            print(f"{case['suite']} {case['name']}: no result", flush=True)
            lost += 1
    return lost > 0


def _path(folder: Path, suite: str, name: str, suffix: str) -> Path:
    return folder / suite / (re.sub(r"\W", "_", name) + suffix)


def _collect(case: Case, folder: Path) -> None:
    suite, name, start = case["suite"], case["name"], time.process_time()
    with _path(folder, suite, name, ".json").open("w", encoding="utf-8") as stream:
        recorder = Recorder(stream)
        check(parse_arguments([*case["arguments"], "--format", "json", "--jobs", "1"]), recorder)
    known = _failures_of(_path(folder, suite, case["original"], ".json")) if "original" in case else set()
    methods = [method for result in recorder.results for method in result.methods]
    failures = [each for method in methods for each in method.failures if (method.name, each.kind) not in known]
    numbers: dict[tuple[str, int], int] = {}
    lists = [_lines(case, each, numbers) for each in failures]
    saved = {
        **{key: case[key] for key in ("suite", "name", "program")},
        "seconds": round(time.process_time() - start, 2),
        "is_ranked": bool(case["faults"]),
        "faulty": [number for place, number in numbers.items() if list(place) in case["faults"]],
        "failures": [each for index, each in enumerate(lists) if each not in lists[:index]],
    }
    _path(folder, suite, name, ".signals").write_text(json.dumps(saved), "utf-8")


def _failures_of(report: Path) -> set[tuple[str, str]]:
    methods = (method for file in json.loads(report.read_text("utf-8"))["files"] for method in file["methods"])
    return {(method["name"], each["kind"]) for method in methods for each in method["failures"]}


def _lines(case: Case, failure: Failure, numbers: dict[tuple[str, int], int]) -> list[tuple[int, list[Any]]]:
    """The suspects in their order, each as the number of its line and its vectors of signals."""
    lines = []
    for suspect in failure.suspects:
        file, line = place = Path(suspect.location.path).name, suspect.location.line
        if "within" not in case or (file == case["within"][0] and line <= case["within"][1]):
            vectors = [{name: round(value, 3) for name, value in each.items()} for each in suspect.signals]
            lines.append((numbers.setdefault(place, len(numbers)), vectors))
    return lines


if __name__ == "__main__":
    sys.exit(main())
