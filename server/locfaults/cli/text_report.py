"""The report for a person, in the manner of a compiler's errors. `TextReport` writes it file by file."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.cli.excerpt import Excerpts
from locfaults.cli.sources import Sources
from locfaults.cli.summary import UNCHECKED, Summary
from locfaults.cli.terminal import Terminal
from locfaults.engine.interface import Files
from locfaults.report.results import Failure, FileResult, MethodResult, Problem, Suspect
from locfaults.report.wording import counted, listing

_BEST_SUSPECTS = 3
_LONGEST_CHAIN = 12
_MOST_ALIKE = 4
"""Further tests that fail by the same cause are only named."""
_Failed = tuple[MethodResult, Failure]
_VERDICT_STYLES = {"violated": "error", **dict.fromkeys(UNCHECKED, "warning")}


class TextReport:
    def __init__(self, terminal: Terminal, files: Files, all_suspects: bool) -> None:
        self._terminal = terminal
        self._sources = Sources(files)
        self._most_suspects = None if all_suspects else _BEST_SUSPECTS

    def add(self, result: FileResult) -> None:
        unchecked = [method for method in result.methods if method.verdict in UNCHECKED]
        for problem in result.problems:
            # A verdict whose reason only repeats this problem becomes a note under it.
            victims = [method for method in unchecked if method.obstacle == problem]
            unchecked = [method for method in unchecked if method.obstacle != problem]
            self._terminal.write([*self._problem(problem, victims), ""])
        causes = _by_cause(result)
        for method in result.methods:
            for failure in method.failures:
                if (others := causes.get(id(failure))) is not None:
                    self._terminal.write([*self._failure(method, failure, others), ""])
            if method.verdict == "holds-within-bounds" or method in unchecked:
                self._terminal.write([*self._verdict(method), ""])
        self._sources.clear()

    def finish(self, summary: Summary) -> None:
        paint = self._terminal.paint
        verdicts = [
            paint(_VERDICT_STYLES.get(verdict, "good"), f"{count:,} {verdict}")
            for verdict, count in summary.verdicts.items()
            if count
        ]
        problems = [paint(severity, counted(count, severity)) for severity, count in summary.problems.items() if count]
        noun, verb, done = ("test", "run", "Ran") if summary.runs_tests else ("method", "check", "Checked")
        if not summary.files:
            line = "Found no Java file to check."
        elif not verdicts:
            line = f"Found no {noun} to {verb} in {counted(summary.files, 'file')}."
        else:
            scope = f"{counted(summary.methods, noun)} in {counted(summary.files, 'file')}"
            line = f"{done} {scope}: {', '.join(verdicts)}."
            if count := summary.methods_without_contract:
                line += f" {counted(count, 'other method')} {'has' if count == 1 else 'have'} no contract."
        if count := summary.disabled_tests:
            line += f" {counted(count, 'test')} {'is' if count == 1 else 'are'} disabled."
        self._terminal.write([f"{line} Problems: {', '.join(problems)}." if problems else line])

    def _problem(self, problem: Problem, victims: list[MethodResult]) -> Iterator[str]:
        places = [problem.location, *(fix.location for fix in problem.fixes)]
        rows = Excerpts(self._terminal, self._sources, max(place.end_line for place in places))
        yield self._heading(problem.severity, f"{problem.severity}[{problem.code}]", problem.message)
        yield rows.place(problem.location)
        yield from rows.quote(problem.location, problem.severity)
        for detail in problem.details:
            yield from rows.note("note", detail)
        for fix in problem.fixes:
            yield from rows.note("fix", f"{fix.title} ({fix.checked})", "good")
            yield from rows.diff(fix)
        for method in victims:
            yield from rows.note(method.verdict, f"{method.name} was not checked")

    def _verdict(self, method: MethodResult) -> Iterator[str]:
        rows = Excerpts(self._terminal, self._sources, method.location.line)
        yield self._heading(_VERDICT_STYLES.get(method.verdict, "good"), method.verdict, method.reason or "")
        yield rows.place(method.location, f", in {method.name}")

    def _failure(self, method: MethodResult, failure: Failure, others: list[_Failed]) -> Iterator[str]:
        suspects, chain = failure.suspects[: self._most_suspects], failure.chain[-_LONGEST_CHAIN:]
        places = [failure.location, *(each.location for each in suspects), *(step.location for step in chain)]
        rows = Excerpts(self._terminal, self._sources, max(place.end_line for place in places))
        yield self._heading("error", f"error[{failure.kind}]", failure.message)
        yield rows.place(failure.location, f", checking {method.name}")
        yield from rows.quote(failure.location, "error")
        if failure.inputs_text:
            yield from rows.note("inputs", failure.inputs_text)
        if failure.outcome:
            yield from rows.note("outcome", failure.outcome)
        for detail in failure.details:
            yield from rows.note("note", detail)
        for other, alike in others[:_MOST_ALIKE]:
            given = f" for {alike.inputs_text}" if alike.inputs_text else ""
            yield from rows.note("also fails", f"{other.name}{given}: {alike.message}")
        if others[_MOST_ALIKE:]:
            yield from rows.note("also fail", listing(_names(others[_MOST_ALIKE:])))
        for rank, suspect in enumerate(suspects, 1):
            yield ""
            yield from self._suspect(rows, rank, suspect)
        if hidden := len(failure.suspects) - len(suspects):
            yield ""
            yield f"{counted(hidden, 'more suspect')}: see --all-suspects."
        if chain:
            cut = f" (the last {len(chain)} of {len(failure.chain)})" if chain != failure.chain else ""
            yield ""
            yield self._heading("hint", "chain", f"these steps force the failure{cut}")
            yield from rows.steps(chain, failure.location.path)

    def _suspect(self, rows: Excerpts, rank: int, suspect: Suspect) -> Iterator[str]:
        yield self._heading("suspect", f"suspect {rank}", suspect.reasons[0])
        yield rows.place(suspect.location)
        yield from rows.quote(suspect.location, "suspect")
        for reason in suspect.reasons[1:]:
            yield from rows.note("", reason)
        for fix in suspect.fixes:
            yield from rows.note("fix", f"{fix.title} ({fix.checked})", "good")
            yield from rows.diff(fix)

    def _heading(self, style: str, label: str, message: str) -> str:
        paint = self._terminal.paint
        return paint(style, label) + paint("strong", f": {self._terminal.safe(message)}")


def _by_cause(result: FileResult) -> dict[int, list[_Failed]]:
    """For the `id` of each failure that is told in full, the failures of other tests that have its first suspect."""
    groups: dict[object, list[_Failed]] = {}
    for method in result.methods:
        for failure in method.failures:
            cause = failure.suspects[0].location if method.is_test and failure.suspects else id(failure)
            groups.setdefault(cause, []).append((method, failure))
    ordered = (sorted(each, key=lambda pair: pair[1].explained_by is not None) for each in groups.values())
    return {id(told[1]): others for told, *others in ordered}


def _names(failed: list[_Failed]) -> list[str]:
    """Without their classes and parameters."""
    return list(dict.fromkeys(method.name.partition("(")[0].rpartition(".")[2] for method, _ in failed))
