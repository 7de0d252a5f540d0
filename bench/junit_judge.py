"""Compare the verdicts of `locfaults test` with JUnit's on the JVM, test by test.

    python bench/junit_judge.py FOLDER [--shard K/N] [--keep DIR]

It needs a JDK and Debian's junit4, junit5 and libjacoco-java, and ends with status 1 if there is a disagreement.
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator

from maven_layouts import by_us, on_jvm, parse_arguments

OUTCOMES = {
    "holds": "passed",
    "holds-within-bounds": "passed",
    "violated": "failed",
    "vacuous": "skipped",
    "absent": "skipped",
}
"""The other verdicts claim nothing."""


def main() -> None:
    arguments, counts = parse_arguments(__doc__), Counter[str]()
    for layout, run in zip(arguments.layouts, on_jvm(arguments.layouts, arguments.limit, arguments.keep), strict=True):
        if not run["compiles"]:
            print(f"{layout.name}: does not compile")
            continue
        files, _ = by_us(layout, f"--no-fixes {arguments.flags}")
        for name, judgment, remark in compare(files, run["tests"]):
            counts[judgment] += 1
            if judgment != "agrees":
                print(f"{layout.name}: {name}: {judgment}: {remark}", flush=True)
    print(f"{counts.total()} tests in {len(arguments.layouts)} layouts: {dict(counts)}")
    sys.exit(bool(counts["DISAGREES"]))


def compare(files: list[dict], tests: dict[str, dict]) -> Iterator[tuple[str, str, str]]:
    """For each test: its name, `agrees`, `DISAGREES` or the verdict that claims nothing, and a remark."""
    ours = {each["name"].partition("(")[0]: each for file in files for each in file["methods"]}
    theirs = {".".join(name.split(".")[-2:]).replace("$", "."): each["outcome"] for name, each in tests.items()}
    for name in sorted(ours.keys() | theirs.keys()):
        method, outcome = ours.get(name, {"verdict": "absent", "reason": None}), theirs.get(name, "is not run")
        verdict = method["verdict"]
        judgment = verdict if verdict not in OUTCOMES else "agrees" if OUTCOMES[verdict] == outcome else "DISAGREES"
        yield name, judgment, f"{method['reason'] or verdict}; on the JVM it {outcome}"


if __name__ == "__main__":
    main()
