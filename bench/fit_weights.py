"""Fits the ranking's weights to saved signals, and reports fitted and cross-validated figures.

The model is the product's own: a line scores the best weighted sum among its vectors of signals. The fit raises the
softmax probability of each failure's faulty lines. Each weight keeps the sign of its prior and is drawn toward it, so
a signal that the data seldom show keeps its prior. Cross-validation leaves out whole programs.
"""

import argparse
import gzip
import json
import math
import re
import sys
import tomllib
import zlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

from locfaults.localize.weights import TABLE

DATA = Path(__file__).with_name("signals.jsonl.gz")
FOLDS = 5
STEPS = 40
RATE = 0.25
"""The size of the first step, in spreads."""
SPREAD = 0.4
"""How far the weight of a line's signal is expected to lie from its prior."""
SPREAD_OF_PATCHES = 0.2
"""The weights of patches also choose among the fixes of one line, of which the faulty lines say nothing."""
SHARPNESS = 2.0, 4.0
"""Of the softmax, for a failure with patches and for one without. Only ratios of weights matter to a ranking."""
WITHOUT_PATCHES = 0.5
"""A failure with patches is also fitted without them, as it is ranked before repair. This weighs that example."""
SAME_PROGRAM = 0.4
"""The cases of one program teach much the same, so n of them count as `n ** (1 - SAME_PROGRAM)`."""
FIXED = "Repair.CODE_FIXED"
"""Only the best few patches are checked, so this signal repeats the order of the weights that were collected with."""
NOISE = 0.02
"""The least probability that the loss reckons with, so that a hopeless case does not sway the fit."""


class Vector(NamedTuple):
    signals: tuple[int, ...]
    values: tuple[float, ...]
    has_patch: bool
    unchecked: tuple[float, ...]
    """The values before any patch was checked."""

    def score(self, weights: Sequence[float]) -> float:
        return sum(map(mul, map(weights.__getitem__, self.signals), self.values))


Lines = dict[int, list[Vector]]
"""The suspects of one failure by their numbers, in the order that the product gave them."""


class Case(NamedTuple):
    suite: str
    name: str
    program: str
    faulty: set[int]
    failures: list[Lines]

    @property
    def fold(self) -> int:
        return zlib.crc32(self.program.encode()) % FOLDS


class Example(NamedTuple):
    lines: Lines
    faulty: set[int]
    importance: float
    sharpness: float


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--collected", type=Path, help="use this folder of collect_signals.py, not the saved signals")
    parser.add_argument("--write", action="store_true", help="write the weights, and save the signals that were used")
    parser.add_argument("--misses", action="store_true", help="list the cases whose fault is not first")
    arguments = parser.parse_args()
    rows = _collected(arguments.collected) if arguments.collected else _saved()
    table = tomllib.loads(TABLE.read_text("utf-8"))
    priors = {f"{section}.{name}": row["prior"] for section, own in table.items() for name, row in own.items()}
    numbers, start = {name: number for number, name in enumerate(priors)}, list(priors.values())
    cases = [_case(row, numbers) for row in rows]
    fitted = _fit(cases, start)
    by_fold = [_fit([each for each in cases if each.fold != fold], start) for fold in range(FOLDS)]
    columns = {
        "as collected": [_rank([list(lines) for lines in each.failures], each.faulty) for each in cases],
        "priors": [_rank_by(start, each) for each in cases],
        "fitted": [_rank_by(fitted, each) for each in cases],
        "cross-validated": [_rank_by(by_fold[each.fold], each) for each in cases],
    }
    _report(cases, columns)
    for case, rank in zip(cases, columns["fitted"], strict=True) if arguments.misses else ():
        if rank != 1 and case.failures:
            print(f"{case.suite} {case.name}: {f'rank {rank}' if rank else 'not listed'}")
    if arguments.write:
        _write(dict(zip(priors, fitted, strict=True)))
        DATA.write_bytes(gzip.compress("".join(f"{json.dumps(row)}\n" for row in rows).encode(), mtime=0))
    return 0


def _collected(folder: Path) -> list[dict[str, Any]]:
    rows = [json.loads(each.read_text("utf-8")) for each in sorted(folder.glob("*/*.signals"))]
    return [row for row in rows if row["is_ranked"]]


def _saved() -> list[dict[str, Any]]:
    return [json.loads(line) for line in gzip.decompress(DATA.read_bytes()).splitlines()]


def _case(row: dict[str, Any], numbers: dict[str, int]) -> Case:
    """A signal that the table has dropped is left out."""

    def vector(signals: dict[str, float]) -> Vector:
        known = {numbers[name]: value for name, value in signals.items() if name in numbers}
        unchecked = tuple(0.0 if number == numbers[FIXED] else value for number, value in known.items())
        has_patch = any(name.startswith("Repair.") for name in signals)
        return Vector(tuple(known), tuple(known.values()), has_patch, unchecked)

    failures = [{line: list(map(vector, vectors)) for line, vectors in each} for each in row["failures"]]
    return Case(row["suite"], row["name"], row["program"], set(row["faulty"]), failures)


# Fitting


