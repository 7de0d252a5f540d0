"""The quick fix for a comment that would be JML but for a space. `with_fixes` adds it to such problems."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from locfaults.report.results import Edit, Fix, Location, Problem
from locfaults.source import Source, Span

_OPENING = re.compile(r"/[/*]([ \t]+)@")
_WHOLE_LINE = re.compile(r"[ \t]*//([ \t]+)@(?=\s)")


def with_fixes(problems: list[Problem], source: Source) -> list[Problem]:
    spaces = {each: found for each in problems if each.code == "jml-inert" and (found := _spaces(each, source))}
    everywhere = sorted({span for found in spaces.values() for span in found}, key=lambda span: span.start)

    def fixes(own: list[Span]) -> tuple[Fix, ...]:
        opening = source.text[own[0].start - 2 : own[0].start]
        title = f"change `{opening} @` to `{opening}@`"
        here = _removal(title + (f" on these {len(own)} lines" if len(own) > 1 else ""), own)
        return (here,) if own == everywhere else (here, _removal(f"{title} in the whole file", everywhere))

    return [replace(each, fixes=fixes(spaces[each])) if each in spaces else each for each in problems]


def _spaces(problem: Problem, source: Source) -> list[Span]:
    """With those of the lines around it: half a contract would promise what its author does not."""
    line = problem.location.line
    if not (own := _OPENING.match(source.text, source.offset(line, problem.location.column))):
        return []
    found = [Span(source, *own.span(1))]
    for step in (-1, 1):
        other = line + step
        while source.line_text(other) and (match := _WHOLE_LINE.match(source.text, source.offset(other))):
            found.append(Span(source, *match.span(1)))
            other += step
    return sorted(found, key=lambda span: span.start)


def _removal(title: str, spaces: list[Span]) -> Fix:
    source, first = spaces[0].source, spaces[0]
    text = "".join(source.text[one.end : other.start] for one, other in pairwise(spaces))
    line, column = source.position(first.start)
    line_text = source.line_text(line)[: column - 1] + source.line_text(line)[column - 1 + len(first.text) :]
    location = Location.of(Span(source, first.start, spaces[-1].end))
    parts = tuple(Edit(Location.of(each), "") for each in spaces) if len(spaces) > 1 else ()
    return Fix(title, "contract", location, text, line_text, "then it is read as JML", parts)
