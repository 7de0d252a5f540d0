"""The one table of weights, `weights.toml`. A signal is a member of any enum that has a section there."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from functools import cache
from pathlib import Path

Signals = Mapping[Enum, float]
"""What is known of a line or a patch. Values are from 0 to 1, 0 if absent, and add up over combined edits."""
TABLE = Path(__file__).with_name("weights.toml")


def score(signals: Signals) -> float:
    """The higher it is, the likelier the line is at fault, or the patch is the one that the user wants."""
    return sum(weight(signal) * value for signal, value in signals.items())


def name_of(signal: Enum) -> str:
    return f"{type(signal).__name__}.{signal.name}"


@cache
def weight(signal: Enum) -> float:
    row = _table()[type(signal).__name__][signal.name]
    return row.get("fitted", row["prior"])


@cache
def _table() -> dict[str, dict[str, dict[str, float]]]:
    import tomllib

    return tomllib.loads(TABLE.read_text(encoding="utf-8"))
