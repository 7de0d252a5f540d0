"""What each diagnostic code means. The hover, `locfaults explain` and SARIF all draw on `EXPLANATIONS`.

The texts are in `codes.toml`, and the tests run every example there.
"""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Explanation:
    title: str
    """One line."""
    summary: str
    """A short paragraph of plain text, with code between backticks."""
    example: str | None = None
    """A Java file that shows this code."""
    mended: str | None = None
    """The same file, mended."""


def _load() -> dict[str, Explanation]:
    tables = tomllib.loads(Path(__file__).with_name("codes.toml").read_text(encoding="utf-8"))
    return {
        code: Explanation(**table | {"summary": " ".join(table["summary"].split())}) for code, table in tables.items()
    }


EXPLANATIONS: Mapping[str, Explanation] = _load()
