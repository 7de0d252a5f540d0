"""The phrases that several features share. All are plain text, with code between backticks."""

from __future__ import annotations

import os

from locfaults.lsp.workers.overlay import path_key
from locfaults.report.results import Failure, Location, MethodResult

_VERDICTS = {
    "violated": "Violated",
    "holds": "Holds",
    "holds-within-bounds": "Holds within bounds",
    "vacuous": "Vacuous",
    "unknown": "Unknown",
    "unsupported": "Not checked",
}


def verdict(method: MethodResult, with_reason: bool = True) -> str:
    label = _VERDICTS[method.verdict]
    return f"{label}: {method.reason}" if with_reason and method.reason else label


def failure(failure: Failure) -> str:
    """As in "Postcondition `\\result >= 0` does not hold for i = 0, j = 1 (returned -1)"."""
    inputs = f" for {failure.inputs_text}" if failure.inputs_text else ""
    outcome = f" ({failure.outcome})" if failure.outcome else ""
    return capitalized(failure.message) + inputs + outcome


def place(location: Location, seen_from: str) -> str:
    here = path_key(location.path) == path_key(seen_from)
    return f"line {location.line}" + ("" if here else f" of `{os.path.basename(location.path)}`")


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
