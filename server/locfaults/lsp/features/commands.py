"""The commands that lenses, code actions and editors call. `Commands.by_name` lists them."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from typing import TypeVar

from locfaults.engine.class_query import may_hold_tests
from locfaults.engine.paths import path_key
from locfaults.lsp import wording
from locfaults.lsp.checker import Checker
from locfaults.lsp.documents import Document
from locfaults.lsp.editor import Editor
from locfaults.lsp.features import fixes, running
from locfaults.lsp.features.arguments import Arguments, Refusal
from locfaults.lsp.features.junit import create_test
from locfaults.lsp.features.publisher import Publisher
from locfaults.lsp.features.stepping import Stepper
from locfaults.lsp.marks import Checked, Story, hidden_lines
from locfaults.lsp.status import tally
from locfaults.lsp.workers import messages
from locfaults.options import Selection
from locfaults.report.results import FileResult, MethodResult
from locfaults.report.wording import counted

T = TypeVar("T")
Handler = Callable[[Mapping[str, object]], Awaitable[object]]

_DEEPER = 4
_DEEPEST = 64


class Commands:
    def __init__(self, editor: Editor, checker: Checker, publisher: Publisher) -> None:
        self._editor = editor
        self._checker = checker
        self._publisher = publisher
        self._stepper = Stepper(editor, publisher)
        self._prompts = running.Prompts(editor, publisher)
        self._fixer = fixes.Fixer(editor)

    def by_name(self) -> dict[str, Handler]:
        commands: dict[str, Callable[[Arguments], Awaitable[object]]] = {
            "localizeFault": self._localize_fault,
            "runWithInputs": self._run_with_inputs,
            "suggestInputs": self._suggest_inputs,
            "step": self._stepper.step,
            "showCause": self._show_cause,
            "lookDeeper": self._look_deeper,
            "showAllSuspects": self._show_all_suspects,
            "applyFix": self._apply_fix,
            "createTest": self._create_test,
        }
        return {f"locfaults.{name}": self._handler(command) for name, command in commands.items()}

    def _handler(self, command: Callable[[Arguments], Awaitable[object]]) -> Handler:
        async def handle(fields: Mapping[str, object]) -> object:
            self._checker.typist.stop()
            # A file may have changed on disk since the marks were gathered.
            self._publisher.changed()
            return await command(Arguments(fields))

        return handle

    async def _localize_fault(self, arguments: Arguments) -> None:
        document = self._document(arguments)
        line, source = arguments.line() if "line" in arguments else None, self._editor.texts.source(document.path)
        selections = [Selection(line=line)] if line else []
        if source and may_hold_tests(source.text):
            # Outside a test, a class with tests has all of them run.
            selections = [*([Selection(line=line, tests=True)] if line else []), Selection(tests=True), *selections]
        for selection in selections:
            work = self._checker.check(document, selection)
            result = await _unless_superseded(self._checker.start(document, work))
            if result is None or result.methods:
                self._tell_result(result)
                return
        self._tell_result(await _unless_superseded(self._checker.check_file(document)))

    async def _run_with_inputs(self, arguments: Arguments) -> None:
        document = self._document(arguments)
        work = self._checker.check(
            document, Selection(line=arguments.line(), inputs=arguments.inputs(), wants_trial=True)
        )
        if (result := await _unless_superseded(self._checker.start(document, work))) is None:
            return
        if wrong := [problem.message for problem in result.problems if problem.code == "bad-input"]:
            raise Refusal(wording.capitalized("; ".join(wrong)))
        if not result.methods:
            raise Refusal("Put the cursor in a method first.")
        for method in result.methods:
            if (typed := arguments.typed_inputs()) is not None:
                self._prompts.remember(method, typed)
            self._editor.tell(f"{method.name} · {running.result(method)}")

    async def _suggest_inputs(self, arguments: Arguments) -> dict[str, str]:
        return self._prompts.describe(self._document(arguments).path, arguments.line())

    async def _look_deeper(self, arguments: Arguments) -> None:
        document, checked = self._method(arguments)
        effort = checked.finding.question.options.effort * _DEEPER
        if effort > _DEEPEST:
            raise Refusal("This is the deepest look. To go further, raise `unwind` and `timeout` in the settings.")
        work = self._checker.look_deeper(document, checked.method.name, effort)
        result = await _unless_superseded(self._checker.start(document, work))
        known = len(checked.method.failures)
        if known and result and (found := sum(len(method.failures) for method in result.methods)):
            more = counted(found - known, "more failure") if found > known else "no other failure"
            self._editor.tell(f"{checked.method.name} · Still violated. A deeper look found {more}.")
        else:
            self._tell_result(result)

    async def _show_all_suspects(self, arguments: Arguments) -> None:
        checked, stories = self._stories(arguments)
        if not hidden_lines(stories):
            self._editor.tell(f"{checked.method.name} has no further suspects.")
            return
        primaries = [story.primary.checked for story in stories]
        primaries = [checked] if checked in primaries else primaries
        is_expanded = all(each.expanded for each in primaries)
        for primary in primaries:
            names = self._checker.documents[path_key(primary.method.location.path)].expanded
            (names.discard if is_expanded else names.add)(primary.method.name)
        self._publisher.changed()

    async def _show_cause(self, arguments: Arguments) -> None:
        checked, stories = self._stories(arguments)
        if not (first := next((blame for story in stories for blame in story.blames), None)):
            raise Refusal(f"{checked.method.name} has no suspect.")
        if not await self._editor.reveal(first.location):
            self._editor.tell(f"The first suspect is {wording.place(first.location, '')}. {first.suspect.reasons[0]}")

    async def _apply_fix(self, arguments: Arguments) -> None:
        await self._fixer.apply(arguments.text("id"), show="show" in arguments)

    async def _create_test(self, arguments: Arguments) -> None:
        document, checked = self._method(arguments)
        failure = arguments.number("failure") if "failure" in arguments else 0
        if checked.method.is_test:
            raise Refusal(f"{checked.method.name} is a test already.")
        if failure >= len(checked.method.failures):
            which = "no such failure" if checked.method.failures else "no failure"
            raise Refusal(f"{checked.method.name} has {which} to make a test of.")
        if not checked.exact:
            raise Refusal("The code has changed since it was checked. Save the file to check it again.")
        work = self._checker.export(document, checked.finding.question, checked.method.name, failure)
        word = await _unless_superseded(self._checker.start(document, work))
        if isinstance(word, messages.Refused):
            raise Refusal(f"Cannot write a test: {word.reason}")
        if isinstance(word, messages.Exported):
            await create_test(self._editor, document.path, word.test)

    def _document(self, arguments: Arguments) -> Document:
        if document := self._checker.document(arguments.text("uri")):
            return document
        raise Refusal("This is not an open Java file.")

    def _method(self, arguments: Arguments) -> tuple[Document, Checked]:
        """On a suspect in a helper, this is the caller that blames it."""
        if checked := self._editor.marks(arguments.text("uri")).method_at(arguments.line()):
            return self._checker.documents[path_key(checked.method.location.path)], checked
        raise Refusal("No checked method is at this line. Save the file, or run Localize fault first.")

    def _stories(self, arguments: Arguments) -> tuple[Checked, list[Story]]:
        _, checked = self._method(arguments)
        return checked, self._editor.board[path_key(checked.method.location.path)].stories_of(checked)

    def _tell_result(self, result: FileResult | None) -> None:
        """A command that changes no mark would seem to have done nothing."""
        if result is None:
            return
        if len(result.methods) == 1:
            self._tell_verdict(result.methods[0])
        elif result.methods:
            self._editor.tell(f"{tally(result.methods)}.")
        elif errors := [problem for problem in result.problems if problem.severity == "error"]:
            self._editor.tell(f"Nothing was checked. Line {errors[0].location.line}: {errors[0].message}")
        elif inert := [problem for problem in result.problems if problem.hides_contract]:
            self._editor.tell(f"Nothing was checked. Line {inert[0].location.line}: {inert[0].message}")
        else:
            self._editor.tell("No method of this file has a JML contract.")

    def _tell_verdict(self, method: MethodResult) -> None:
        run = wording.run(method.failures[0]) if method.failures else ""
        self._editor.tell(f"{method.name} · {wording.verdict(method)}{run}")


async def _unless_superseded(task: asyncio.Task[T]) -> T | None:
    """`None` if an edit, a newer check or the progress bar cancelled the task. Cancelling the request cancels it."""
    try:
        await asyncio.wait([task])
    finally:
        task.cancel()
    return None if task.cancelled() else task.result()
