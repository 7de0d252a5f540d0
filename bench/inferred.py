"""Count the methods that are proved once every loop invariant and loop measure is taken out of their programs.

    python bench/inferred.py FOLDER [--only TEXT] [--keep DIR] [--flags=--timeout=60]

The folder has one folder of Java files for each program. The rest of the JML stays, and so do the line numbers. Each
method that does not hold is listed with its bounds.
"""

from __future__ import annotations

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.java.walk import walk
from locfaults.source import Source

CHECK = (sys.executable, "-m", "locfaults", "check", "--format", "json", "--jobs", "1", "--no-fixes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="take the programs whose name holds this text")
    parser.add_argument("--keep", type=Path, help="leave the changed programs here")
    parser.add_argument("--flags", type=shlex.split, default=[], help="more flags for `locfaults check`")
    arguments = parser.parse_args()
    totals = Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        for program in sorted(each for each in arguments.folder.iterdir() if arguments.only in each.name):
            copy = (arguments.keep or Path(scratch)) / program.name
            copy.mkdir(parents=True, exist_ok=True)
            for path in program.glob("*.java"):
                text, removed = without_loop_clauses(path.read_bytes().decode("latin-1"))
                (copy / path.name).write_bytes(text.encode("latin-1"))
                totals["clauses removed"] += removed
            done = subprocess.run([*CHECK, *arguments.flags, copy], capture_output=True, check=False)
            for method in (each for file in json.loads(done.stdout)["files"] for each in file["methods"]):
                totals[method["verdict"]] += 1
                if method["verdict"] != "holds":
                    bounds = ", ".join(each["kind"] for each in method["bounds"])
                    print(f"{method['name']}: {method['verdict']} {bounds}", flush=True)
    print(json.dumps(totals))


def without_loop_clauses(text: str) -> tuple[str, int]:
    nodes = (each for declared in parse(Source("", text)).classes for each in walk(declared))
    clauses = [clause for each in nodes if isinstance(each, tree.Loop | tree.ForEach) for clause in each.spec]
    for clause in clauses:
        end = text.index(";", clause.end) + 1
        text = text[: clause.start] + re.sub(r"[^\r\n@/]|/(?![/*@])", " ", text[clause.start : end]) + text[end:]
    return text, len(clauses)


if __name__ == "__main__":
    main()
