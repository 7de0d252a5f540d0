"""Rank the faulty line by Ochiai over JaCoCo's line coverage, side by side with `locfaults test` on the same tests.

    python bench/ochiai.py FOLDER [--shard K/N] [--keep DIR] [--flags=--no-fixes]

Each layout has a `case.json`, with the path of the `faulty` file and the numbers of its lines that are `faults`. Lines
with one score are taken in random order, so Ochiai's figures are expected values; "at best" puts the fault first among
them. Its time is that of compiling and running in a JVM that is already warm, and ours that of the whole command.
"""

from __future__ import annotations

import json
import math
import statistics
from collections import Counter
from pathlib import Path

from maven_layouts import by_us, on_jvm, parse_arguments

DEPTHS = (1, 3, 5)


def main() -> None:
    arguments = parse_arguments(__doc__)
    found = {name: Counter[int]() for name in ("locfaults", "Ochiai", "Ochiai at best")}
    seconds: dict[str, list[float]] = {name: [] for name in found}
    for layout, run in zip(arguments.layouts, on_jvm(arguments.layouts, arguments.limit, arguments.keep), strict=True):
        case = json.loads((layout / "case.json").read_text())
        faults = {f"{Path(case['faulty']).name}:{line}" for line in case["faults"]}
        files, ours = by_us(layout, arguments.flags)
        scores, lines = ochiai(list(run["tests"].values())), our_lines(files)
        for depth in DEPTHS:
            chance = chance_within(scores, faults, depth)
            found["locfaults"][depth] += not faults.isdisjoint(lines[:depth])
            found["Ochiai"][depth] += chance
            found["Ochiai at best"][depth] += chance > 0
        for name, times in seconds.items():
            times.append(ours if name == "locfaults" else run["seconds"])
    print(f"{len(arguments.layouts)} faults")
    for name, counts in found.items():
        ranks, times = ", ".join(f"top {depth}: {counts[depth]:.1f}" for depth in DEPTHS), seconds[name]
        print(f"{name}: {ranks}; median {statistics.median(times):.2f} s, mean {statistics.mean(times):.2f} s")


def ochiai(tests: list[dict]) -> dict[str, float]:
    """The score of each line that a failing test has run."""
    failing = [each for each in tests if each["outcome"] == "failed"]
    failed = Counter(line for each in failing for line in each["lines"])
    passed = Counter(line for each in tests if each["outcome"] == "passed" for line in each["lines"])
    return {line: round(count / math.sqrt(len(failing) * (count + passed[line])), 9) for line, count in failed.items()}


def chance_within(scores: dict[str, float], faults: set[str], depth: int) -> float:
    """The probability that a faulty line is among the first `depth`, if ties are broken at random."""
    best = max((score for line, score in scores.items() if line in faults), default=None)
    if best is None:
        return 0
    tied = [line for line, score in scores.items() if score == best]
    read = min(len(tied), max(0, depth - sum(score > best for score in scores.values())))
    return 1 - math.comb(sum(line not in faults for line in tied), read) / math.comb(len(tied), read)


def our_lines(files: list[dict]) -> list[str]:
    """The suspects of the first failure that the report tells in full."""
    failures = (each for file in files for method in file["methods"] for each in method["failures"])
    told = next((each for each in failures if each["suspects"] and not each["explained_by"]), {"suspects": []})
    return [f"{Path(each['path']).name}:{each['line']}" for each in told["suspects"]]


if __name__ == "__main__":
    main()
