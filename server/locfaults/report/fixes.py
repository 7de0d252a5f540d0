"""A patch in words: its `title`, and with the line that results, a `fix`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

from locfaults.ir.bounds import Bound
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.report.bounds import qualified
from locfaults.report.results import Edit, Fix, Location
from locfaults.report.wording import counted, listing
from locfaults.search.findings import Findings

_LONGEST_QUOTE = 48
_SHARED_CONTEXT = 12


def fix(patch: Patch, verified: Findings) -> Fix:
    if patch.left_open is not None:
        return _of_edit(patch.edit, patch.kind, _proved(patch.left_open), is_proved=not patch.left_open)
    checked = _checked(verified)
    if patch.tests_beyond:
        checked += f"; also passes {counted(patch.tests_beyond, 'test')} at least as large as the failing input"
    is_proved = not (verified.tests or verified.domain.is_pinned or verified.bounds)
    return _of_edit(patch.edit, patch.kind, checked, is_proved=is_proved)


def completing(edit: TextEdit, left_open: tuple[Bound, ...]) -> Fix:
    """New invariants, with which the annotations prove the method."""
    return _of_edit(edit, PatchKind.CONTRACT, _proved(left_open), is_proved=not left_open)


def _of_edit(edit: TextEdit, kind: PatchKind, checked: str, *, is_proved: bool) -> Fix:
    source, start, end = edit.span
    first, last = source.position(start)[0], source.position(end)[0]
    line_end = source.offset(last) + len(source.line_text(last))
    line_text = source.text[source.offset(first) : start] + edit.text + source.text[end:line_end]
    parts = tuple(Edit(Location.of(each.span), each.text) for each in edit.small) if edit.parts else ()
    return Fix(title(edit), kind.value, Location.of(edit.span), edit.text, line_text, checked, parts, is_proved)


def title(edit: TextEdit) -> str:
    old, new = _short(edit.old), _short(edit.new)
    match edit.change:
        case Change.REPLACE:
            old, new = map(_short, _without_shared_start(edit.old, edit.new))
            return f"Change `{old}` to `{new}`"
        case Change.REMOVE:
            return f"Remove the `{old}`"
        case Change.SWAP:
            return f"Swap `{old}` and `{new}`"
        case Change.ADD_PARENTHESES:
            return f"Put parentheses around `{old}`"
        case Change.REMOVE_PARENTHESES:
            return f"Remove the parentheses around `{old}`"
        case Change.ADD_CONJUNCT:
            return f"Also demand `{edit.new}`"
        case Change.ADD_DISJUNCT:
            return f"Also accept `{edit.new}`"
        case Change.ADD_PRECONDITION:
            return f"Add `requires {edit.new};`"
        case Change.ADD_INVARIANT:
            return f"Add the invariant `{edit.new}`"
        case Change.ADD_LOOP_INVARIANT:
            return f"Add the loop invariant `{edit.new}`"
        case Change.ALLOW_NULL:
            return f"Declare `{edit.new}` as `nullable`"
        case Change.ADD_STATEMENT:
            return f"Add `{new}`"
        case Change.ADD_ELSE:
            return f"Add `else {new}`"
        case Change.REMOVE_STATEMENT:
            return f"Remove `{old}`"
        case Change.MOVE_BEFORE:
            return f"Move `{old}` before `{new}`"
        case Change.MOVE_AFTER:
            return f"Move `{old}` after `{new}`"
        case Change.MOVE_INTO:
            return f"Move `{old}` into `{new}`"
        case Change.MOVE_INTO_ELSE:
            return f"Move `{old}` into an `else` of `{new}`"
        case Change.GUARD:
            return f"Run `{old}` only if `{new}`"
        case Change.KEEP_VALUE:
            return f"Keep `{old}` in `{new}` before it is overwritten"
        case Change.SEVERAL if {(each.change, each.span) for each in edit.parts} == {
            (Change.ADD_LOOP_INVARIANT, edit.span)
        }:
            return f"Add the loop invariants {listing(f'`{each.new}`' for each in edit.parts)}"
        case Change.SEVERAL if _is_repeated(edit.parts):
            return f"Change `{_short(edit.parts[0].old)}` to `{_short(edit.parts[0].new)}` in {len(edit.parts)} places"
        case Change.SEVERAL:
            is_one_line = len({each.span.line for each in edit.parts}) == 1
            first, *others = (title(each) + ("" if is_one_line else f" on line {_line(each)}") for each in edit.parts)
            return ", and ".join([first, *(each[0].lower() + each[1:] for each in others)])
    assert_never(edit.change)


def _is_repeated(parts: Sequence[TextEdit]) -> bool:
    return {(each.change, each.old, each.new) for each in parts} == {(Change.REPLACE, parts[0].old, parts[0].new)}


def _line(edit: TextEdit) -> int:
    """A new line is inserted with the line end before it."""
    return edit.span.line + edit.text.startswith(("\r", "\n"))


def _without_shared_start(old: str, new: str) -> tuple[str, str]:
    """Drops what two long texts begin with, since `_short` would cut them off before they differ."""
    old, new = " ".join(old.split()), " ".join(new.split())
    differing = (index for index, (first, second) in enumerate(zip(old, new, strict=False)) if first != second)
    start = next(differing, min(len(old), len(new))) - _SHARED_CONTEXT
    is_long = max(len(old), len(new)) > _LONGEST_QUOTE and start > _SHARED_CONTEXT
    return (f"...{old[start:]}", f"...{new[start:]}") if is_long else (old, new)


def _short(code: str) -> str:
    text = " ".join(code.split())
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def _proved(left_open: tuple[Bound, ...]) -> str:
    return qualified("proved", left_open) if left_open else "proved: holds for all inputs"


def _checked(verified: Findings) -> str:
    if verified.tests:
        return f"passes {counted(len(verified.runs), 'test')}; only tests vouch for it"
    if verified.domain.is_pinned:
        return qualified("holds for the given inputs", verified.bounds)
    return qualified("holds", verified.bounds) if verified.bounds else "holds for all inputs"
