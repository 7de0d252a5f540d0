"""Which failure of a file's result is to become a test, or why there is none."""

from __future__ import annotations

from locfaults.report.results import FileResult, MethodResult


def why_no_failure(result: FileResult, index: int) -> str | None:
    """`None` if exactly one method is violated, and it has a failure with this index."""
    violated = [each for each in result.methods if each.failures]
    if len(violated) > 1:
        return f"several methods fail, so name one of them: {', '.join(each.name for each in violated)}"
    if violated:
        return _why_not_that(violated[0], index)
    for each in result.methods:
        return f"{each.name} has no failure: its verdict is {each.verdict}" + _because(each.reason)
    errors = (f"line {each.location.line}: {each.message}" for each in result.problems if each.severity == "error")
    return "the file has no such method" + _because(next(errors, None))


def _why_not_that(method: MethodResult, index: int) -> str | None:
    count = len(method.failures)
    return (
        None if 0 <= index < count else f"{method.name} has {'only one failure' if count == 1 else f'{count} failures'}"
    )


def _because(reason: str | None) -> str:
    return f" ({reason})" if reason else ""
