"""The phrases that several features share. All are plain text, with code between backticks."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from locfaults.engine.paths import path_key
from locfaults.lsp.marks import Blame, Broken
from locfaults.report.results import Failure, Location, MethodResult

_VERDICTS = {
    "violated": "Violated",
    "holds": "Holds",
    "holds-within-bounds": "Holds within bounds",
    "vacuous": "Nothing to check",
    "unknown": "Unknown",
    "unsupported": "Not checked",
}
_LITERAL_OR_BRACKET = re.compile(r""" "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | [][{}] """, re.VERBOSE)


def verdict(method: MethodResult, with_reason: bool = True) -> str:
    label = _VERDICTS[method.verdict]
    if not (with_reason and method.reason):
        return label
    # What holds needs no reason, so there it is a qualifier: "Holds for the given inputs".
    return f"{label} {method.reason}" if method.verdict == "holds" else f"{label}: {method.reason}"


def headline(failure: Failure) -> str:
    """What was expected and what came, as in "Expected `\\result` to be 7, but it is 12"."""
    account = failure.account
    if account.expected is None:
        return capitalized(failure.message)
    return (
        f"Expected {account.expected}"
        if account.false_part
        else f"{capitalized(failure.message)}: expected {account.expected}"
    )


def run(failure: Failure, quote: str = "") -> str:
    """The end of a sentence, as in " for i = 0, j = 1 (returned -1)", with `quote` around the inputs."""
    account = failure.account
    inputs = f" for {quote}{account.inputs}{quote}" if account.inputs else ""
    return inputs + (f" ({account.outcome})" if account.outcome else "")


def is_outside(broken: Broken) -> bool:
    """Whether a failure lies outside its method, as in a callee or an invariant, and so must name that method."""
    extent, where = broken.checked.method.extent, broken.location
    return not (where.path == extent.path and extent.line <= where.line <= extent.end_line)


def gist(blame: Blame) -> str:
    """A reason that is short enough for a lens."""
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


def shortened(text: str, longest: int) -> str:
    """Code that is cut keeps its closing backtick."""
    if len(text) <= longest:
        return text
    start = text[: longest - 1]
    return f"{start}…" + "`" * (start.count("`") % 2)


def short_inputs(inputs: str, longest: int) -> str:
    """The longest values lose their insides first, as in `a = […], i = 3`, so that each input is still named."""
    while len(inputs) > longest:
        start, end = max(_insides(inputs), key=lambda each: each[1] - each[0], default=(0, 0))
        if end - start <= 1:
            break
        inputs = f"{inputs[:start]}…{inputs[end:]}"
    return shortened(inputs, longest)


def _insides(inputs: str) -> Iterator[tuple[int, int]]:
    """The offsets of what stands between each outermost pair of brackets or of double quotes."""
    opened: list[int] = []
    for found in _LITERAL_OR_BRACKET.finditer(inputs):
        if found[0] in ("[", "{"):
            opened.append(found.end())
        elif found[0] in ("]", "}") and opened:
            start = opened.pop()
            if not opened:
                yield start, found.start()
        elif found[0].startswith('"') and not opened:
            yield found.start() + 1, found.end() - 1


def uncapitalized(text: str) -> str:
    return text[:1].lower() + text[1:]


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
