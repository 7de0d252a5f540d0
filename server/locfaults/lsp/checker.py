"""Which files are checked when. `Checker` holds the documents and runs their jobs."""

from __future__ import annotations

import asyncio
import itertools
import os
import time
from collections.abc import Callable, Coroutine, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from locfaults.engine.class_query import ClassQuery, may_hold_driver
from locfaults.engine.paths import path_key
from locfaults.java.syntax.markers import may_have_contracts
from locfaults.lsp.answers import Answer, Observer
from locfaults.lsp.documents import PASSING, Document, Question, deepened
from locfaults.lsp.drift import changed_lines
from locfaults.lsp.present import Present, matching
from locfaults.lsp.tasks import in_background
from locfaults.lsp.texts import Snapshot, Texts, path_of, same_text
from locfaults.lsp.typist import Typist
from locfaults.lsp.workers import messages
from locfaults.lsp.workers.pool import Pool, WorkerLost
from locfaults.options import Loss, Selection
from locfaults.report.results import FileResult, Location, MethodResult, Problem, file_problem
from locfaults.source import Source
from locfaults.workspace.class_index import ClassIndex
from locfaults.workspace.config import Settings, load_settings

T = TypeVar("T")

_MOST_LOST_WORKERS = 5
"""In one check. Past that the fault is not in one method, and the file is given up."""
_INDEXING_SECONDS = 0.02
"""How long the editor may have to wait while a source root is read for the first time."""


