"""`symptom`: how a failure shows on the JVM, which runs no JML. One that does not show there is refused."""

from __future__ import annotations

from enum import Enum, auto

from locfaults.export.errors import NotExportable
from locfaults.export.replay import Replay
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.java.semantic import library, members, typed


class Symptom(Enum):
    WRONG_EXIT = auto()
    """The call throws what it must not throw, or returns where it must throw."""
    FALSE_CLAUSE = auto()
    """A clause is false after the call, or it throws."""
    NULL_RESULT = auto()
    NULL_FIELD = auto()
    NO_END = auto()
    JAVA_ASSERTION = auto()
    INITIALIZER_THROWS = auto()


_SYMPTOMS = {
    **dict.fromkeys((Reason.MUST_THROW, Reason.MUST_RETURN, Reason.SIGNALS_ONLY), Symptom.WRONG_EXIT),
    **dict.fromkeys((Reason.POSTCONDITION, Reason.INITIALLY, Reason.SIGNALS), Symptom.FALSE_CLAUSE),
    **dict.fromkeys((Reason.INVARIANT, Reason.CONSTRAINT), Symptom.FALSE_CLAUSE),
    **dict.fromkeys((Reason.ENDLESS_LOOP, Reason.ENDLESS_RECURSION), Symptom.NO_END),
    Reason.NULL_RETURNED: Symptom.NULL_RESULT,
    Reason.FIELD_LEFT_NULL: Symptom.NULL_FIELD,
    Reason.JAVA_ASSERTION: Symptom.JAVA_ASSERTION,
    Reason.INITIALIZER_THROWS: Symptom.INITIALIZER_THROWS,
}
_JAVA_THROWS_TOO = (
    *(Reason.DIVISION_BY_ZERO, Reason.INDEX_OUT_OF_BOUNDS, Reason.NULL_DEREFERENCE, Reason.BAD_CAST),
    *(Reason.NEGATIVE_ARRAY_SIZE, Reason.ARRAY_STORE, Reason.LIBRARY_THROWS),
)
_UNSEEN = {
    FailureKind.LOOP_INVARIANT: "a loop invariant speaks of the inside of the method",
    FailureKind.TERMINATION: "a `decreases` clause speaks of the inside of the method",
    FailureKind.ASSERTION: "a JML assertion speaks of the inside of the method",
    FailureKind.PRECONDITION: "the JVM does not check the precondition of a call",
    FailureKind.INVARIANT: "the JVM does not check an invariant at a call",
    FailureKind.NULLNESS: "the JVM lets a null be stored or passed",
    FailureKind.FRAME: "the JVM does not check which fields a method writes",
    FailureKind.OVERFLOW: "the JVM lets an overflow wrap around",
    FailureKind.BAD_CAST: "the JVM does not check type arguments",
    FailureKind.EXCEPTION: "the exception comes from a contract, and not from code",
    FailureKind.UNDEFINED_CONTRACT: "the clause is ill-defined in a way that Java does not notice",
}


def symptom(run: Replay) -> Symptom:
    site, outcome = run.site, run.outcome
    found = _SYMPTOMS.get(site.reason)
    if site.kind is FailureKind.UNDEFINED_CONTRACT:
        if not outcome.finish:
            raise _unseen("the ill-defined clause is not one that is checked after the call")
        found = Symptom.FALSE_CLAUSE if _clause_throws(run) else None
    elif _is_in_jml(run, site) and found in (None, Symptom.NO_END):
        if site.reason in _JAVA_THROWS_TOO or found:
            raise _unseen("it happens in ghost code, which the JVM does not run")
    elif site.reason in _JAVA_THROWS_TOO:
        found = Symptom.WRONG_EXIT if outcome.admitted else Symptom.INITIALIZER_THROWS
    if found is Symptom.NULL_RESULT and not _is_own_result(run):
        raise _unseen("the null is returned by an inner call, and the JVM lets that happen")
    if found is Symptom.NULL_FIELD and not outcome.finish:
        found = None
    if found is Symptom.JAVA_ASSERTION and run.domain.task.may_catch(library.lang("AssertionError")):
        raise _unseen("the code may catch the `AssertionError`")
    if found is None:
        assert site.kind
        raise _unseen(_UNSEEN[site.kind])
    return found


def _unseen(why: str) -> NotExportable:
    return NotExportable(f"a test cannot see this failure: {why}")


def _clause_throws(run: Replay) -> bool:
    """Whether an ill-defined clause throws when it is written in Java."""
    if cause := run.outcome.cause:
        return cause.site is None or (cause.site.reason in _JAVA_THROWS_TOO and not _is_in_jml(run, cause.site))
    return run.site.reason in (*_JAVA_THROWS_TOO, Reason.EMPTY_RANGE)


def _is_in_jml(run: Replay, site: Site) -> bool:
    roots = (each for each in run.domain.task.uses.sources if isinstance(each, typed.Root))
    return any(each.around.is_jml and each.span.holds(site.span) for each in roots)


def _is_own_result(run: Replay) -> bool:
    """Whether the `return` is one of the outermost call."""
    method = members.body_of(run.method)
    return method.owner.at(method.declaration).holds(run.site.span) and not run.domain.task.recursive
