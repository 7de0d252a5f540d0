"""Which files are checked when. `Checker` holds the open documents, runs their jobs and files the results."""

from __future__ import annotations

import asyncio
import itertools
import time
from collections.abc import Callable, Coroutine, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeVar

from locfaults import limits
from locfaults.engine.class_query import ClassQuery, may_hold_driver
from locfaults.engine.paths import path_key
from locfaults.java.syntax.markers import may_have_contracts
from locfaults.lsp.documents import Document, Question
from locfaults.lsp.drift import first_changed_line
from locfaults.lsp.tasks import in_background
from locfaults.lsp.texts import Texts, path_of, same_text
from locfaults.lsp.workers import messages
from locfaults.lsp.workers.pool import Pool, WorkerLost
from locfaults.options import Loss, Options, Selection
from locfaults.report.results import FileResult, Location, Problem
from locfaults.source import Source
from locfaults.workspace.class_index import ClassIndex
from locfaults.workspace.config import Settings, load_settings

T = TypeVar("T")

_MOST_LOST_WORKERS = 5
"""In one check. Past that the fault is not in one method, and the file is given up."""
_INDEXING_SECONDS = 0.02
"""How long the editor may have to wait while a source root is read for the first time."""


class Observer(Protocol):
    def changed(self) -> None:
        """Results or texts changed, so the marks may have."""

    def started(self, document: Document) -> None: ...

    def working(self, document: Document, step: messages.Working) -> None: ...

    def finished(self, document: Document, answered: bool) -> None:
        """No job runs for this document any more. The last one was either answered or cancelled."""


