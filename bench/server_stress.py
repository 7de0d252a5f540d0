"""Stresses the language server through a real client: 1,000 rapid edits, saves and cancels across 20 files.

Workers are killed along the way. It fails unless the last diagnostics are those of a fresh `locfaults check`, and
memory has stayed flat.
"""

import asyncio
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "lsp"))

from lsp_stress import stress

FILES, STEPS, KILLS = 20, 1000, 10
MOST_GROWTH = 1.15


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        outcome = asyncio.run(stress(Path(folder).resolve(), FILES, STEPS, KILLS, seed=1))
    differences = sorted(outcome.shown ^ outcome.expected)
    print(f"{STEPS:,} edits across {FILES} files, {outcome.kills} workers killed")
    print(f"final diagnostics: {len(outcome.shown)}, of which {len(differences)} differ from a fresh check")
    for mark in differences:
        print("  only in", "the editor:" if mark in outcome.shown else "the check:", *mark)
    print("MB after each tenth, server:      ", *(f"{size:4.0f}" for size in outcome.server_megabytes))
    print("MB after each tenth, with workers:", *(f"{size:4.0f}" for size in outcome.total_megabytes))
    series = outcome.server_megabytes, outcome.total_megabytes
    flat = all(max(sizes[5:]) <= MOST_GROWTH * max(sizes[:5]) for sizes in series)
    return 0 if flat and not differences else 1


if __name__ == "__main__":
    sys.exit(main())
