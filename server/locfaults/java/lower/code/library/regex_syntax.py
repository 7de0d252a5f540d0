"""`parse` reads a regular expression in Java's dialect. What is rare, or differs between JDKs, is `NotCovered`."""

from __future__ import annotations

import re
import string
from collections.abc import Iterator
from enum import IntFlag
from typing import NamedTuple

_MAX_LENGTH = 2_000
_MAX_DEPTH = 50
LINE_ENDS = "\n\r\x85\u2028\u2029"
WORD = string.ascii_letters + string.digits + "_"
_SPACE = " \t\n\x0b\f\r"
_CLASSES = {"d": string.digits, "s": _SPACE, "w": WORD}
_POSIX = {
    **{"Lower": string.ascii_lowercase, "Upper": string.ascii_uppercase, "Alpha": string.ascii_letters},
    **{"Digit": string.digits, "Alnum": WORD[:-1], "Punct": string.punctuation, "Space": _SPACE, "Blank": " \t"},
    "XDigit": string.hexdigits,
}
_CONTROLS = dict(zip("tnrfae", "\t\n\r\f\a\x1b", strict=True))
_UNUSED_LETTERS = "gijlmoqyCFIJKLMOTUY"


class NotCovered(Exception):
    pass


class Malformed(Exception):
    """Java throws a `PatternSyntaxException`."""


class Flag(IntFlag):
    """With the values of the constants of `Pattern`."""

    CASE_INSENSITIVE = 2
    MULTILINE = 8
    DOTALL = 32


_INLINE = {"i": Flag.CASE_INSENSITIVE, "m": Flag.MULTILINE, "s": Flag.DOTALL}


class Characters(NamedTuple):
    """One character: a member of these ranges or of one of these sets, or with `is_negated` any other."""

    ranges: tuple[tuple[str, str], ...] = ()
    sets: tuple[Characters, ...] = ()
    is_negated: bool = False
    ignores_case: bool = False

    def has(self, char: str) -> bool:
        forms = {char, char.swapcase()} if self.ignores_case and char.isascii() else (char,)
        is_listed = any(low <= each <= high for low, high in self.ranges for each in forms)
        return (is_listed or any(each.has(char) for each in self.sets)) != self.is_negated


class Anchor(NamedTuple):
    """`name` is the letter of an escape such as `\\b`, or `^` or `$` at each line."""

    name: str


class Group(NamedTuple):
    """Alternatives, each a sequence. The whole expression has the number 0."""

    options: tuple[tuple[Node, ...], ...]
    number: int | None


class Look(NamedTuple):
    body: Group
    is_negated: bool
    is_behind: bool
    """If so, the body is one character."""


class Repeat(NamedTuple):
    body: Node
    least: int
    most: int | None
    is_greedy: bool


class Reference(NamedTuple):
    number: int


Node = Characters | Anchor | Group | Look | Repeat | Reference


def parse(text: str, flags: int) -> tuple[Group, int]:
    """The tree, and the number of its groups."""
    if len(text) > _MAX_LENGTH or flags & ~sum(Flag) or has_surrogates(text):
        raise NotCovered
    reader = _Reader(re.sub(r"(?s)\\Q(.*?)(?:\\E|\Z)|\\.", _unquote, text), Flag(flags))
    whole = reader.group(0, depth=0)
    if reader.rest:
        raise Malformed
    return whole, reader.groups


def has_surrogates(text: str) -> bool:
    return not text.isascii() and any("\ud800" <= each <= "\udfff" for each in text)


def _unquote(escape: re.Match[str]) -> str:
    return escape[0] if escape[1] is None else "".join(f"\\u{ord(each):04x}" for each in escape[1])


def _listed(chars: str, *, is_negated: bool = False, ignores_case: bool = False) -> Characters:
    return Characters(tuple((each, each) for each in chars), (), is_negated, ignores_case)


