"""The rows of one diagnostic in the text report: quoted lines, underlines, diffs and notes. See `Excerpts`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from difflib import SequenceMatcher

from locfaults.cli.sources import Sources
from locfaults.cli.terminal import Terminal, width
from locfaults.report.results import Fix, Location, Step
from locfaults.source import LINE_END

_LONGEST_LINE = 140
_CONTEXT_BEFORE = 40
"""The characters kept before the point of interest, where a line is cut."""
_MOST_LINES = 5
_LONGEST_STEP = 60


class Excerpts:
    """Rows that share a margin, which is as wide as the largest line number among them."""

    def __init__(self, terminal: Terminal, sources: Sources, largest_line: int) -> None:
        self._terminal = terminal
        self._sources = sources
        self._digits = max(2, len(str(largest_line)))

    def place(self, location: Location, remark: str = "") -> str:
        text = self._terminal.safe(f"{location.path}:{location.line}:{location.column}{remark}")
        return f"{' ' * self._digits}{self._terminal.paint('margin', '-->')} {text}"

    def quote(self, location: Location, style: str) -> Iterator[str]:
        """The lines of a location, underlined. Of many lines, the first ones and the last."""
        if (location.end_line, location.end_column) == (1, 1):
            return  # It stands for the whole file.
        numbers = range(location.line, location.end_line + 1)
        for number in numbers if len(numbers) <= _MOST_LINES else (*numbers[: _MOST_LINES - 2], None, numbers[-1]):
            if number is None:
                yield self._terminal.paint("margin", "...")
            elif line := self._sources[location.path].line_text(number):
                start = location.column - 1 if number == location.line else len(line) - len(line.lstrip(" \t/@"))
                end = location.end_column - 1 if number == location.end_line else len(line.rstrip())
                before, marked, after = map(self._terminal.safe, _window(line, start, end))
                yield self._row(number, "|", before + marked + after)
                carets = self._terminal.paint(style, "^" * max(1, width(marked)))
                yield self._row(None, "|", " " * width(before) + carets)

    def diff(self, fix: Fix) -> Iterator[str]:
        where = fix.location
        source = self._sources[where.path]
        old = [source.line_text(number) for number in range(where.line, where.end_line + 1)]
        new = LINE_END.split(old[0][: where.column - 1] + fix.text + old[-1][where.end_column - 1 :])
        changes = (each for each in SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if each[0] != "equal")
        for _, first, end, new_first, new_end in changes:
            sides = ("-", "removed", old[first:end], first), ("+", "added", new[new_first:new_end], new_first)
            for sign, style, lines, offset in sides:
                for number, line in enumerate(lines, where.line + offset):
                    start = where.column - 1 if number == where.line else 0
                    text = self._terminal.safe("".join(_window(line, start, start)))
                    yield self._row(number, sign, self._terminal.paint(style, text), style)

    def steps(self, steps: tuple[Step, ...], home: str) -> Iterator[str]:
        """Each step's code, with what it gave beside it. A step outside the file `home` names its own."""
        codes = [self._terminal.safe(self._code(step.location)) for step in steps]
        column = max(map(width, codes))
        for step, code in zip(steps, codes, strict=True):
            elsewhere = "" if step.location.path == home else f" (in {step.location.path})"
            remark = self._terminal.paint("hint", self._terminal.safe(f"// {step.text}{elsewhere}"))
            yield self._row(step.location.line, "|", f"{code}{' ' * (column - width(code))}  {remark}")

    def note(self, label: str, text: str, style: str = "strong") -> Iterator[str]:
        head = f"{label}: " if label else ""
        lines = [self._terminal.safe(text)]
        if columns := self._terminal.columns:
            room = max(30, min(columns, 120) - self._digits - 3 - len(head))
            lines = textwrap.wrap(lines[0], room, break_long_words=False, break_on_hyphens=False) or lines
        yield self._row(None, "=", self._terminal.paint(style, head) + lines[0])
        for line in lines[1:]:
            yield " " * (self._digits + 3 + len(head)) + line

    def _code(self, location: Location) -> str:
        """The whole line if it is short, else the start of the step's own part of it."""
        line = self._sources[location.path].line_text(location.line)
        if len(line.strip()) <= _LONGEST_STEP:
            return line.strip()
        code = line[location.column - 1 : location.end_column - 1 if location.end_line == location.line else None]
        return code if len(code) <= _LONGEST_STEP else code[:_LONGEST_STEP] + "..."

    def _row(self, number: int | None, sign: str, text: str, style: str = "margin") -> str:
        margin = f"{number or '':>{self._digits}} {sign}"
        return f"{self._terminal.paint(style, margin)} {text}".rstrip()


def _window(line: str, start: int, end: int) -> tuple[str, str, str]:
    """The line before, within and after `start..end`. A long line is cut down to what lies around `start`."""
    first = 0 if len(line) <= _LONGEST_LINE or start < 2 * _CONTEXT_BEFORE else start - _CONTEXT_BEFORE
    last = first + _LONGEST_LINE
    end = max(start, min(end, last))
    return "..." * (first > 0) + line[first:start], line[start:end], line[end:last] + "..." * (last < len(line))
