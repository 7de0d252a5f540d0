"""Compare with OpenJML on the examples of its tutorial, beside some of which its output is kept.

    python bench/tutorial.py FOLDER

The folder is `tutorial` of OpenJML/openjml.github.io. Each file is checked with only its `.jml` file and the files that
its first line names beside it. Where there is an output, the methods that the two tools flag are compared by name, and
each difference is listed. It fails on a crash.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

CHECK = (sys.executable, "-m", "locfaults", "check", "--format", "json", "--jobs", "1")
REJECTED = "(an error)"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    totals = Counter[str]()
    for path in sorted(parser.parse_args().folder.rglob("*.java")):
        ours, output = flagged_by_us(path), path.with_suffix(".out")
        totals["files"] += 1
        if ours is None:
            totals["crashed"] += 1
            print(f"{path.name}: crashed", flush=True)
        elif output.exists():
            theirs = flagged_by_openjml(output.read_text())
            totals["same" if ours == theirs else "different"] += 1
            if ours != theirs:
                print(f"{path.name}: only ours {sorted(ours - theirs)}, only OpenJML's {sorted(theirs - ours)}")
    print(json.dumps(totals))
    return int(totals["crashed"] > 0)


def flagged_by_us(path: Path) -> set[str] | None:
    named = re.findall(r"\w+\.java", path.read_text("latin-1").partition("\n")[0])
    with tempfile.TemporaryDirectory() as scratch:
        for each in filter(Path.exists, [path.with_suffix(".jml"), *map(path.with_name, named)]):
            shutil.copy(each, scratch)
        done = subprocess.run([*CHECK, shutil.copy(path, scratch)], capture_output=True, check=False)
    if not done.stdout or b"Traceback" in done.stderr:
        return None
    files = json.loads(done.stdout)["files"]
    problems = [each for file in files for each in file["problems"]]
    if any(each["code"] == "internal" for each in problems):
        return None
    violated = (each["name"] for file in files for each in file["methods"] if each["verdict"] == "violated")
    names = {each.partition("(")[0].rpartition(".")[2] for each in violated}
    return names | {REJECTED for each in problems if each["severity"] == "error"}


def flagged_by_openjml(output: str) -> set[str]:
    names = re.findall(r": verify: .* in method (?:[\w.]+\.)?(\w+)", output)
    return {*names, *([REJECTED] if ": error: " in output else [])}


if __name__ == "__main__":
    sys.exit(main())
