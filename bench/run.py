"""Runs the benchmarks of this folder one at a time, each within a time limit. It fails if one of them does."""

import argparse
import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve()
LIMIT_SECONDS = 3600
NEED_CASES = {"collect_signals", "fix_judge", "inferred", "junit_judge", "ochiai", "tutorial"}
"""These take a folder of other people's programs, and so are run by hand."""
TOOLS = {"fit_weights", HERE.stem}


def main() -> int:
    known = [path.stem for path in sorted(HERE.parent.glob("*.py")) if _is_benchmark(path)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument("--limit", type=float, default=LIMIT_SECONDS, help="seconds for each (default: %(default)s)")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"no benchmark is named {', '.join(unknown)}; there are {', '.join(known)}")
    rows = []
    for name in arguments.names or known:
        print(f"\n== {name}", flush=True)
        start = time.monotonic()
        rows.append((name, _run(name, arguments.limit), time.monotonic() - start))
    print("", *(f"{name:16} {outcome:12} {seconds:6.0f} s" for name, outcome, seconds in rows), sep="\n")
    return any(outcome != "passed" for _, outcome, _ in rows)


def _is_benchmark(path: Path) -> bool:
    return path.stem not in NEED_CASES | TOOLS and '__name__ == "__main__"' in path.read_text("utf-8")


def _run(name: str, limit: float) -> str:
    # A group of its own lets the servers and JVMs that it starts end with it.
    process = subprocess.Popen([sys.executable, HERE.with_name(f"{name}.py")], process_group=0)
    try:
        return "failed" if process.wait(limit) else "passed"
    except subprocess.TimeoutExpired:
        return "out of time"
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


if __name__ == "__main__":
    sys.exit(main())
