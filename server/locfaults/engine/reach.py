"""Which methods a result rests on."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.engine.job import Job
from locfaults.java.semantic import members
from locfaults.java.semantic.symbols import MethodSymbol


def behind_verdict(job: Job) -> set[MethodSymbol]:
    """Those that the method reaches, those that built its inputs, and those that its proof has read."""
    built_by = [source for each in job.builders for source in each.domain.task.uses.sources]
    return reached([job.method, *job.sources, *built_by, *(job.proving.sources if job.proving else ())])


def reached(sources: Iterable[object]) -> set[MethodSymbol]:
    """With the methods whose contracts or bodies they inherit."""
    methods = [each for each in sources if isinstance(each, MethodSymbol)]
    related = {each for method in methods for each in (members.body_of(method), *members.overridden(method))}
    return {each for each in related if not each.owner.is_library}
