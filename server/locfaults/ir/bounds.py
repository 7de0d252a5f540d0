"""Bounds: every way in which a check can leave runs out. A method `holds` only if it has none."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

MAX_CELLS = 100_000
"""A run of the ordinary search that needs a longer array is cut short."""
MOST_SOUGHT_CELLS = 2**31 - 9
"""No search tries a longer array unless it must. The JDK's own collections stop here, since a JVM may refuse more."""
MAX_LINKS = 4
"""A path through an input meets at most this many linked objects, such as the nodes of a list."""


class BoundKind(StrEnum):
    """The values are those of the JSON report, and a verdict lists them in this order."""

    # How far the search went
    ITERATIONS = "iterations"
    RECURSION = "recursion"
    QUANTIFIED_VALUES = "quantified-values"
    INPUT_BITS = "input-bits"
    ARRAY_LENGTH = "array-length"
    EXTRA_CELLS = "extra-cells"
    OBJECT_CELLS = "object-cells"
    LINKS = "links"
    LINKED_OBJECTS = "linked-objects"
    BUILT_OBJECTS = "built-objects"
    """The solver was given only so many receivers, which were built by calls."""
    ALIASES = "aliases"
    RUN_LENGTH = "run-length"
    BIGINT_BITS = "bigint-bits"
    """The bits of a product, or with a subject those of the values that are tried for that variable."""
    QUANTIFIER = "quantifier"
    """The subject is a quantifier without limits, and only so many of its values were tried."""
    # Inputs that are left out
    NO_CYCLES = "no-cycles"
    """A run that never ends is left out if its input is a cyclic structure."""
    NO_LITERALS = "no-literals"
    """No input is an interned string, or with a subject a constant of that class. It matters to `==`."""
    AS_INITIALIZED = "as-initialized"
    """The subject, a field or all the static fields of a class, has the state that its initializer gave it."""
    TYPE_ARGUMENT = "type-argument"
    """The subject is a type, of which only some implementations or instantiations were tried."""
    LEAST_SET = "least-set"
    """The subject, a ghost set of locations, holds only what the invariants and the precondition demand."""
    UNREADABLE_INPUT = "unreadable-input"
    """A `Scanner` always finds what it is asked to read."""
    # Behavior that is left out
    TERMINATION = "termination"
    """All else is proved. The subject is a loop or a recursive call that is not proved to end."""
    CHARACTERS = "characters"
    """The library knows only some characters, such as ASCII for `isDigit`."""
    NOT_ANALYZED = "not-analyzed"
    """The subject is a method or an expression that is not analyzed."""
    NOT_COVERED = "not-covered"
    """The subject is a method of the library whose model does not cover all arguments."""
    TESTED = "tested"
    """The subject is a method that only the interpreter can run, so what goes through it rests on tests."""
    STAND_IN_RESULT = "stand-in-result"
    """The subject, a method without a body, returns one object unless its contract names another."""
    STAND_IN_READS = "stand-in-reads"
    """The subject does not notice writes to its arguments."""
    STAND_IN_WRITES = "stand-in-writes"
    """The subject changes only the numbers in its own object."""
    SAME_VALUE = "same-value"
    """`\\not_assigned` does not notice a write of the value that is there already."""
    SILENCED = "silenced"
    """The subject is a kind of failure that `nowarn` or a setting has turned off."""
    UNCHECKED_CLAUSES = "unchecked-clauses"


class Bound(NamedTuple):
    kind: BoundKind
    limit: int | None = None
    subject: str | None = None
    """The field, method, type or expression that it is about."""

    @property
    def order(self) -> tuple[int, int, str]:
        return list(BoundKind).index(self.kind), self.limit or 0, self.subject or ""


UNWOUND = BoundKind.ITERATIONS, BoundKind.RECURSION, BoundKind.QUANTIFIED_VALUES
"""The bounds that more unwinding raises."""
LONGEST_ARRAY = Bound(BoundKind.ARRAY_LENGTH, MAX_CELLS)
LONGEST_RUN = Bound(BoundKind.RUN_LENGTH)


def in_order(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
    """Each once, as a verdict lists them."""
    return tuple(sorted(dict.fromkeys(bounds), key=lambda each: each.order))
