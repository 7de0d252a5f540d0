"""Compare the typed tree with javac: the type and the constant value of each expression, and the target of each use.

    python bench/javac_judge.py [--class-path JARS] [--unknown] PATH...
    python bench/javac_judge.py --programs 80 [--first SEED]

Each PATH is a folder that is compiled on its own. The files that javac rejects are counted and left out.
It needs a JDK, and ends with status 1 if there is a disagreement. The comparison is in `tests/semantic`.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from locfaults import limits

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "semantic"))

from generated_programs import compiled
from javac_comparison import ask_javac, disagreements

PROGRAMS_PER_COMPILATION = 20
COUNTS = (
    *("files", "files that javac rejects", "expressions", "expressions typed in part", "expressions not typed"),
    *("constants", "targets", "targets not found", "refusals", "disagreements"),
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    parser.add_argument("--class-path", metavar="JARS", help="for javac only; to the typed tree these stay unknown")
    parser.add_argument("--unknown", action="store_true", help="also list what the typed tree does not know")
    parser.add_argument("--programs", type=int, default=0, help="judge this many generated programs")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    arguments = parser.parse_args()
    if not (arguments.paths or arguments.programs):
        parser.error("give a PATH or --programs")
    sys.setrecursionlimit(limits.PYTHON_FRAMES)
    options, total = ["--class-path", arguments.class_path] if arguments.class_path else [], 0
    for path in arguments.paths:
        if not (files := sorted(path.resolve().rglob("*.java"))):
            parser.error(f"{path} holds no Java file")
        total += judge(str(path), ask_javac(files, *options), lists_unknown=arguments.unknown)
    if arguments.programs:
        with tempfile.TemporaryDirectory() as folder:
            answers = generated(range(arguments.first, arguments.first + arguments.programs), Path(folder))
            total += judge("generated programs", answers, lists_unknown=arguments.unknown)
    sys.exit(total > 0)


def generated(seeds: range, folder: Path) -> list[dict]:
    """javac itself crashes on a few ill-typed statements, which then costs one batch."""
    answers = []
    for first in range(0, len(seeds), PROGRAMS_PER_COMPILATION):
        batch = seeds[first : first + PROGRAMS_PER_COMPILATION]
        try:
            answers += compiled(batch, folder).answers
        except subprocess.CalledProcessError:
            print(f"javac failed on the seeds {batch[0]} to {batch[-1]}, which are left out")
    return answers


def judge(title: str, answers: list[dict], *, lists_unknown: bool) -> int:
    counts: Counter[str] = Counter()
    for line in disagreements(answers, counts, (lambda each: print("unknown:", each)) if lists_unknown else None):
        counts["disagreements"] += 1
        print(line)
    print(title, *(f"  {name:28}{counts[name]:>10,}" for name in COUNTS), sep="\n")
    return counts["disagreements"]


if __name__ == "__main__":
    main()
