"""The report for a person, in the manner of a compiler's errors. `TextReport` writes it file by file."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.cli.excerpt import Excerpts
from locfaults.cli.sources import Sources
from locfaults.cli.summary import UNCHECKED, Summary
from locfaults.cli.terminal import Terminal
from locfaults.engine.interface import Files
from locfaults.report.causes import Cause, Clue, Clues, Failed, causes, failures_of
from locfaults.report.results import Failure, FileResult, Fix, MethodResult, Problem, Suspect
from locfaults.report.wording import counted, listing

_LONGEST_CHAIN = 12
_MOST_ALIKE = 4
"""Further failures of the same cause are only named."""
_VERDICT_STYLES = {"violated": "error", **dict.fromkeys(UNCHECKED, "warning")}


class TextReport:
    def __init__(self, terminal: Terminal, files: Files, all_suspects: bool) -> None:
        self._terminal = terminal
        self._sources = Sources(files)
        self._shows_all = all_suspects
        self._told = Clues()
        """The causes that were told, which a later file may share."""

    def add(self, result: FileResult) -> None:
        unchecked = [method for method in result.methods if method.verdict in UNCHECKED]
        last_with = {fix: problem for problem in result.problems for fix in problem.fixes}
        for problem in result.problems:
            # A verdict whose reason only repeats this problem becomes a note under it.
            victims = [method for method in unchecked if method.obstacle == problem]
            unchecked = [method for method in unchecked if method.obstacle != problem]
            self._terminal.write([*self._problem(problem, victims, last_with), ""])
        failed = failures_of(result.methods)
        told_with = {id(failed[cause.members[0]][1]): cause for cause in causes(failed)}
        for method in result.methods:
            for failure in method.failures:
                if cause := told_with.get(id(failure)):
                    self._terminal.write([*self._story(failed, cause), ""])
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

    def _problem(self, problem: Problem, victims: list[MethodResult], last_with: dict[Fix, Problem]) -> Iterator[str]:
        """A fix that mends several problems is shown once, under the last of them."""
        places = [problem.location, *(fix.location for fix in problem.fixes)]
        rows = Excerpts(self._terminal, self._sources, max(place.end_line for place in places))
        yield self._heading(problem.severity, f"{problem.severity}[{problem.code}]", problem.message)
        yield rows.place(problem.location)
        yield from rows.quote(problem.location, problem.severity)
        for detail in problem.details:
            yield from rows.note("note", detail)
        for fix in problem.fixes:
            if (last := last_with[fix]) is problem:
                yield from rows.note("fix", f"{fix.title} ({fix.checked})", "good")
                yield from rows.diff(fix)
            else:
                yield from rows.note("fix", f"The same as for line {last.location.line}, below.", "good")
        for method in victims:
            yield from rows.note(method.verdict, f"{method.name} was not checked")

    def _verdict(self, method: MethodResult) -> Iterator[str]:
        rows = Excerpts(self._terminal, self._sources, method.location.line)
        yield self._heading(_VERDICT_STYLES.get(method.verdict, "good"), method.verdict, method.reason or "")
        yield rows.place(method.location, f", in {method.name}")

    def _story(self, failed: list[Failed], cause: Cause) -> Iterator[str]:
        (method, failure), *others = (failed[each] for each in cause.members)
        suspects = [each.suspect for each in cause.ranking[: None if self._shows_all else cause.best]]
        chain = failure.chain[-_LONGEST_CHAIN:]
        if len(chain) == 1 and suspects and chain[0].location == suspects[0].location:
            chain = ()  # The suspect's own reason tells that step.
        earlier, clue = self._told.find(failure), Clue.of(failure)
        if earlier is not None and clue and clue.fix and not self._told.known[earlier].fix:
            earlier = None  # Its fix is news.
        if earlier is not None and not self._shows_all:
            suspects, chain = [], ()
        places = [failure.location, *(each.location for each in suspects), *(step.location for step in chain)]
        rows = Excerpts(self._terminal, self._sources, max(place.end_line for place in places))
        yield from self._failure(rows, method, failure)
        if earlier is not None:
            place = self._told.known[earlier].place
            yield from rows.note("cause", f"as above, at {place.path}:{place.line}:{place.column}")
        elif clue:
            self._told.add(clue)
        yield from self._alike(rows, others)
        for rank, suspect in enumerate(suspects, 1):
            yield ""
            yield from self._suspect(rows, rank, suspect)
        if suspects and (hidden := len(cause.ranking) - len(suspects)):
            yield ""
            yield f"{counted(hidden, 'more suspect')}: see --all-suspects."
        if chain:
            cut = f" (the last {len(chain)} of {len(failure.chain)})" if chain != failure.chain else ""
            yield ""
            yield self._heading("hint", "chain", f"these steps force the failure{cut}")
            yield from rows.steps(chain, failure.location.path)

    def _failure(self, rows: Excerpts, method: MethodResult, failure: Failure) -> Iterator[str]:
        account = failure.account
        yield self._heading("error", f"error[{failure.kind}]", failure.message)
        yield rows.place(failure.marked, f", checking {method.name}")
        yield from rows.quote(failure.marked, "error")
        for label, text in ("expected", account.expected), ("inputs", account.inputs), ("outcome", account.outcome):
            if text:
                yield from rows.note(label, text)
        for note in account.notes:
            yield from rows.note("note", note)

    def _alike(self, rows: Excerpts, others: list[Failed]) -> Iterator[str]:
        most = len(others) if self._shows_all else _MOST_ALIKE
        for method, failure in others[:most]:
            account = failure.account
            where = "" if method.is_test else f" at {failure.marked.path}:{failure.marked.line}"
            given = f" for {account.inputs}" if account.inputs and (method.is_test or self._shows_all) else ""
            what = f"expected {account.expected}" if account.expected and not method.is_test else failure.message
            yield from rows.note("also fails", f"{method.name}{where}{given}: {what}")
        if others[most:]:
            yield from rows.note("also fail", listing(dict.fromkeys(each.short_name for each, _ in others[most:])))

    def _suspect(self, rows: Excerpts, rank: int, suspect: Suspect) -> Iterator[str]:
        yield self._heading("suspect", f"suspect {rank}", suspect.reasons[0])
        yield rows.place(suspect.location)
        yield from rows.quote(suspect.location, "suspect")
        for reason in suspect.reasons[1:]:
            yield from rows.note("", reason)
        for index, fix in enumerate(suspect.fixes):
            if index == 0 or self._shows_all:
                yield from rows.note("fix", f"{fix.title} ({fix.checked})", "good")
                yield from rows.diff(fix)
            else:
                checked = "" if fix.checked == suspect.fixes[0].checked else f" ({fix.checked})"
                yield from rows.note("or", fix.title + checked, "good")

    def _heading(self, style: str, label: str, message: str) -> str:
        paint = self._terminal.paint
        return paint(style, label) + paint("strong", f": {self._terminal.safe(message)}")
