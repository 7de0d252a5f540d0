"""How the cost of `check` grows: each job at its usual size and at ten times that, with a fault and without.

Each measurement is a fresh process with one engine and the default options. Seconds are processor time after the
imports. It fails on a wrong verdict, on an overrun timeout, or if the larger job costs over `MOST_GROWTH` times more.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from locfaults import limits
from locfaults.engine.check import FileCheck  # noqa: F401  (so that importing it is not timed)
from locfaults.engine.engine import Engine
from locfaults.options import Options
from locfaults.workspace.disk import DiskFiles

MOST_GROWTH = 20
LEAST_SECONDS = 0.1
"""A ratio to less than this is noise."""
FACTORING_SECONDS, GRACE_SECONDS = 0.5, 0.5
Classes = dict[str, str]


def _clamp(index: int, *, faulty: bool) -> str:
    return f"""
    //@ ensures \\result == (x < 0 ? 0 : x > {index + 9} ? {index + 9} : x);
    static int clamp{index}(int x) {{
        int y = x;
        if (x < 0) y = 0;
        if (x > {index + 9 + faulty}) y = {index + 9};
        return y;
    }}"""


def files(count: int, faulty: bool) -> Classes:
    """Every tenth has a fault."""
    return {f"C{index}": _clamp(index, faulty=faulty and index % 10 == 0) for index in range(count)}


def methods(count: int, faulty: bool) -> Classes:
    """Every tenth has a fault."""
    return {"C": "".join(_clamp(index, faulty=faulty and index % 10 == 0) for index in range(count))}


def lines(count: int, faulty: bool) -> Classes:
    """Every line feeds the result, and every fifth is a branch."""
    body = [f"if (x > {line % 50}) s = s + 1; else s += 1;" if line % 5 == 0 else "s = s + 1;" for line in range(count)]
    body[count // 2 + 1] = "s = s - 1;" if faulty else "s = s + 1;"
    return _method(f"0 <= x && x <= 100;\n//@ ensures \\result == x + {count}", ["int s = x;", *body, "return s;"])


def iterations(count: int, faulty: bool) -> Classes:
    """The fault shows only in the last iteration of the longest run."""
    loop = ["for (int i = 0; i < x; i++) {", f"if (i < {count - faulty})", "s = s + 2;", "}"]
    return _method(f"0 <= x && x <= {count};\n//@ ensures \\result == 2 * x", ["int s = 0;", *loop, "return s;"])


def arms(count: int, faulty: bool) -> Classes:
    chain = [f"if (x == {arm}) s = {2 * arm + (faulty and arm == count - 1)}; else" for arm in range(count)]
    return _method(f"0 <= x && x < {count};\n//@ ensures \\result == 2 * x", ["int s;", *chain, "s = 0;", "return s;"])


def terms(count: int, faulty: bool) -> Classes:
    total = " + ".join(["x"] * (count - 1)) + (" - x" if faulty else " + x")
    return _method(f"0 <= x && x <= 100;\n//@ ensures \\result == {count} * x", [f"return {total};"])


def _method(contract: str, body: list[str]) -> Classes:
    return {"C": "\n".join([f"//@ requires {contract};", "static int f(int x) {", *body, "}"])}


LONGEST = limits.CHAIN - 10
JOBS: dict[Callable[[int, bool], Classes], int] = {
    files: 100,
    methods: 20,
    lines: 100,
    iterations: 10,
    arms: LONGEST // 10,
    terms: LONGEST // 10,
}
FACTORING = """
    //@ requires 1 < p && p <= q && q < 4294967296L && p < 2147483648L;
    //@ ensures \\result != 4611685975477714963L;
    static long product(long p, long q) { return p * q; }"""


class Cost(NamedTuple):
    seconds: float
    wall_seconds: float
    megabytes: int
    counts: Counter[str]
    verdicts: Counter[str]
    has_fix: bool


def main() -> int:
    names = [*(job.__name__ for job in JOBS), "factoring"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", default=names, help=f"any of {', '.join(names)}")
    chosen = parser.parse_args().jobs
    print(f"{'job':26} {'seconds':>8} {'MB':>5} {'runs':>8} {'clauses':>9} {'solver calls':>12}  verdicts")
    misses = [miss for job, size in JOBS.items() if job.__name__ in chosen for miss in _compare(job, size)]
    if "factoring" in chosen:
        cost = _measure("64-bit factoring", {"C": FACTORING}, Options(timeout=FACTORING_SECONDS, unwind=1))
        print(f"--timeout {FACTORING_SECONDS} ended it after {cost.wall_seconds:.2f} s")
        misses += ["factoring overran its timeout"] * (cost.wall_seconds > FACTORING_SECONDS + GRACE_SECONDS)
    print(*(f"missed: {miss}" for miss in misses), sep="\n")
    return bool(misses)


def _compare(job: Callable[[int, bool], Classes], size: int) -> list[str]:
    misses = []
    for faulty, kind in ((False, "correct"), (True, "faulty")):
        small, large = (_measure(f"{n} {job.__name__}, {kind}", job(n, faulty), Options()) for n in (size, 10 * size))
        for cost in (small, large):
            if ("violated" in cost.verdicts) != faulty or cost.verdicts.keys() & {"unknown", "unsupported", "vacuous"}:
                misses.append(f"{job.__name__}, {kind}: {dict(cost.verdicts)}")
        growth = max(large.seconds / max(small.seconds, LEAST_SECONDS), large.megabytes / small.megabytes)
        if growth > MOST_GROWTH:
            misses.append(f"{job.__name__}, {kind}: ten times the job costs {growth:.0f} times as much")
    return misses


def _measure(title: str, classes: Classes, options: Options) -> Cost:
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn")) as process:
        for name, members in classes.items():
            Path(folder, f"{name}.java").write_text(f"class {name} {{\n{members}\n}}\n")
        cost = process.submit(_check, folder, options).result()
    verdicts = ", ".join(f"{count} {name}" for name, count in cost.verdicts.items()) + ", a fix" * cost.has_fix
    counts = f"{cost.counts['runs']:8} {cost.counts['clauses']:9} {cost.counts['solver_calls']:12}"
    print(f"{title:26} {cost.seconds:8.2f} {cost.megabytes:5} {counts}  {verdicts}", flush=True)
    return cost


def _check(folder: str, options: Options) -> Cost:
    verdicts, has_fix = Counter[str](), False
    engine, start, wall_start = Engine(DiskFiles()), time.process_time(), time.monotonic()
    for path in sorted(map(str, Path(folder).glob("*.java"))):
        for method in engine.check(path, options).methods:
            verdicts[method.verdict] += 1
            has_fix |= any(suspect.fixes for failure in method.failures for suspect in failure.suspects)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    return Cost(time.process_time() - start, time.monotonic() - wall_start, peak, engine.counts, verdicts, has_fix)


if __name__ == "__main__":
    sys.exit(main())
