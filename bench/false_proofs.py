"""Give the prover methods that fail, with the search for counterexamples switched off. It must prove none of them.

    python bench/false_proofs.py [--programs 2000] [--first SEED] [--no-fixtures] [--show SEED] [REPORT...]

The methods are the violated ones of the fixtures and of each saved JSON report, and generated ones with a deep fault.
Every tenth generated program is also tried without its fault, to show that the prover can prove such programs.
"""

import argparse
import gc
import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

from locfaults import limits

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "soundness"))

import planted
import prover_alone as prover

CONTROL_EVERY = 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("reports", nargs="*", type=Path)
    parser.add_argument("--programs", type=int, default=2_000)
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--no-fixtures", action="store_true")
    parser.add_argument("--show", type=int, metavar="SEED", help="print the faulty program of this seed")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(planted.generate(arguments.show).faulty, end="")
        return 0
    sys.setrecursionlimit(limits.PYTHON_FRAMES)
    gc.set_threshold(200_000, 10, 10)
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def judge(group: str, name: str, claimed: str, kinds: list[str]) -> None:
        is_false = prover.is_false(claimed, kinds)
        counts[group]["false proofs" if is_false else claimed] += 1
        if is_false:
            print(f"{name}: {claimed}, but it fails: {', '.join(kinds)}", flush=True)

    for path, lines in () if arguments.no_fixtures else prover.failing_fixtures().items():
        for method, claimed, kinds in prover.on_fixture(path, lines):
            judge("fixtures", f"{path.name}: {method!r}", claimed, kinds)
    for file in (each for report in arguments.reports for each in json.loads(report.read_text("utf-8"))["files"]):
        violated = {each["name"]: [one["kind"] for one in each["failures"]] for each in file["methods"]}
        analysis, methods = prover.analyze(file["path"])
        for method in (each for each in methods if violated.get(repr(each))):
            judge("reports", f"{file['path']}: {method!r}", prover.claim(analysis, method), violated[repr(method)])
    for seed in range(arguments.first, arguments.first + arguments.programs):
        program = planted.generate(seed)
        judge("planted faults", f"seed {seed} ({program.kind})", *prover.on_faulty(program))
        if seed % CONTROL_EVERY == 0:
            counts["the same without the fault"][prover.on_right(program)] += 1
    for group, own in counts.items():
        print(f"{group}: {own.total()} methods, {json.dumps(own)}")
    return any("false proofs" in each for each in counts.values())


if __name__ == "__main__":
    sys.exit(main())
