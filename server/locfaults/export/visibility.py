"""`symptom`: how a failure shows on the JVM, which runs no JML. One that does not show there is refused."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto

from locfaults.export.errors import NotExportable
from locfaults.export.replay import Replay
from locfaults.ir.sites import FailureKind, Reason
from locfaults.java.semantic import library, typed


class Symptom(Enum):
    WRONG_EXIT = auto()
    """The call throws what it must not throw, or returns where it must throw."""
    FALSE_CLAUSE = auto()
    """A clause is false after the call, or it throws."""
    NULL_RESULT = auto()
    NULL_FIELD = auto()
    NO_END = auto()
    JAVA_ASSERTION = auto()


_SYMPTOMS = {
    **dict.fromkeys((Reason.MUST_THROW, Reason.MUST_RETURN, Reason.SIGNALS_ONLY), Symptom.WRONG_EXIT),
    **dict.fromkeys((Reason.POSTCONDITION, Reason.INITIALLY, Reason.SIGNALS), Symptom.FALSE_CLAUSE),
    **dict.fromkeys((Reason.INVARIANT, Reason.CONSTRAINT), Symptom.FALSE_CLAUSE),
    **dict.fromkeys((Reason.ENDLESS_LOOP, Reason.ENDLESS_RECURSION), Symptom.NO_END),
    Reason.NULL_RETURNED: Symptom.NULL_RESULT,
    Reason.FIELD_LEFT_NULL: Symptom.NULL_FIELD,
    Reason.JAVA_ASSERTION: Symptom.JAVA_ASSERTION,
    Reason.INITIALIZER_THROWS: Symptom.WRONG_EXIT,
}
_JAVA_THROWS_TOO = (
    *(Reason.DIVISION_BY_ZERO, Reason.INDEX_OUT_OF_BOUNDS, Reason.NULL_DEREFERENCE, Reason.BAD_CAST),
    *(Reason.HEAP_POLLUTION, Reason.EMPTY_RANGE),
)
"""The ill-defined operations of a clause that throw in a test."""
_UNSEEN: dict[FailureKind | None, str] = {
    FailureKind.LOOP_INVARIANT: "a loop invariant speaks of the inside of the method",
    FailureKind.TERMINATION: "a `decreases` clause speaks of the inside of the method",
    FailureKind.ASSERTION: "a JML assertion speaks of the inside of the method",
    FailureKind.PRECONDITION: "the JVM does not check the precondition of a call",
    FailureKind.INVARIANT: "the JVM does not check an invariant at a call",
    FailureKind.NULLNESS: "the JVM lets a null be stored or passed",
    FailureKind.FRAME: "the JVM does not check what the code may write to",
    FailureKind.OVERFLOW: "the JVM lets an overflow wrap around",
    FailureKind.UNDEFINED_CONTRACT: "the clause is ill-defined in a way that Java does not notice",
}


def symptom(run: Replay) -> Symptom:
    site, outcome = run.site, run.outcome
    found = _SYMPTOMS.get(site.reason)
    if site.kind is FailureKind.UNDEFINED_CONTRACT:
        if not outcome.finish:
            raise _unseen("the JML that is ill-defined is not checked after the call")
        found = Symptom.FALSE_CLAUSE if _clause_throws(run) else None
    elif site.exception:
        is_asserted = any(isinstance(each, typed.Assert) for each in _around(run))
        found = Symptom.JAVA_ASSERTION if is_asserted else Symptom.WRONG_EXIT
    if found is None:
        raise _unseen(_UNSEEN.get(site.kind, "the JVM does not check it"))
    # These two end a run of the analysis at once, where the JVM goes on.
    if found is Symptom.NULL_RESULT and any(map(_finally_jumps, _around(run))):
        raise _unseen("a `finally` block may replace the null that is returned")
    if site.reason is Reason.JAVA_ASSERTION and any(map(_may_swallow_assertion, run.code)):
        raise _unseen("the code may catch the `AssertionError`")
    return found


def _unseen(why: str) -> NotExportable:
    return NotExportable(f"a test cannot see this failure: {why}")


def _clause_throws(run: Replay) -> bool:
    """Whether an ill-defined clause throws when it is written in Java."""
    if cause := run.outcome.cause:
        return cause.site is None or cause.site.exception is not None
    return run.site.reason in _JAVA_THROWS_TOO


def _around(run: Replay) -> Iterator[typed.Node]:
    return (each for each in run.code if each.span.holds(run.site.span))


def _finally_jumps(node: typed.Node) -> bool:
    final = typed.walk(node.final) if isinstance(node, typed.Try) and node.final else ()
    return any(isinstance(each, typed.Return | typed.Throw | typed.Break | typed.Continue) for each in final)


def _may_swallow_assertion(node: typed.Node) -> bool:
    caught = node.types if isinstance(node, typed.Catch) else ()
    return _finally_jumps(node) or any(library.lang("AssertionError").is_subtype(each.sort) for each in caught)
