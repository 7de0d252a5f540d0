"""`Engine`: checks files, and keeps what it can between checks."""

from __future__ import annotations

import sys
from collections import Counter, OrderedDict
from dataclasses import replace
from typing import TYPE_CHECKING

from locfaults import limits
from locfaults.engine.interface import Files, Listener, NotExportable, Unreadable
from locfaults.engine.units import UnitCache, Units, specification_path
from locfaults.java.syntax import may_have_contracts, may_hold_jml
from locfaults.options import Options, Selection
from locfaults.report.results import ExportedTest, FileResult, Location, Problem

if TYPE_CHECKING:
    from locfaults.engine.reuse import Memory

_EVERYTHING = Selection()


class Engine:
    def __init__(self, files: Files, *, remembers: bool = True) -> None:
        """A caller that checks each file once has no use for results that are remembered."""
        sys.setrecursionlimit(max(sys.getrecursionlimit(), limits.PYTHON_FRAMES))
        self.counts: Counter[str] = Counter()
        self._files = files
        self._cache = UnitCache()
        self._memory: Memory | None = OrderedDict() if remembers else None

    def check(
        self, path: str, options: Options, selection: Selection = _EVERYTHING, listener: Listener | None = None
    ) -> FileResult:
        """Bad input is a problem in the result, and never an exception."""
        try:
            text = self._files.read(path)
            if text is None:
                raise Unreadable("no such file")
        except Unreadable as error:
            return FileResult(path, (Problem(Location(path, 1, 1, 1, 1), "error", error.code, str(error)),))
        is_named = selection.method is not None or selection.line is not None
        units, beside = Units(self._files, self._cache), specification_path(path)
        if not (is_named or may_have_contracts(text) or (beside and units.unit(beside))):
            return FileResult(path)
        # These imports are most of the start-up time, and a file without JML needs none of them.
        from locfaults.engine.check import FileCheck
        from locfaults.engine.reuse import Reuse

        check = FileCheck(units, units.add(path, text), options, selection, listener or Listener(), self.counts)
        result = check.run(None if self._memory is None else Reuse(self._memory, units, check.analysis))
        is_concerned = is_named or result.methods or may_hold_jml(text) or (beside and units.unit(beside))
        return result if is_concerned else FileResult(path, depends_on=result.depends_on)

    def export_test(self, path: str, options: Options, selection: Selection, failure: int = 0) -> ExportedTest:
        """One failure of one method as a JUnit test. Raises `NotExportable` with the reason."""
        from locfaults.engine.check import FileCheck
        from locfaults.engine.junit.export import export

        try:
            text = self._files.read(path)
        except Unreadable as error:
            raise NotExportable(f"{path}: {error}") from None
        if text is None:
            raise NotExportable(f"{path}: no such file")
        units, options = Units(self._files, self._cache), replace(options, fixes=False)
        check = FileCheck(units, units.add(path, text), options, selection, Listener(), self.counts)
        return export(check, check.run(None), failure)
