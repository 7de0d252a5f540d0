"""Help to write JML, as data: what can be typed at a place, and what a word there means."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from locfaults.report.results import Location


class Kind(Enum):
    KEYWORD = auto()
    VARIABLE = auto()
    FIELD = auto()
    CONSTANT = auto()
    METHOD = auto()
    CLASS = auto()


class Parentheses(Enum):
    """What is typed after a name."""

    NONE = auto()
    EMPTY = auto()
    FILLED = auto()


@dataclass(frozen=True)
class Completion:
    word: str
    kind: Kind
    detail: str = ""
    """Its type or its signature."""
    meaning: str = ""
    parentheses: Parentheses = Parentheses.NONE


@dataclass(frozen=True)
class Completions:
    typed: Location
    """The start of the word, which each of them replaces."""
    items: tuple[Completion, ...]
    """The likeliest first."""


@dataclass(frozen=True)
class Description:
    word: Location
    code: tuple[str, ...] = ()
    """The lines of a declaration, with its contract."""
    meaning: str = ""
    """Sentences, with code between backticks."""
    definitions: tuple[Location, ...] = ()
