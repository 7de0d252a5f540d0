"""Matches regular expressions by backtracking, as Java does. Each step is paid for, so a runaway one is cut short."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from locfaults.ir.core import Spend
from locfaults.java.lower.code import natives
from locfaults.java.lower.code.library import regex_syntax
from locfaults.java.lower.code.library.regex_syntax import (
    LINE_ENDS,
    WORD,
    Anchor,
    Characters,
    Group,
    Look,
    Malformed,
    Node,
    NotCovered,
    Reference,
    Repeat,
)

_SHOWN = "Pattern"
_FUEL_PER_STEP = 6
_ANYWHERE, _AT_START, _WHOLE = range(3)
"""As in `Matcher.java`."""

_Todo = tuple[Node | int, "_Todo"] | None
"""What is left to match, as a linked list. A number is a place in the marks, where the position is to be noted."""


@lru_cache(maxsize=256)
def _parsed(pattern: str, flags: int) -> tuple[Group, int] | type[NotCovered | Malformed]:
    try:
        return regex_syntax.parse(pattern, flags)
    except (NotCovered, Malformed) as error:
        return type(error)


@natives.computes("Pattern.countGroups", shown=_SHOWN)
def _count_groups(pattern: str, flags: int) -> int | None:
    """-1 if it is malformed."""
    parsed = _parsed(pattern, flags)
    return parsed[1] if isinstance(parsed, tuple) else -1 if parsed is Malformed else None


@natives.computes("Matcher.search", shown=_SHOWN, is_metered=True)
def _search(spend: Spend, pattern: str, flags: int, text: str, first: int, mode: int) -> Sequence[int] | None:
    """The start and the end of each group, or nothing if there is no match."""
    parsed = _parsed(pattern, flags)
    if not isinstance(parsed, tuple) or regex_syntax.has_surrogates(text):
        return None
    whole, groups = parsed
    todo: _Todo = whole, (Anchor("z"), None) if mode == _WHOLE else None
    try:
        for start in range(first, len(text) + 1) if mode == _ANYWHERE else (first,):
            if marks := _match(spend, text, todo, start, (-1,) * 3 * (groups + 1)):
                return [each for place, each in enumerate(marks) if place % 3]
    except NotCovered:
        return None
    return ()


def _match(spend: Spend, text: str, todo: _Todo, at: int, marks: tuple[int, ...]) -> tuple[int, ...] | None:
    """A group has three marks: where it was last entered, and the start and the end of what it last matched."""
    choices = [(todo, at, marks)]
    while choices:
        todo, at, marks = choices.pop()
        while todo:
            spend(_FUEL_PER_STEP)
            node, todo = todo
            match node:
                case Characters():
                    if at == len(text) or not node.has(text[at]):
                        break
                    at += 1
                case int():
                    noted = (marks[node - 1], at) if node % 3 else (at,)
                    marks = marks[:node] + noted + marks[node + len(noted) :]
                case Group() | Repeat():
                    todo, *others = _ways(node, todo, spend)
                    choices += [(each, at, marks) for each in reversed(others)]
                case Reference(number):
                    start, end = marks[3 * number + 1 : 3 * number + 3]
                    if start < 0 or not text.startswith(text[start:end], at):
                        break
                    at += end - start
                case Look(body, is_negated, is_behind):
                    is_found = at >= is_behind and _match(spend, text, (body, None), at - is_behind, marks) is not None
                    if is_found == is_negated:
                        break
                case Anchor(name) if not _is_at(name, text, at):
                    break
        else:
            return marks
    return None


def _ways(node: Group | Repeat, todo: _Todo, spend: Spend) -> list[_Todo]:
    """In the order in which they are tried."""
    if isinstance(node, Repeat):
        if node.most == 0:
            return [todo]
        again = (
            node.body,
            (Repeat(node.body, max(node.least - 1, 0), node.most and node.most - 1, node.is_greedy), todo),
        )
        return [again] if node.least else [again, todo] if node.is_greedy else [todo, again]
    ways = []
    for option in node.options:
        spend(len(option))
        way = todo
        for each in reversed(option if node.number is None else (3 * node.number, *option, 3 * node.number + 1)):
            way = each, way
        ways.append(way)
    return ways


def _is_at(anchor: str, text: str, at: int) -> bool:
    before, after, is_end = text[at - 1 : at] if at else "", text[at : at + 1], at == len(text)
    if anchor in "bB":
        if not (before + after).isascii():
            raise NotCovered
        return ((before != "" and before in WORD) != (after != "" and after in WORD)) == (anchor == "b")
    if anchor in "Az":
        return at == 0 if anchor == "A" else is_end
    if before + after == "\r\n":
        return False
    if anchor == "^":
        return not is_end and before in LINE_ENDS
    is_last = len(text) - at <= 1 or text[at : at + 3] == "\r\n"
    return after in LINE_ENDS and (anchor == "$" or is_last)
