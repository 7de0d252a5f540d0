"""The words for each kind of bound. `within` ends a sentence that starts with "no failure" or "holds"."""

from __future__ import annotations

from collections.abc import Iterable
from typing import assert_never

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.report.wording import counted, listing


def within(bounds: Iterable[Bound]) -> str:
    """As in "with loops of up to 4 iterations and arrays of up to 5 cells"."""
    subjects: dict[tuple[BoundKind, int], list[str]] = {}
    for each in bounds:
        subjects.setdefault((each.kind, each.limit or 0), []).extend([f"`{each.subject}`"] if each.subject else [])
    return "with " + listing(_phrase(*key, listing(names) if names else "") for key, names in subjects.items())


def _phrase(kind: BoundKind, limit: int, subject: str) -> str:
    match kind:
        case BoundKind.ITERATIONS:
            return f"loops of up to {counted(limit, 'iteration')}"
        case BoundKind.RECURSION:
            return f"recursion up to {counted(limit, 'call')} deep"
        case BoundKind.INPUT_BITS:
            return f"inputs that fit in {counted(limit, 'bit')}"
        case BoundKind.ARRAY_LENGTH:
            return f"arrays of up to {counted(limit, 'cell')}"
        case BoundKind.EXTRA_CELLS:
            return f"arrays up to {counted(limit, 'cell')} longer than required"
        case BoundKind.OBJECT_CELLS:
            return f"up to {counted(limit, 'object')} in an array"
        case BoundKind.LINKS:
            return f"objects up to {counted(limit, 'reference')} deep"
        case BoundKind.LINKED_OBJECTS:
            return f"up to {counted(limit, 'linked object')}"
        case BoundKind.ALIASES:
            return "only some of the ways to share objects"
        case BoundKind.RUN_LENGTH:
            return "runs short enough to replay"
        case BoundKind.BIGINT_BITS:
            return f"{subject or 'products'} within {counted(limit, 'bit')}"
        case BoundKind.QUANTIFIER:
            return f"{counted(limit, 'value')} tried for {subject}"
        case BoundKind.NO_CYCLES:
            return "no cycle among the inputs"
        case BoundKind.NO_LITERALS:
            return "no input string that is `==` to a literal"
        case BoundKind.AS_INITIALIZED:
            return f"{subject} as initialized"
        case BoundKind.TYPE_ARGUMENT:
            return f"only some kinds of {subject}"
        case BoundKind.CHARACTERS:
            return "the characters that the built-in library knows"
        case BoundKind.NOT_ANALYZED:
            return f"{subject} not analyzed"
        case BoundKind.STAND_IN_RESULT:
            return f"{subject} returning one object unless the contract names another"
        case BoundKind.STAND_IN_READS:
            return f"{subject} not noticing writes to the arguments"
        case BoundKind.STAND_IN_WRITES:
            return f"{subject} changing only numbers in `this`"
        case BoundKind.UNCHECKED_CLAUSES:
            return f"{counted(limit, 'clause')} left unchecked"
    assert_never(kind)
