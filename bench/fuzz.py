"""Runs the engine on damaged versions of the fixtures. It fails on an exception, an `internal` problem or a hang.

A version's number decides its text, for as long as the fixtures stay the same.
"""

import argparse
import os
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "fuzz"))

from fuzz_support import Fuzzer

PROGRESS = 10_000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the number of the first version")
    parser.add_argument("--count", type=int, default=100_000)
    arguments = parser.parse_args()
    os.environ["LOCFAULTS_DEBUG"] = "1"
    fuzzer, faults, slowest = Fuzzer(), Counter[str](), 0.0
    for done, number in enumerate(range(arguments.first, arguments.first + arguments.count), 1):
        start = time.process_time()
        if fault := fuzzer.fault(number):
            # Of the faults that were raised at one place, only the first is shown with its traceback.
            place = next((line for line in reversed(fault.splitlines()) if line.startswith("  File")), fault)
            faults[place] += 1
            shown = fault if faults[place] == 1 else fault.splitlines()[-1]
            print(f"Version {number}: {fuzzer.version(number)!a}\n{shown}", flush=True)
        slowest = max(slowest, time.process_time() - start)
        if done % PROGRESS == 0:
            print(f"{done} versions, {faults.total()} faults", flush=True)
    print(
        f"{arguments.count} versions in {time.process_time():.0f} s of processor time; the slowest took {slowest:.1f} s"
    )
    print("versions with each outcome:", ", ".join(f"{name} {count}" for name, count in fuzzer.outcomes.most_common()))
    print(f"{faults.total()} faults at {len(faults)} places")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
