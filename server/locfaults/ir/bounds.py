"""Bounds: every way in which a check can leave runs out. A method `holds` only if it has none."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

MAX_CELLS = 100_000
"""A run that needs a longer array is cut short."""
MAX_LINKS = 4
"""A path through an input meets at most this many linked objects, such as the nodes of a list."""


class BoundKind(StrEnum):
    """The values are those of the JSON report, and a verdict lists them in this order."""

    # How far the search went
    ITERATIONS = "iterations"
    RECURSION = "recursion"
    INPUT_BITS = "input-bits"
    ARRAY_LENGTH = "array-length"
    EXTRA_CELLS = "extra-cells"
    OBJECT_CELLS = "object-cells"
    LINKS = "links"
    LINKED_OBJECTS = "linked-objects"
    ALIASES = "aliases"
    RUN_LENGTH = "run-length"
    BIGINT_BITS = "bigint-bits"
    QUANTIFIER = "quantifier"
    # Inputs that are left out
    NO_CYCLES = "no-cycles"
    NO_LITERALS = "no-literals"
    AS_INITIALIZED = "as-initialized"
    TYPE_ARGUMENT = "type-argument"
    # Behavior that is left out
    CHARACTERS = "characters"
    NOT_ANALYZED = "not-analyzed"
    STAND_IN_RESULT = "stand-in-result"
    STAND_IN_READS = "stand-in-reads"
    STAND_IN_WRITES = "stand-in-writes"
    UNCHECKED_CLAUSES = "unchecked-clauses"


class Bound(NamedTuple):
    kind: BoundKind
    limit: int | None = None
    subject: str | None = None
    """The field, method, type or expression that it is about."""

    @property
    def order(self) -> tuple[int, int, str]:
        return list(BoundKind).index(self.kind), self.limit or 0, self.subject or ""


LONGEST_ARRAY = Bound(BoundKind.ARRAY_LENGTH, MAX_CELLS)
LONGEST_RUN = Bound(BoundKind.RUN_LENGTH)
