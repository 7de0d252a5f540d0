"""Sites: the places where a run can end early, and why. `report/messages.py` has the words for each reason."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.sorts import ClassSort, Sort
from locfaults.source import Source, Span


class FailureKind(StrEnum):
    """The values are the codes that users see."""

    POSTCONDITION = "postcondition"
    PRECONDITION = "precondition"
    ASSERTION = "assertion"
    INVARIANT = "invariant"
    CONSTRAINT = "constraint"
    LOOP_INVARIANT = "loop-invariant"
    TERMINATION = "termination"
    FRAME = "frame"
    EXCEPTION = "exception"
    OVERFLOW = "overflow"
    DIVISION_BY_ZERO = "division-by-zero"
    INDEX_OUT_OF_BOUNDS = "index-out-of-bounds"
    NULL_DEREFERENCE = "null-dereference"
    NEGATIVE_ARRAY_SIZE = "negative-array-size"
    BAD_CAST = "bad-cast"
    ARRAY_STORE = "array-store"
    NULLNESS = "nullness"
    UNDEFINED_CONTRACT = "undefined-contract"


class Reason(Enum):
    """What exactly is checked at a site. Each belongs to a kind of failure, unless it never fails a run."""

    def __init__(self, _: int, kind: FailureKind | None) -> None:
        self.kind = kind

    ASSUMPTION = auto(), None
    BOUND = auto(), None
    LIBRARY_CALL = auto(), None
    POSTCONDITION = auto(), FailureKind.POSTCONDITION
    INITIALLY = auto(), FailureKind.POSTCONDITION
    PRECONDITION = auto(), FailureKind.PRECONDITION
    ASSERTION = auto(), FailureKind.ASSERTION
    JAVA_ASSERTION = auto(), FailureKind.ASSERTION
    TEST = auto(), FailureKind.ASSERTION
    """An assertion of JUnit, or an exception that leaves a test. Its name is an `Expectation`."""
    UNREACHABLE = auto(), FailureKind.ASSERTION
    INVARIANT = auto(), FailureKind.INVARIANT
    INVARIANT_AT_CALL = auto(), FailureKind.INVARIANT
    CONSTRAINT = auto(), FailureKind.CONSTRAINT
    LOOP_INVARIANT = auto(), FailureKind.LOOP_INVARIANT
    ENDLESS_LOOP = auto(), FailureKind.TERMINATION
    STUCK_LOOP = auto(), FailureKind.TERMINATION
    ENDLESS_RECURSION = auto(), FailureKind.TERMINATION
    STACK_OVERFLOW = auto(), FailureKind.TERMINATION
    NEGATIVE_MEASURE = auto(), FailureKind.TERMINATION
    MEASURE_STAYS = auto(), FailureKind.TERMINATION
    WRITE = auto(), FailureKind.FRAME
    LOOP_WRITE = auto(), FailureKind.FRAME
    STAND_IN_WRITE = auto(), FailureKind.FRAME
    SIDE_EFFECT = auto(), FailureKind.FRAME
    MUST_THROW = auto(), FailureKind.EXCEPTION
    MUST_RETURN = auto(), FailureKind.EXCEPTION
    SIGNALS = auto(), FailureKind.EXCEPTION
    SIGNALS_ONLY = auto(), FailureKind.EXCEPTION
    INITIALIZER_THROWS = auto(), FailureKind.EXCEPTION
    LIBRARY_THROWS = auto(), FailureKind.EXCEPTION
    OPERATION_OVERFLOW = auto(), FailureKind.OVERFLOW
    NEGATION_OVERFLOW = auto(), FailureKind.OVERFLOW
    NARROWING = auto(), FailureKind.OVERFLOW
    SHIFT_DISTANCE = auto(), FailureKind.OVERFLOW
    DIVISION_BY_ZERO = auto(), FailureKind.DIVISION_BY_ZERO
    INDEX_OUT_OF_BOUNDS = auto(), FailureKind.INDEX_OUT_OF_BOUNDS
    NULL_DEREFERENCE = auto(), FailureKind.NULL_DEREFERENCE
    NEGATIVE_ARRAY_SIZE = auto(), FailureKind.NEGATIVE_ARRAY_SIZE
    BAD_CAST = auto(), FailureKind.BAD_CAST
    HEAP_POLLUTION = auto(), FailureKind.BAD_CAST
    ARRAY_STORE = auto(), FailureKind.ARRAY_STORE
    NULL_STORED = auto(), FailureKind.NULLNESS
    NULL_PASSED = auto(), FailureKind.NULLNESS
    NULL_RETURNED = auto(), FailureKind.NULLNESS
    NULL_CAST = auto(), FailureKind.NULLNESS
    FIELD_LEFT_NULL = auto(), FailureKind.NULLNESS
    ILL_DEFINED = auto(), FailureKind.UNDEFINED_CONTRACT
    EMPTY_RANGE = auto(), FailureKind.UNDEFINED_CONTRACT


_SLIPS = (Reason.NULL_STORED, Reason.WRITE, Reason.LOOP_WRITE, Reason.STAND_IN_WRITE)
_ANY_TEST = Span(Source("", ""), 0, 0)


class Status(Enum):
    """How a run ends."""

    PASS = auto()
    FAIL = auto()
    EXCLUDE = auto()
    """The contract is not about this run."""
    CUT = auto()
    """A bound has ended it, so nothing is known of the rest."""


class Key(NamedTuple):
    """Sites with one key are one failure."""

    kind: FailureKind
    span: Span


@dataclass(eq=False, slots=True)
class Site:
    reason: Reason
    span: Span
    is_assumed: bool = False
    """Whether a run that ends here is excluded, and does not fail."""
    kind: FailureKind | None = None
    """By default the reason's kind. Inside a clause, a failure for any reason is an ill-defined contract instead."""
    bound: Bound | None = None
    operation: Span | None = None
    """The text that a message quotes, where that is only a part of `span`."""
    names: tuple[str, ...] = ()
    """The variable, method, type or operator that a message names."""
    exception: ClassSort | None = None
    """What the JVM throws here."""
    point: Span | None = None
    """The statement or condition that holds the operation."""
    is_in_library: bool = False
    value_sort: Sort | None = None
    """The sort of the values that a message shows, if they are no integers."""
    silenced: frozenset[FailureKind] = frozenset()
    """At a call of the library, the kinds of failure inside it that are not to be reported."""
    _inside: dict[Site, Site] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.kind = self.kind or self.reason.kind
        assert (self.reason is Reason.BOUND) == (self.bound is not None)

    @staticmethod
    def assumption(span: Span) -> Site:
        return Site(Reason.ASSUMPTION, span, is_assumed=True)

    @staticmethod
    def cut(span: Span, bound: Bound) -> Site:
        return Site(Reason.BOUND, span, bound=bound)

    @property
    def status(self) -> Status:
        """The status of a run that ends here."""
        return Status.CUT if self.bound else Status.EXCLUDE if self.is_assumed else Status.FAIL

    @property
    def is_slip(self) -> bool:
        """Whether the JVM would go on here, so that a later failure of the same run is worth finding too."""
        return self.status is Status.FAIL and self.reason in _SLIPS and self.kind is self.reason.kind

    @property
    def key(self) -> Key:
        """What the tests of a class find wrong is one failure, as if they were the cases of one postcondition."""
        assert self.kind
        return Key(self.kind, _ANY_TEST if self.reason is Reason.TEST else self.span)

    def silenced_as(self, span: Span) -> Site:
        """A cut in place of this failure. Its exception can still be caught."""
        return Site(Reason.BOUND, span, bound=Bound(BoundKind.SILENCED, subject=self.kind), exception=self.exception)

    def seen_from(self, call: Site | None) -> Site:
        """What happens inside the library is reported at the user's call."""
        if call is None or not self.is_in_library:
            return self
        call._inside = call._inside or {}
        if self not in call._inside and self.status is Status.FAIL and self.kind in call.silenced:
            call._inside[self] = self.silenced_as(call.span)
        elif self not in call._inside:
            thrown = None if self.reason is Reason.TEST else self.exception
            reason, names = (Reason.LIBRARY_THROWS, (thrown.name,)) if thrown else (self.reason, self.names)
            moved = replace(self, reason=reason, span=call.span, operation=None, names=names, point=call.point)
            moved.is_in_library = False
            if self.bound == Bound(BoundKind.NOT_ANALYZED):
                moved.bound = Bound(BoundKind.NOT_ANALYZED, subject=call.span.quote)
            call._inside[self] = moved
        return call._inside[self]
