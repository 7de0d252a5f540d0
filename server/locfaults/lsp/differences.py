"""Which methods an edit has touched. `edited_methods` compares two versions of a file by their tokens."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import lru_cache

from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.java.syntax.lexer import Lexer
from locfaults.java.syntax.outline import following_methods
from locfaults.java.syntax.tokens import JML_END, JML_START
from locfaults.lsp.drift import shared_start
from locfaults.source import Source

_LONGEST = 40_000
"""Characters. They are parsed after each key, so past this many an edit counts as an edit to all methods."""
_JML_FIELD = re.compile(r"\b(?:ghost|model)\b")


@lru_cache(maxsize=64)
def edited_methods(old: Source | None, new: Source | None) -> frozenset[str] | None:
    """The names of those whose contract or body differs. `None` if the edit may matter to any method."""
    if old is None or new is None:
        return frozenset() if old is new else None
    if old.text == new.text:
        return frozenset()
    texts = _near_the_edit(old.text, new.text)
    if max(map(len, texts)) > _LONGEST or old.path.endswith(".jml"):
        return None
    before, after = (_outline(old.path, each) for each in texts)
    if before.shared != after.shared:
        return None
    names = frozenset(name for name, tokens in before.methods.items() if tokens != after.methods[name])
    words = {value for name in names for value, _ in (*before.methods[name], *after.methods[name])}
    return names if words.isdisjoint(before.maybe_final) else None


def _near_the_edit(old: str, new: str) -> tuple[str, str]:
    """Both texts without the methods that are far from all changes.

    One method after the last change stays, which shows whether a comment or a block now runs on.
    """
    start = shared_start(old, new)
    end = len(old) - shared_start(old[start:][::-1], new[start:][::-1])
    methods, growth = _removable(old), len(new) - len(old)
    before = [each for each in methods if each[1] < start]
    after = [each for each in methods if each[0] > end][1:]
    moved = [(first + growth, last + growth) for first, last in after]
    near = _without(new, before + moved)
    if following_methods(near) is None:
        # What has been opened may be closed anywhere, and a stray brace may be taken for that of any method.
        return old, new
    return _without(old, before + after), near


@lru_cache(maxsize=16)
def _removable(text: str) -> list[tuple[int, int]]:
    """All fields stay, since an edit elsewhere may assign one."""
    return [each for each in following_methods(text) or () if not _JML_FIELD.search(text, *each)]


def _without(text: str, parts: list[tuple[int, int]]) -> str:
    edges = [0, *(edge for part in parts for edge in part), len(text)]
    return "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


@lru_cache(maxsize=16)
def _outline(path: str, text: str) -> _Outline:
    return _Outline(Source(path, text))


class _Outline:
    """A file without its layout and its plain comments."""

    def __init__(self, source: Source) -> None:
        self.methods: dict[str, list[tuple[str, bool]]] = defaultdict(list)
        """The contract and the body, which matter only to the methods that reach this one. Overloads count as one."""
        self.shared: list[Hashable] = []
        """All else, with the constructors."""
        self.maybe_final: set[str] = set()
        """Fields that count as constants unless some method assigns them."""
        self._source = source
        tokens = Lexer(source.text, 0, len(source.text)).tokenize()
        self._tokens = [each for each in tokens if each.value not in (JML_START, JML_END)]
        self._starts = [each.position for each in self._tokens]
        unit = parse(source)
        self.shared += [(span.text, kinds) for span, kinds in unit.silenced]
        owners = list(_classes(unit.classes))
        for owner in owners:
            self.shared += [bool(owner.error), *(self._between(each.start, each.end) for each in owner.clauses)]
            private = (each for each in owner.fields if "private" in each.modifiers and "final" not in each.modifiers)
            self.maybe_final.update(each.name for each in private if each.init)
        position = 0
        methods = (each for owner in owners for each in owner.methods if each.result)
        for method in sorted(methods, key=lambda each: each.start):
            self.shared += self._between(position, method.start)
            self._add(method)
            position = method.end
        self.shared += self._between(position, len(source.text))

    def _add(self, method: tree.Method) -> None:
        assert method.result
        before, rest = self._between(method.start, method.name_start), self._between(method.name_start, method.end)
        body = next((index for index, (value, _) in enumerate(rest) if value == "{"), len(rest))
        self.methods[method.name] += [*before, *rest[body:]]
        self.shared += [
            tuple(each for each in before if not each[1]),
            self._between(method.result.start, method.result.end),
            rest[:body],
            (method.name, method.modifiers, method.has_jml, bool(method.cases)),
        ]

    def _between(self, start: int, end: int) -> tuple[tuple[str, bool], ...]:
        found = self._tokens[bisect_left(self._starts, start) : bisect_left(self._starts, end)]
        # `>` `>` is a shift only where the two touch.
        text = self._source.text
        return tuple((text[each.position : each.end + (each.value == ">")], each.jml) for each in found)


def _classes(classes: list[tree.Class]) -> Iterator[tree.Class]:
    for owner in classes:
        yield owner
        yield from _classes(owner.classes)
