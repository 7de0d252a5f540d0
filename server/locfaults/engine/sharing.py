"""`Sharing` lets the files of one run use one analysis, so that each class and each callee is worked on once."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable

from locfaults.engine.analysis import Analysis
from locfaults.options import Options
from locfaults.report.results import FileResult

_GROWTH = 600_000
"""In blocks of memory, which come to about 50 MB. A new analysis is begun once one has taken this much."""
_GROWTH_WITH_FAULTS = 1_300_000
"""Where other files call a broken method, which a new analysis would have to mend again."""


class Sharing:
    def __init__(self) -> None:
        self._analysis: Analysis | None = None
        self._blocks = 0
        self._ambiguous: set[Options] = set()
        """Those under which a file has been reached by two paths."""

    def check(self, options: Options, new: Callable[[], Analysis], run: Callable[[Analysis], FileResult]) -> FileResult:
        """The result is that of a `new` analysis, whichever files came before."""
        known, self._analysis = self._analysis, None
        if known and known.options == options and not self._has_grown(known):
            result = run(known)
            # A file keeps the path by which it was first reached, and the report shows that path.
            if not known.units.has_two_paths:
                return self._keep(known, result)
            self._ambiguous.add(options)
        has_grown = known is not None and self._has_grown(known)
        del known
        if has_grown:
            gc.collect()
        analysis, self._blocks = new(), sys.getallocatedblocks()
        return self._keep(analysis, run(analysis))

    def _has_grown(self, analysis: Analysis) -> bool:
        return sys.getallocatedblocks() > self._blocks + (_GROWTH_WITH_FAULTS if analysis.shares_faults else _GROWTH)

    def _keep(self, analysis: Analysis, result: FileResult) -> FileResult:
        if not (
            analysis.units.has_two_paths or analysis.options in self._ambiguous or analysis.runner.has_lost_a_method
        ):
            self._analysis = analysis
        return result