class _Reader:
    def __init__(self, text: str, flags: Flag) -> None:
        self.rest, self.flags, self.groups = text, flags, 0

    @property
    def ignores_case(self) -> bool:
        return Flag.CASE_INSENSITIVE in self.flags

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := re.match(pattern, self.rest, re.DOTALL):
            self.rest = self.rest[match.end() :]
        return match

    def group(self, number: int | None, depth: int) -> Group:
        if depth > _MAX_DEPTH:
            raise NotCovered
        options: list[list[Node]] = [[]]
        while self.rest and self.rest[0] != ")":
            if self.take(r"\|"):
                options.append([])
            elif inline := self.take(r"\(\?([ims]+)\)"):
                self.flags |= sum({_INLINE[each] for each in inline[1]})
            else:
                options[-1].append(self.repeated(self.atom(depth)))
        return Group(tuple(map(tuple, options)), number)

    def atom(self, depth: int) -> Node:
        if opening := self.take(r"\((\?(?::|<?[=!])?)?"):
            return self.parenthesized(opening[1], depth)
        if self.take(r"\["):
            return self.bracketed()
        if self.take(r"\."):
            return _listed("" if Flag.DOTALL in self.flags else LINE_ENDS, is_negated=True)
        if anchor := self.take(r"([$^])|\\([bBAzZ])(?!\{)"):
            is_by_line = Flag.MULTILINE in self.flags
            return Anchor(anchor[2] or (anchor[1] if is_by_line else "A" if anchor[1] == "^" else "Z"))
        if (
            (reference := self.take(r"\\([1-9])(?![0-9])"))
            and not self.ignores_case
            and int(reference[1]) <= self.groups
        ):
            return Reference(int(reference[1]))
        if reference or self.rest[0] == "{":
            raise NotCovered
        if self.rest[0] in "*+?":
            raise Malformed
        found = self.member()
        return _listed(found, ignores_case=self.ignores_case) if isinstance(found, str) else found

    def parenthesized(self, kind: str | None, depth: int) -> Node:
        if kind == "?":
            raise NotCovered
        flags = self.flags
        self.groups += kind is None
        body = self.group(None if kind else self.groups, depth + 1)
        self.flags = flags
        if not self.take(r"\)"):
            raise Malformed
        if kind in (None, "?:"):
            return body
        is_behind, (first, *others) = kind[1] == "<", body.options
        is_one = not others and len(first) == 1 and isinstance(first[0], Characters)
        if _captures(body) or (is_behind and not is_one):
            raise NotCovered
        return Look(body, kind[-1] == "!", is_behind)

    def repeated(self, body: Node) -> Node:
        match = self.take(r"(?:([*+?])|\{([0-9]{1,3})(,?)([0-9]{0,3})\})([?+]?)")
        if match is None:
            return body
        if match[1]:
            least, most = int(match[1] == "+"), 1 if match[1] == "?" else None
        else:
            least, most = int(match[2]), int(match[4]) if match[4] else None if match[3] else int(match[2])
        # What an empty iteration does, and what inner groups hold after backtracking, is not specified.
        is_odd = match[1] != "?" and (_may_be_empty(body) or _captures(body) or bool(match[4] and not match[3]))
        if is_odd or match[5] == "+":
            raise NotCovered
        if most is not None and most < least:
            raise Malformed
        return Repeat(body, least, most, not match[5])

    def bracketed(self) -> Characters:
        is_negated, ranges, sets = bool(self.take(r"\^")), [], []
        if self.rest.startswith("]"):
            raise NotCovered
        while not self.take(r"\]"):
            if self.rest.startswith(("[", "&&")):
                raise NotCovered
            if not isinstance(low := self.member(), str):
                sets.append(low)
                continue
            if self.rest.startswith(("-[", "-&&")):
                raise NotCovered
            high = self.member() if self.take(r"-(?!\])") else low
            if not isinstance(high, str) or high < low:
                raise Malformed
            ranges.append((low, high))
        return Characters(tuple(ranges), tuple(sets), is_negated, self.ignores_case)

    def member(self) -> str | Characters:
        """A character or a named class."""
        if plain := self.take(r"([^\\])|\\([^a-zA-Z0-9])"):
            return plain[1] or plain[2]
        if (code := self.take(r"\\x([0-9a-fA-F]{2})|\\u([0-9a-fA-F]{4})")) and not has_surrogates(
            char := chr(int(code[1] or code[2], 16))
        ):
            return char
        if code:
            raise NotCovered
        if (named := self.take(r"\\([pP])\{(\w+)\}")) and named[2] in _POSIX and not self.ignores_case:
            return _listed(_POSIX[named[2]], is_negated=named[1] == "P")
        if named:
            raise NotCovered
        letter, self.rest = self.rest[1:2], self.rest[2:]
        if letter.lower() in _CLASSES:
            return _listed(_CLASSES[letter.lower()], is_negated=letter.isupper())
        if letter in _CONTROLS:
            return _CONTROLS[letter]
        raise Malformed if not letter or letter in _UNUSED_LETTERS else NotCovered


def _inside(node: Node) -> Iterator[Node]:
    children = [each for option in node.options for each in option] if isinstance(node, Group) else []
    for each in [node.body] if isinstance(node, Repeat | Look) else children:
        yield each
        yield from _inside(each)


def _captures(node: Node) -> bool:
    return any(isinstance(each, Group) and each.number is not None for each in _inside(node))


def _may_be_empty(node: Node) -> bool:
    if isinstance(node, Group):
        return any(all(map(_may_be_empty, each)) for each in node.options)
    if isinstance(node, Repeat):
        return not node.least or _may_be_empty(node.body)
    return not isinstance(node, Characters)
