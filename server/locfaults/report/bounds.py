"""The words for each kind of bound. `qualified` adds them to a statement such as "no failure"."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, assert_never

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.report.wording import counted, listing


class _Within(NamedTuple):
    """How far the search went."""

    text: str


class _Without(NamedTuple):
    """What it left out."""

    text: str


def qualified(statement: str, bounds: Iterable[Bound]) -> str:
    """As in "no failure with loops of up to 4 iterations; not covered: other types for `T`"."""
    subjects: dict[tuple[BoundKind, int], list[str]] = {}
    for each in bounds:
        subjects.setdefault((each.kind, each.limit or 0), []).extend([f"`{each.subject}`"] if each.subject else [])
    phrases = [_phrase(*key, listing(names) if names else "") for key, names in subjects.items()]
    if within := [each.text for each in phrases if isinstance(each, _Within)]:
        statement += f" with {listing(within)}"
    without = [each.text for each in phrases if isinstance(each, _Without)]
    return f"{statement}; not covered: {', '.join(without)}" if without else statement


def proved_but(bounds: Sequence[Bound]) -> str:
    """What a proof has left open."""
    if any(each.kind is not BoundKind.TERMINATION for each in bounds):
        return qualified("proved", bounds)
    subjects = [f"`{each.subject}`" for each in bounds if each.subject]
    return f"{_termination(listing(subjects) if subjects else '')} is not proved; all else is proved"


def _termination(subject: str) -> str:
    return f"the termination of {subject}" if subject else "termination"


def _phrase(kind: BoundKind, limit: int, subject: str) -> _Within | _Without:
    match kind:
        case BoundKind.ITERATIONS:
            return _Within(f"loops of up to {counted(limit, 'iteration')}")
        case BoundKind.RECURSION:
            return _Within(f"recursion up to {counted(limit, 'call')} deep")
        case BoundKind.QUANTIFIED_VALUES:
            return _Within(f"quantifiers over up to {counted(limit, 'value')}")
        case BoundKind.INPUT_BITS:
            return _Within(f"inputs that fit in {counted(limit, 'bit')}")
        case BoundKind.ARRAY_LENGTH:
            return _Within(f"arrays of up to {counted(limit, 'cell')}")
        case BoundKind.EXTRA_CELLS:
            return _Within(f"arrays up to {counted(limit, 'cell')} longer than required")
        case BoundKind.OBJECT_CELLS:
            return _Within(f"up to {counted(limit, 'object')} in an array")
        case BoundKind.LINKS:
            return _Within(f"objects up to {counted(limit, 'reference')} deep")
        case BoundKind.LINKED_OBJECTS:
            return _Within(f"up to {counted(limit, 'linked object')}")
        case BoundKind.BUILT_OBJECTS:
            return _Within(f"{counted(limit, 'object')} that calls had built for `this`")
        case BoundKind.ALIASES:
            return _Without("some ways in which inputs can share objects")
        case BoundKind.RUN_LENGTH:
            return _Without("very long runs")
        case BoundKind.BIGINT_BITS:
            return _Without(f"{f'values of {subject}' if subject else 'products'} beyond {counted(limit, 'bit')}")
        case BoundKind.QUANTIFIER:
            return _Without(f"more than {counted(limit, 'value')} for {subject}")
        case BoundKind.NO_CYCLES:
            return _Without("cyclic inputs")
        case BoundKind.NO_LITERALS if subject:
            return _Without(f"inputs that are `==` to a constant {subject}")
        case BoundKind.NO_LITERALS:
            return _Without("input strings that are `==` to a literal")
        case BoundKind.AS_INITIALIZED:
            return _Without(f"changes to {subject} after initialization")
        case BoundKind.TYPE_ARGUMENT:
            return _Without(f"other types for {subject}")
        case BoundKind.LEAST_SET:
            return _Without(f"more locations in {subject} than the contracts demand")
        case BoundKind.UNREADABLE_INPUT:
            return _Without("input that a `Scanner` cannot read or that ends early")
        case BoundKind.TERMINATION:
            return _Without(_termination(subject))
        case BoundKind.CHARACTERS:
            return _Without("characters that the built-in library does not know")
        case BoundKind.NOT_ANALYZED:
            return _Without(f"what {subject or 'the code that is not analyzed'} would do")
        case BoundKind.NOT_COVERED:
            return _Without(f"some arguments of {subject}")
        case BoundKind.TESTED if not subject:
            return _Without(f"other inputs than the {limit:,} tested, since the solver's budget of work ran out")
        case BoundKind.TESTED:
            return _Without(f"untested inputs, since {subject} can only be tested")
        case BoundKind.STAND_IN_RESULT:
            return _Without(f"other objects that {subject} could return")
        case BoundKind.STAND_IN_READS:
            return _Without(f"how {subject} would react to changes in the arguments")
        case BoundKind.STAND_IN_WRITES:
            return _Without(f"other changes that {subject} could make")
        case BoundKind.SAME_VALUE:
            return _Without("writes that keep the value")
        case BoundKind.SILENCED:
            return _Without(f"silenced {subject} checks")
        case BoundKind.UNCHECKED_CLAUSES:
            return _Without(counted(limit, "unchecked clause"))
    assert_never(kind)