class Checker:
    def __init__(self, texts: Texts, observer: Observer, folder_of: Callable[[str], str]) -> None:
        self.documents: dict[str, Document] = {}
        """By `path_key`: the open files, and the closed ones whose marks are kept."""
        self.typist = Typist(self.sweep)
        self.on_edit: list[Callable[[Document], None]] = []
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

    def present(self) -> Present:
        return Present(self._texts, self._classes)

    def open(self, uri: str, version: int, text: str) -> None:
        path = self._texts.put(uri, version, text).path
        document = self.documents.setdefault(path_key(path), Document(path, self._settings(path)))
        document.path, document.is_open, document.unsaved = path, True, False
        self._classes.refresh(path)
        self._check_unless_excluded(document, urgent=True)
        self.sweep()

    def edit(self, document: Document, version: int, text: str) -> None:
        old = self._texts.source(document.path)
        new = self._texts.put(self._texts.uri(document.path), version, text)
        if old and old.text != text:
            document.cancel()
            document.unsaved = True
            document.edited_line = changed_lines(old, new).start
            self.typist.edited(old, new)
            self._observer.edited()
            for listener in self.on_edit:
                listener(document)

    def save(self, document: Document) -> None:
        self._classes.refresh(document.path)
        if not self.typist.postpones(document.path):
            document.unsaved = False
            self._check_unless_excluded(document, urgent=True)
        # The sweep takes longer with each open file, so the check gets to its worker first.
        asyncio.get_running_loop().call_soon(self.sweep)

    def close(self, document: Document) -> None:
        """A fault that leads into another file keeps its marks, since following it often closes this one."""
        was_busy = bool(document.tasks)
        document.cancel()
        self._texts.close(document.path)
        if self.typist.is_in(path_key(document.path)):
            self.typist.stop()
        document.is_open = document.unsaved = False
        document.live.clear()
        document.watched = {each.method.name for each in document.findings if _leads_elsewhere(each.method)}
        if not self._is_worth_keeping(document):
            del self.documents[path_key(document.path)]
        elif was_busy or not all(each.is_exact(self.present()) for each in document.findings):
            self._check_unless_excluded(document, urgent=False)
        self.sweep()

    def check_path(self, path: str) -> asyncio.Task[FileResult]:
        """Checks a file, open or not. Its marks then stay, and are kept current, for as long as it has any."""
        document = self.documents.setdefault(path_key(path), Document(path, self._settings(path), is_open=False))
        document.in_project = True
        return self.check_file(document, urgent=False)

    def show_live(self, document: Document, problems: Iterable[Problem], snapshot: Snapshot) -> None:
        """Shows the JML errors that were found in these texts without a check, in place of the last such errors."""
        document.take_live(problems, snapshot)
        self._observer.changed()

    def stop(self) -> None:
        self._pool.kill()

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
        reloaded = [
            each
            for each in self.documents.values()
            if each.unsaved and self._on_disk(each) and not self.typist.postpones(each.path)
        ]
        for document in reloaded:
            document.unsaved = False
        present = self.present()
        for document in list(self.documents.values()):
            if document in reloaded or self._outdated(document, present):
                self._check_unless_excluded(document, urgent=False)
        self._observer.changed()

    def start(self, document: Document, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Runs work that an edit to the document, or the user, may cancel."""

        def finish(task: asyncio.Task[T]) -> None:
            # A file that it rests on may have been saved while it ran.
            is_known = self.documents.get(key := path_key(document.path)) is document
            if is_known and not task.cancelled() and self._outdated(document, self.present()):
                self._check_unless_excluded(document, urgent=False)
            document.tasks.discard(task)
            if not document.tasks:
                if is_known and not (document.is_open or self._is_worth_keeping(document)):
                    del self.documents[key]
                    self._observer.changed()
                elif document.end_work():
                    self._observer.changed()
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
        document.asked, document.spoiled_by = self._texts.source(document.path), None
        document.found.clear()
        # Tests run only on request, so what they found goes with any change.
        present = self.present()
        document.findings = [each for each in document.findings if not each.method.is_test or each.is_exact(present)]
        return self.start(document, self._check_file(document, urgent))

    async def check(self, document: Document, selection: Selection, effort: int = 1, urgent: bool = True) -> FileResult:
        question = Question(deepened(document.settings.options, effort), selection, next(self._serials))
        buffers = self._buffers(document)
        specification = path_key(document.path.removesuffix(".java") + ".jml")
        specified = self._texts.source(specification)

        def without_engine(*problems: Problem) -> FileResult:
            texts = {
                path_key(document.path): buffers.get(document.path),
                specification: specified.text if specified else None,
            }
            report = messages.Checked(FileResult(document.path, problems), texts, 0)
            return Answer(document, question, self._observer, self.typist, self.present()).take(report)

        if (text := buffers.get(document.path)) is None:
            is_there = os.path.lexists(document.path)
            return without_engine(
                *(file_problem(document.path, "unreadable", "this file cannot be read").problems * is_there)
            )
        if document.path.endswith(".jml"):
            return without_engine()
        if question.whole_file and not (may_have_contracts(text) or may_hold_driver(text) or specified):
            return without_engine()
        abandoned: dict[str, Loss] = {}
        for _ in range(_MOST_LOST_WORKERS):
            job = messages.Job(document.path, question.options, replace(selection, abandoned=dict(abandoned)), buffers)
            answer = Answer(document, question, self._observer, self.typist, self.present())
            try:
                word = await self._pool.run(
                    job, answer.hear, partial(self._find, answer, list(self._texts.open_sources())), urgent
                )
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
        job = messages.Job(document.path, question.options, selection, self._buffers(document), export=failure)
        try:
            return await self._pool.run(job, lambda news: None, self._find_on_disk, urgent=True)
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

    async def _find(self, answer: Answer, buffers: list[Source], query: ClassQuery) -> list[str]:
        paths = await self._find_on_disk(query)
        answer.searched(query, matching(query, paths, buffers))
        return paths

    async def _find_on_disk(self, query: ClassQuery) -> list[str]:
        pause = time.monotonic() + _INDEXING_SECONDS
        for _ in self._classes.load(query):
            if time.monotonic() > pause:
                await asyncio.sleep(0)
                pause = time.monotonic() + _INDEXING_SECONDS
        return self._classes.find(query)

    def _buffers(self, document: Document) -> dict[str, str]:
        own = self._texts.source(document.path)
        return self._texts.buffers() | ({document.path: own.text} if own else {})

    def _check_unless_excluded(self, document: Document, urgent: bool) -> None:
        document.settings = self._settings(document.path)
        if not document.settings.excludes(document.path):
            self.check_file(document, urgent)
        else:
            document.forget()

    def _is_worth_keeping(self, document: Document) -> bool:
        """Whether a closed file keeps its marks. A method that can no longer be checked does not count as mended."""
        verdicts = document.verdicts()
        if document.in_project and (document.problems or any(each not in PASSING for each in verdicts.values())):
            return True
        return any(verdicts.get(name, "holds") not in PASSING for name in document.watched)

    def _settings(self, path: str) -> Settings:
        return load_settings(path, self.overrides, self._folder_of(path))

    def _on_disk(self, document: Document) -> bool:
        """An editor that reloads a file reports a change but no save, and so does one whose user undoes an edit."""
        return same_text(self._texts.source(document.path), self._texts.on_disk(document.path))

    def _outdated(self, document: Document, present: Present) -> bool:
        old, new = document.settings, self._settings(document.path)
        document.settings = new
        if (old.options, old.excludes(document.path)) != (new.options, new.excludes(document.path)):
            return True
        if not (document.is_open or same_text(document.asked, present.source(document.path))):
            return True
        unsaved = {key for key, each in self.documents.items() if each.unsaved}
        if document.spoiled_by and document.spoiled_by not in unsaved and not self.typist.is_in(document.spoiled_by):
            return True
        if any((present.find(query) ^ paths) - unsaved for query, paths in document.found.items()):
            return True
        return any(
            not same_text(then, present.source(path))
            for path, then in document.depends_on.items()
            if path not in unsaved
        )


def _leads_elsewhere(method: MethodResult) -> bool:
    places = [each.location for failure in method.failures for each in failure.suspects]
    places += [failure.location for failure in method.failures]
    return any(path_key(each.path) != path_key(method.location.path) for each in places)
