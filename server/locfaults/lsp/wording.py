"""The phrases that several features share. All are plain text, with code between backticks."""

from __future__ import annotations

import os

from locfaults.engine.paths import path_key
from locfaults.lsp.marks import Blame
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
    if not (with_reason and method.reason):
        return label
    # What holds needs no reason, so there it is a qualifier: "Holds for the given inputs".
    return f"{label} {method.reason}" if method.verdict == "holds" else f"{label}: {method.reason}"


def failure(failure: Failure) -> str:
    """As in "Postcondition `\\result >= 0` does not hold for i = 0, j = 1 (returned -1)"."""
    return capitalized(failure.message) + run(failure)


def run(failure: Failure, quote: str = "") -> str:
    """The end of a sentence, as in " for i = 0, j = 1 (returned -1)", with `quote` around the inputs."""
    inputs = f" for {quote}{failure.inputs_text}{quote}" if failure.inputs_text else ""
    return inputs + (f" ({failure.outcome})" if failure.outcome else "")


def suspect(blame: Blame) -> str:
    """The rank and a reason short enough for a lens, as in "Suspect 1 of 4: the false branch would pass"."""
    return f"{blame.label}: {_gist(blame)}"


def _gist(blame: Blame) -> str:
    here, broken = blame.location, blame.broken.failure
    if blame.suspect.role == "contract":
        return "the contract may be wrong"
    if (here.path, here.line) == (broken.location.path, broken.location.line):
        return "the check fails here"
    for path in broken.paths:
        if [deviation.location for deviation in path.deviations] == [here]:
            return f"the {'false' if path.deviations[0].taken else 'true'} branch would pass"
        if (here,) in path.mcs and not path.deviations:
            return "another value would pass"
        if (here,) in path.mcs:
            return f"decides the branch on {place(path.deviations[-1].location, here.path)}"
    return "may take the wrong branch" if blame.suspect.role == "condition" else "may give the wrong value"


def place(location: Location, seen_from: str) -> str:
    here = path_key(location.path) == path_key(seen_from)
    return f"line {location.line}" + ("" if here else f" of `{os.path.basename(location.path)}`")


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
