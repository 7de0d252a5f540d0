"""The verdicts of a file, counted: `status` for an editor's status bar, and `tally` for a message."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from locfaults.lsp.marks import Marks
from locfaults.report.results import MethodResult, Problem, Verdict
from locfaults.report.wording import counted

_OF_METHODS: dict[Verdict, tuple[str, str]] = {
    "violated": ("violated", "violated"),
    "holds": ("holds", "hold"),
    "holds-within-bounds": ("holds within bounds", "hold within bounds"),
    "vacuous": ("has no input that meets its precondition", "have no input that meets their precondition"),
    "unknown": ("undecided", "undecided"),
    "unsupported": ("not checked", "not checked"),
}
_OF_TESTS: dict[Verdict, tuple[str, str]] = _OF_METHODS | {
    "violated": ("fails", "fail"),
    "holds": ("passes", "pass"),
    "holds-within-bounds": ("passes within bounds", "pass within bounds"),
    "unsupported": ("not run", "not run"),
}


def status(marks: Marks) -> dict[str, object]:
    """The fields of `locfaults/status`. A failure counts for as long as it is marked."""
    counts = Counter[str](each.method.verdict for each in marks.methods if each.current or each.method.failures)
    if marks.changed:
        counts["changed"] = marks.changed
    skipped = {each.location.line for each in marks.problems if _hides_jml(each)}
    return {"counts": dict(counts), "skipped": len(skipped), "complete": marks.is_complete}


def tally(methods: Sequence[MethodResult]) -> str:
    """As in "6 methods: 1 violated, 3 hold, 2 not checked"."""
    noun, words = ("test", _OF_TESTS) if methods[0].is_test else ("method", _OF_METHODS)
    counts = Counter(each.verdict for each in methods)
    parts = (f"{counts[verdict]} {forms[counts[verdict] > 1]}" for verdict, forms in words.items() if counts[verdict])
    return f"{counted(len(methods), noun)}: {', '.join(parts)}"


def _hides_jml(problem: Problem) -> bool:
    return problem.hides_contract or (problem.severity == "error" and problem.code not in ("java-syntax", "java-error"))