class Checker:
    def __init__(self, texts: Texts, observer: Observer, folder_of: Callable[[str], str]) -> None:
        self.documents: dict[str, Document] = {}
        self.overrides: Mapping[str, object] = {}
        """The editor's settings."""
        self._texts = texts
        self._observer = observer
        self._folder_of = folder_of
        self._pool = Pool()
        self._classes = ClassIndex()
        self._serials = itertools.count()

    def document(self, uri: str) -> Document | None:
        return self.documents.get(path_key(path_of(uri)))

    def open(self, uri: str, version: int, text: str) -> None:
        if reopened := self.document(uri):
            reopened.cancel()
        path = self._texts.put(uri, version, text).path
        document = self.documents[path_key(path)] = Document(path, self._settings(path))
        self._classes.refresh(path)
        self._check_unless_excluded(document, urgent=True)
        self.sweep()

    def edit(self, document: Document, version: int, text: str) -> None:
        old = self._texts.source(document.path)
        new = self._texts.put(self._texts.uri(document.path), version, text)
        if old and old.text != text:
            document.cancel()
            document.unsaved = True
            document.edited_line = first_changed_line(old, new)
            self._observer.changed()

    def save(self, document: Document) -> None:
        document.unsaved = False
        self._classes.refresh(document.path)
        self._check_unless_excluded(document, urgent=True)
        self.sweep()

    def close(self, document: Document) -> None:
        document.cancel()
        del self.documents[path_key(document.path)]
        self._texts.close(document.path)
        self.sweep()

    def changed_on_disk(self, uris: Iterable[str]) -> None:
        for uri in uris:
            self._classes.refresh(path_of(uri))
        self.sweep()

    def poll(self) -> None:
        """Looks for the changes on disk that nobody has reported."""
        if any(document.found for document in self.documents.values()):
            self._classes.poll()
        self.sweep()

    def sweep(self) -> None:
        """Checks again each file whose settings or subclasses have changed, or the saved text that it rests on."""
        reloaded = [document for document in self.documents.values() if document.unsaved and self._on_disk(document)]
        for document in reloaded:
            document.unsaved = False
        for document in self.documents.values():
            if document in reloaded or self._outdated(document):
                self._check_unless_excluded(document, urgent=False)
        self._observer.changed()

    def start(self, document: Document, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Runs work that an edit to the document, or the user, may cancel."""

        def finish(task: asyncio.Task[T]) -> None:
            # A file that it rests on may have been saved while it ran.
            if not task.cancelled() and document in self.documents.values() and self._outdated(document):
                self._check_unless_excluded(document, urgent=False)
            document.tasks.discard(task)
            if not document.tasks:
                self._observer.finished(document, not task.cancelled())

        if not document.tasks:
            self._observer.started(document)
        task = in_background(work)
        document.tasks.add(task)
        task.add_done_callback(finish)
        return task

    def check_file(self, document: Document, urgent: bool = True) -> asyncio.Task[FileResult]:
        document.cancel()
        document.settings = self._settings(document.path)
        # Should this check be cancelled, the same change must not start it again.
        document.depends_on = {path: self._texts.source(path) for path in document.depends_on}
        document.found.clear()
        return self.start(document, self._check_file(document, urgent))

    async def check(self, document: Document, selection: Selection, effort: int = 1, urgent: bool = True) -> FileResult:
        question = Question(_deepened(document.settings.options, effort), selection, next(self._serials))
        buffers = self._texts.buffers()
        specification = path_key(document.path.removesuffix(".java") + ".jml")
        specified = self._texts.source(specification)

        def without_engine(*problems: Problem) -> FileResult:
            texts = {
                path_key(document.path): buffers[document.path],
                specification: specified.text if specified else None,
            }
            report = messages.Checked(FileResult(document.path, problems), texts, 0)
            return _Answer(document, question, self._observer).take(report)

        text = buffers[document.path]
        if question.whole_file and not (may_have_contracts(text) or may_hold_driver(text) or specified):
            return without_engine()
        abandoned: dict[str, Loss] = {}
        for _ in range(_MOST_LOST_WORKERS):
            job = messages.Job(document.path, question.options, replace(selection, abandoned=dict(abandoned)), buffers)
            answer = _Answer(document, question, self._observer)
            try:
                word = await self._pool.run(job, answer.hear, partial(self._find, document), urgent)
            except WorkerLost as error:
                lost = error
                if answer.method:
                    abandoned[answer.method] = error.loss
            else:
                assert isinstance(word, messages.Checked)
                return answer.take(word)
        start = Location(document.path, 1, 1, 1, 1)
        code = "limit" if lost.loss is Loss.OUT_OF_MEMORY else "internal"
        return without_engine(Problem(start, "error", code, f"{lost}; see the server's log"))

    async def export(self, document: Document, question: Question, method: str, failure: int) -> messages.LastWord:
        selection = Selection(method=method, inputs=question.selection.inputs)
        job = messages.Job(document.path, question.options, selection, self._texts.buffers(), export=failure)
        try:
            return await self._pool.run(job, lambda news: None, partial(self._find, document), urgent=True)
        except WorkerLost as loss:
            return messages.Refused(str(loss))

    async def look_deeper(self, document: Document, method: str, effort: int, urgent: bool = True) -> FileResult:
        is_test = any(each.method.is_test for each in document.findings if each.method.name == method)
        result = await self.check(document, Selection(method=method, tests=is_test), effort, urgent)
        if not is_test and any(found.verdict == "violated" for found in result.methods):
            document.efforts[method] = effort
        else:
            document.efforts.pop(method, None)
        return result

    async def _check_file(self, document: Document, urgent: bool) -> FileResult:
        result = await self.check(document, Selection(first_line=document.edited_line), urgent=urgent)
        # A fault that took a deeper look to find must not seem mended only because the file was saved.
        for method in result.methods:
            if method.name in document.efforts and method.verdict in ("holds-within-bounds", "unknown"):
                await self.look_deeper(document, method.name, document.efforts[method.name], urgent)
        return result

    async def _find(self, document: Document, query: ClassQuery) -> list[str]:
        pause = time.monotonic() + _INDEXING_SECONDS
        for _ in self._classes.load(query):
            if time.monotonic() > pause:
                await asyncio.sleep(0)
                pause = time.monotonic() + _INDEXING_SECONDS
        paths = self._classes.find(query)
        # The oldest answer counts: until the whole file is checked again, some results still rest on it.
        document.found.setdefault(query, paths)
        return paths

    def _check_unless_excluded(self, document: Document, urgent: bool) -> None:
        document.settings = self._settings(document.path)
        if not document.settings.excludes(document.path):
            self.check_file(document, urgent)
            return
        document.cancel()
        document.findings.clear()
        document.problems.clear()
        document.depends_on.clear()
        document.found.clear()

    def _settings(self, path: str) -> Settings:
        return load_settings(path, self.overrides, self._folder_of(path))

    def _on_disk(self, document: Document) -> bool:
        """An editor that reloads a file reports a change but no save, and so does one whose user undoes an edit."""
        return same_text(self._texts.source(document.path), self._texts.on_disk(document.path))

    def _outdated(self, document: Document) -> bool:
        old, new = document.settings, self._settings(document.path)
        document.settings = new
        if (old.options, old.excludes(document.path)) != (new.options, new.excludes(document.path)):
            return True
        if any(self._classes.find(query) != paths for query, paths in document.found.items()):
            return True
        return any(
            not same_text(then, self._texts.source(path))
            for path, then in document.depends_on.items()
            if not (path in self.documents and self.documents[path].unsaved)
        )


class _Answer:
    """Files what one job reports."""

    def __init__(self, document: Document, question: Question, observer: Observer) -> None:
        self.method: str | None = None
        """The one that the worker is at."""
        self._document = document
        self._question = question
        self._observer = observer
        self._snapshot: dict[str, Source | None] = {}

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
        result = report.result
        # That a method passes on inputs that the user typed says nothing against what is known of it.
        if not self._question.selection.inputs or any(method.failures for method in result.methods):
            self._document.take(self._question, result, dict(self._snapshot), isinstance(report, messages.Checked))
            self._observer.changed()
        return result


def _deepened(options: Options, effort: int) -> Options:
    unwind = options.unwind and min(options.unwind * effort, limits.UNWIND)
    return replace(options, effort=effort, timeout=options.timeout * effort, unwind=unwind)
