"""What the two judges of `locfaults test` share: the runs of Maven layouts, by JUnit on the JVM and by us."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

JARS = Path("/usr/share/java")
"""Where Debian's junit4, junit5 and libjacoco-java put them."""
NEEDED = (
    *("junit4", "hamcrest", "opentest4j", "apiguardian-api", "univocity-parsers", "junit-vintage-engine"),
    *(f"junit-jupiter-{each}" for each in ("api", "engine", "params")),
    *(f"junit-platform-{each}" for each in ("commons", "engine", "launcher")),
    *("org.jacoco.core", "asm-all"),
)
COMMAND = shlex.split(os.environ.get("LOCFAULTS", "locfaults"))


def parse_arguments(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("folder", type=Path, help="each folder in it that has src/test is a layout")
    parser.add_argument("--shard", default="1/1", metavar="K/N", help="take only the Kth of every N layouts")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the runs on the JVM for the next time")
    parser.add_argument("--limit", type=float, default=5, help="the seconds after which a test fails on the JVM")
    parser.add_argument("--flags", default="", help="more flags for locfaults")
    arguments = parser.parse_args()
    part, parts = map(int, arguments.shard.split("/"))
    arguments.layouts = sorted(each.parents[1] for each in arguments.folder.glob("*/src/test"))[part - 1 :: parts]
    return arguments


def on_jvm(layouts: Sequence[Path], limit: float, keep: Path | None = None) -> list[dict]:
    """For each layout: whether it `compiles`, its `seconds`, and its `tests`, each with an `outcome` and `lines`."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        kept = {str(each): folder / f"{_digest(each)}.json" for each in layouts}
        if missing := [each for each, path in kept.items() if not path.exists()]:
            path = os.pathsep.join([scratch, *(str(JARS / f"{each}.jar") for each in NEEDED)])
            source = Path(__file__).with_name("JUnitRuns.java")
            subprocess.run(["javac", "-nowarn", "-cp", path, "-d", scratch, source], check=True)
            command = ["java", "-Xmx512m", "-XX:+UseSerialGC", "-cp", path, "JUnitRuns", str(limit), scratch, *missing]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
                tests = {}
                for kind, name, first, second in (line.rstrip("\n").split("\t") for line in process.stdout):
                    if kind == "test":
                        tests[name] = {"outcome": first, "lines": second.split()}
                    else:
                        run = {"compiles": first == "true", "seconds": float(second), "tests": tests}
                        kept[name].write_text(json.dumps(run))
                        tests = {}
        if lost := [each for each, path in kept.items() if not path.exists()]:
            raise SystemExit(f"The JVM ended while it ran the tests of {lost[0]}.")
        return [json.loads(each.read_text()) for each in kept.values()]


def by_us(layout: Path, flags: str) -> tuple[list[dict], float]:
    """The files of the JSON report, and the seconds that the command took."""
    command, start = (
        [*COMMAND, "test", "--format", "json", "--jobs", "1", *shlex.split(flags), layout],
        time.monotonic(),
    )
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    try:
        return json.loads(done.stdout)["files"], time.monotonic() - start
    except ValueError:
        raise SystemExit(f"No report for {layout}: {done.stderr}") from None


def _digest(layout: Path) -> str:
    return hashlib.sha256(b"".join(each.read_bytes() for each in sorted(layout.glob("src/**/*.java")))).hexdigest()
