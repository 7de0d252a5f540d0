"""Compare the interpreter and the circuits with the JVM, on generated programs, and each model of the JDK too.

    python bench/jvm_judge.py [--programs 10000] [--calls 5000] [--first SEED] [--show SEED]

It needs `javac` and `java`, and ends with status 1 if there is a disagreement. The generator is in `tests/jvm`.
"""

from __future__ import annotations

import argparse
import gc
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from locfaults import limits

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "jvm"))

import jvm_collections
import jvm_edge_calls
import jvm_floating
import jvm_pipelines
import jvm_programs
import jvm_text
from jvm_comparison import disagreements
from jvm_models import METHODS

PROGRAMS_PER_COMPILATION = 1000
ALLOWANCE = 2_000_000
"""The work that one program may take in the circuits. A few would take hours."""
GENERATORS = (
    jvm_programs.generate,
    lambda seed: jvm_collections.generate(seed, 3),
    jvm_pipelines.generate,
    jvm_floating.generate,
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--programs", type=int, default=10_000)
    parser.add_argument("--calls", type=int, default=5_000, help="the most calls of one JDK method")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--show", type=int, metavar="SEED", help="print the program of this seed, and judge nothing")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(generate(arguments.show).text, end="")
        return
    sys.setrecursionlimit(limits.PYTHON_FRAMES)
    gc.set_threshold(200_000, 10, 10)
    seeds, start = range(arguments.first, arguments.first + arguments.programs), time.monotonic()
    counts: Counter[str] = Counter()
    for complaint in judge_the_library(arguments.calls, arguments.programs, counts):
        counts["disagreements"] += 1
        print(complaint, flush=True)
    print(f"{len(METHODS)} methods of the JDK, {time.monotonic() - start:.0f} s", file=sys.stderr)
    for done in range(0, len(seeds), PROGRAMS_PER_COMPILATION):
        batch = [generate(seed) for seed in seeds[done : done + PROGRAMS_PER_COMPILATION]]
        for program, complaint in disagreements(batch, counts, allowance=ALLOWANCE):
            counts["disagreements"] += 1
            print(f"seed {program.seed}: {complaint}", flush=True)
        print(f"{done + len(batch)} programs, {time.monotonic() - start:.0f} s", file=sys.stderr)
    for name in (
        "library_calls",
        "bounded_calls",
        "judged",
        "cut",
        "results",
        "exceptions",
        "too_hard_for_circuits",
        "solver_calls",
        "clauses",
        "disagreements",
    ):
        print(f"{name.replace('_', ' '):22}{counts[name]:>14,}")
    sys.exit(counts["disagreements"] > 0)


def generate(seed: int) -> jvm_programs.Program:
    """The generators take turns."""
    turn, kind = divmod(seed, len(GENERATORS))
    return GENERATORS[kind](turn)._replace(seed=seed)


def judge_the_library(calls: int, programs: int, counts: Counter[str]) -> Iterator[str]:
    """What the interpreter alone is judged on: edge values, texts, and long histories of a collection."""
    yield from jvm_edge_calls.disagreements(jvm_edge_calls.ask_the_jvm(METHODS, calls), counts)
    for kind in jvm_text.KINDS:
        yield from jvm_text.disagreements(jvm_text.generate(kind, range(programs // 10)), counts)
    long = [jvm_collections.generate(seed, 20) for seed in range(programs // 20)]
    yield from (f"{each.name}: {complaint}" for each, complaint in disagreements(long, counts, solves=False))


if __name__ == "__main__":
    main()
