"""`Engine`: checks files, and keeps what it can between checks."""

from __future__ import annotations

import gc
import sys
from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING

from locfaults import limits
from locfaults.engine.class_query import jml_around, may_hold_driver, may_hold_tests, names_junit
from locfaults.engine.interface import Files, Listener, Unreadable
from locfaults.engine.memory import Memory
from locfaults.engine.paths import roots_under_test, specification_path
from locfaults.engine.units import UnitCache, Units
from locfaults.export.errors import NotExportable
from locfaults.java.syntax import may_have_contracts, may_hold_jml
from locfaults.options import Loss, Options, Selection
from locfaults.report.exports import why_no_failure
from locfaults.report.results import ExportedTest, FileResult, file_problem
from locfaults.report.wording import LOSSES

if TYPE_CHECKING:
    from locfaults.engine.check import FileCheck
    from locfaults.engine.sharing import Sharing

_EVERYTHING = Selection()


class Engine:
    def __init__(self, files: Files, *, remembers: bool = True) -> None:
        """Without `remembers`, the files must stay as they are, and their checks share what they have in common."""
        sys.setrecursionlimit(max(sys.getrecursionlimit(), limits.PYTHON_FRAMES))
        self.counts: Counter[str] = Counter()
        self._files = files
        self._cache = UnitCache()
        self.memory: Memory | None = Memory() if remembers else None
        self._sharing: Sharing | None = None

    def check(
        self, path: str, options: Options, selection: Selection = _EVERYTHING, listener: Listener | None = None
    ) -> FileResult:
        """Bad input is a problem in the result, and never an exception."""
        try:
            return self._check(path, options, selection, listener or Listener())
        except Unreadable as error:
            return file_problem(path, error.code, str(error))
        except MemoryError:
            pass  # It is reported below, since the exception keeps all alive that took the memory.
        self._cache, self._sharing = UnitCache(), None
        gc.collect()
        return file_problem(path, "limit", LOSSES[Loss.OUT_OF_MEMORY])

    def start(self, path: str, options: Options, selection: Selection = _EVERYTHING) -> FileCheck:
        """A check that the caller runs, and whose failures it can then export. Raises `Unreadable`."""
        return self._start(Units(self._files, self._cache), path, self._text(path), options, selection, Listener())

    def export_test(self, path: str, options: Options, selection: Selection, failure: int = 0) -> ExportedTest:
        """One failure of one method as a JUnit test. Raises `NotExportable` with the reason."""
        try:
            check = self.start(path, replace(options, fixes=False), selection)
        except Unreadable as error:
            raise NotExportable(f"{path}: {error}") from None
        result = check.run()
        if reason := why_no_failure(result, failure):
            raise NotExportable(reason)
        return check.export(next(each for each in result.methods if each.failures), failure)

    def _check(self, path: str, options: Options, selection: Selection, listener: Listener) -> FileResult:
        text, units, beside = self._text(path), Units(self._files, self._cache), specification_path(path)
        if selection.tests and not may_hold_tests(text):
            return FileResult(path)
        is_wanted = (
            selection.tests
            or selection.method is not None
            or selection.line is not None
            or bool(beside and units.unit(beside))
        )
        if not (is_wanted or may_have_contracts(text) or self._may_drive(path, text, options)):
            return FileResult(path)
        try:
            if self.memory is None and not (selection.tests or selection.inputs or selection.abandoned):
                result = self._check_shared(units, path, text, options, selection, listener)
            else:
                result = self._start(units, path, text, options, selection, listener).run(self.memory)
        finally:
            self._cache.trim(in_use=len(units.read))
        is_concerned = result.methods or (names_junit(text) if selection.tests else is_wanted or may_hold_jml(text))
        return (
            result
            if is_concerned
            else FileResult(path, depends_on=result.depends_on, is_repeatable=result.is_repeatable)
        )

    def _check_shared(
        self, units: Units, path: str, text: str, options: Options, selection: Selection, listener: Listener
    ) -> FileResult:
        from locfaults.engine.analysis import Analysis
        from locfaults.engine.check import FileCheck
        from locfaults.engine.sharing import Sharing

        def run(analysis: Analysis) -> FileResult:
            return FileCheck(analysis, analysis.units.add(path, text), selection, listener).run()

        self._sharing = self._sharing or Sharing()
        return self._sharing.check(options, lambda: Analysis(units, options, self.counts), run)

    def _may_drive(self, path: str, text: str, options: Options) -> bool:
        """A project without JML must not pay for parsing each file that has a `main`."""
        return may_hold_driver(text) and any(map(self._files.find, jml_around(path, text, options.source_roots)))

    def _start(
        self, units: Units, path: str, text: str, options: Options, selection: Selection, listener: Listener
    ) -> FileCheck:
        # These imports are most of the start-up time, and a file without JML does not need them.
        from locfaults.engine.analysis import Analysis
        from locfaults.engine.check import FileCheck

        unit = units.add(path, text)
        if not selection.tests:
            return FileCheck(Analysis(units, options, self.counts), unit, selection, listener)
        from locfaults.engine.suite_analysis import SuiteAnalysis
        from locfaults.engine.suite_check import SuiteCheck

        options = replace(options, source_roots=(*options.source_roots, *roots_under_test(path)))
        return SuiteCheck(SuiteAnalysis(units, options, self.counts), unit, selection, listener)

    def _text(self, path: str) -> str:
        text = self._files.read(path)
        if text is None:
            raise Unreadable("no such file")
        return text
