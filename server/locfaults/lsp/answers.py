"""`Answer` stores what one job of a worker reports in the job's `Document`."""

from __future__ import annotations

from typing import Protocol

from locfaults.engine.class_query import ClassQuery
from locfaults.lsp.documents import Document, Question
from locfaults.lsp.present import Present
from locfaults.lsp.typist import Typist
from locfaults.lsp.workers import messages
from locfaults.report.results import FileResult, MethodResult
from locfaults.source import Source


class Observer(Protocol):
    def changed(self) -> None:
        """Results or texts changed, so the marks may have."""

    def edited(self) -> None:
        """Like `changed`, but after a keystroke, when the marks may follow a little later."""

    def started(self, document: Document) -> None: ...

    def working(self, document: Document, step: messages.Working) -> None: ...

    def finished(self, document: Document, answered: bool) -> None:
        """No job runs for this document any more. The last one was either answered or cancelled."""


class Answer:
    def __init__(
        self, document: Document, question: Question, observer: Observer, typist: Typist, present: Present
    ) -> None:
        self.method: str | None = None
        """The method that the worker is checking."""
        self._document = document
        self._question = question
        self._observer = observer
        self._present = present
        self._draft, self._auto_save = typist.draft, typist.auto_save
        self._snapshot: dict[str, Source | None] = {}
        self._searches: dict[ClassQuery, frozenset[str]] = {}

    def searched(self, query: ClassQuery, found: frozenset[str]) -> None:
        self._searches[query] = found
        # The oldest answer counts: until the whole file is checked again, some results still rest on it.
        self._document.found.setdefault(query, found)

    def hear(self, news: messages.News) -> None:
        if isinstance(news, messages.Working):
            self.method = news.method
            self._observer.working(self._document, news)
        else:
            self.take(news)

    def take(self, report: messages.Partial | messages.Checked) -> FileResult:
        self._snapshot.update(
            {path: None if text is None else Source(path, text) for path, text in report.texts.items()}
        )
        result, final = report.result, isinstance(report, messages.Checked)
        if not self._question.selection.inputs or any(map(self._fails_anew, result.methods)):
            spoiled = False
            if self._draft and self._draft.spoils(result, self._auto_save):
                spoiled, self._document.spoiled_by = True, self._draft.key
            self._document.take(self._question, result, dict(self._snapshot), dict(self._searches), final, spoiled)
            self._observer.changed()
        return result

    def _fails_anew(self, method: MethodResult) -> bool:
        """Whether a run on the user's inputs has a failure that is not marked yet. Only then are the marks replaced.

        A pass on those inputs refutes no known failure, and a known failure already has the better explanation.
        """
        known = [
            (each.kind, each.location, each.inputs)
            for finding in self._document.findings
            if finding.method.name == method.name and finding.is_exact(self._present)
            for each in finding.method.failures
        ]
        return any((each.kind, each.location, each.inputs) not in known for each in method.failures)
