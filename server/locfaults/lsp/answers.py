"""`Answer` files what one job reports."""

from __future__ import annotations

from typing import Protocol

from locfaults.engine.class_query import ClassQuery
from locfaults.lsp.documents import Document, Question
from locfaults.lsp.typist import Typist
from locfaults.lsp.workers import messages
from locfaults.report.results import FileResult
from locfaults.source import Source


class Observer(Protocol):
    def changed(self) -> None:
        """Results or texts changed, so the marks may have."""

    def started(self, document: Document) -> None: ...

    def working(self, document: Document, step: messages.Working) -> None: ...

    def finished(self, document: Document, answered: bool) -> None:
        """No job runs for this document any more. The last one was either answered or cancelled."""


class Answer:
    def __init__(self, document: Document, question: Question, observer: Observer, typist: Typist) -> None:
        self.method: str | None = None
        """The one that the worker is at."""
        self._document = document
        self._question = question
        self._observer = observer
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
        # That a method passes on inputs that the user typed says nothing against what is known of it.
        if not self._question.selection.inputs or any(method.failures for method in result.methods):
            spoiled = False
            if self._draft and self._draft.spoils(result, self._auto_save):
                spoiled, self._document.spoiled_by = True, self._draft.key
            self._document.take(self._question, result, dict(self._snapshot), dict(self._searches), final, spoiled)
            self._observer.changed()
        return result