def _fit(cases: Sequence[Case], priors: Sequence[float]) -> list[float]:
    """Gradient descent with Adam's steps, which shrink to nothing."""
    sizes = Counter(each.program for each in cases)
    examples = [example for case in cases for example in _examples(case, sizes[case.program] ** -SAME_PROGRAM)]
    bare = (vector for each in examples for own in each.lines.values() for vector in own if not vector.has_patch)
    of_lines = {signal for vector in bare for signal in vector.signals}
    spreads = [SPREAD if signal in of_lines else SPREAD_OF_PATCHES for signal in range(len(priors))]
    weights, means, squares = list(priors), [0.0] * len(priors), [0.0] * len(priors)
    for step in range(1, STEPS + 1):
        slopes = [(weight - prior) / spread**2 for weight, prior, spread in zip(weights, priors, spreads, strict=True)]
        for example in examples:
            _add_slopes(slopes, weights, example)
        for at, slope in enumerate(slopes):
            means[at] += 0.3 * (slope - means[at])
            squares[at] += 0.05 * (slope**2 - squares[at])
            size = math.sqrt(squares[at] / (1 - 0.95**step)) + 1e-9
            moved = weights[at] - RATE * (1 - step / STEPS) * spreads[at] * means[at] / size
            weights[at] = moved if moved * priors[at] > 0 else 0.0
    return [round(each, 3) for each in weights]


def _examples(case: Case, importance: float) -> list[Example]:
    """Each failure as it is ranked at each stage: without patches, with them, and once they are checked."""
    found, share = [], importance / max(1, len(case.failures))
    for lines in case.failures:
        if case.faulty.isdisjoint(lines) or case.faulty.issuperset(lines):
            continue  # No weights would change its rank.
        bare = {line: [each for each in vectors if not each.has_patch] for line, vectors in lines.items()}
        if bare != lines:
            early = {line: [each._replace(values=each.unchecked) for each in own] for line, own in lines.items()}
            found += [Example(each, case.faulty, share / 2, SHARPNESS[0]) for each in (lines, early)]
        found.append(Example(bare, case.faulty, share * (1 if bare == lines else WITHOUT_PATCHES), SHARPNESS[1]))
    return found


def _add_slopes(slopes: list[float], weights: Sequence[float], example: Example) -> None:
    """Adds the gradient of `-log(NOISE + the probability of the faulty lines)`."""
    best = {line: max((each.score(weights), each) for each in vectors) for line, vectors in example.lines.items()}
    top = max(best.values())[0]
    odds = {line: math.exp(example.sharpness * (score - top)) for line, (score, _) in best.items()}
    total = sum(odds.values())
    right = sum(odds.get(line, 0.0) for line in example.faulty) / total
    scale = example.importance * example.sharpness / (NOISE + right) / total
    for line, (_, vector) in best.items():
        if abs(pull := scale * odds[line] * (right - (line in example.faulty))) > 1e-4:
            for signal, value in zip(vector.signals, vector.values, strict=True):
                slopes[signal] += pull * value


# Figures


def _rank_by(weights: Sequence[float], case: Case) -> int:
    def ordered(lines: Lines) -> list[int]:
        return sorted(lines, key=lambda line: -round(max(each.score(weights) for each in lines[line]), 6))

    return _rank([ordered(each) for each in case.failures], case.faulty)


def _rank(lists: Sequence[Sequence[int]], faulty: set[int]) -> int:
    """How many lines a user reads who goes down all the failures' lists side by side, or 0 if none has a fault.

    The other lines at the fault's depth count as read before it.
    """
    depth = min((depth for each in lists for depth, line in enumerate(each) if line in faulty), default=None)
    return 0 if depth is None else 1 + len({line for each in lists for line in each[: depth + 1]} - faulty)


def _report(cases: Sequence[Case], columns: dict[str, list[int]]) -> None:
    suites: dict[str, list[int]] = defaultdict(list)
    for index, case in enumerate(cases):
        suites[case.suite].append(index)
    print(f"{'first / in three':16} {'cases':>6} {'flagged':>8} {'listed':>7}", *(f"{each:>16}" for each in columns))
    for suite, own in suites.items():
        flagged, listed = sum(bool(cases[each].failures) for each in own), sum(bool(cases[each].faulty) for each in own)
        counts = [[sum(0 < ranks[each] <= most for each in own) for most in (1, 3)] for ranks in columns.values()]
        print(
            f"{suite:16} {len(own):6} {flagged:8} {listed:7}", *(f"{f'{one} / {three}':>16}" for one, three in counts)
        )


def _write(fitted: dict[str, float]) -> None:
    lines, section = [], ""
    for line in TABLE.read_text("utf-8").splitlines():
        if found := re.fullmatch(r"\[(\w+)\]", line):
            section = found[1]
        elif found := re.fullmatch(r"(\w+) = \{ prior = ([^, ]+).*\}", line):
            line = f"{found[1]} = {{ prior = {found[2]}, fitted = {fitted[f'{section}.{found[1]}']} }}"
        lines.append(f"{line}\n")
    TABLE.write_text("".join(lines), "utf-8")


if __name__ == "__main__":
    sys.exit(main())
