"""`site_message` says what went wrong where a run has failed."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.inputs.printing import text_of
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.sorts import INT, Sort

_ILL_DEFINED = "this clause is ill-defined"
TEMPLATES = {
    Reason.POSTCONDITION: "postcondition `{code}` does not hold",
    Reason.INITIALLY: "initially `{code}` does not hold",
    Reason.PRECONDITION: "the call `{code}` breaks the precondition of `{name}`",
    Reason.ASSERTION: "assertion `{code}` does not hold",
    Reason.JAVA_ASSERTION: "assertion `{code}` does not hold",
    Reason.TEST: "the test fails",
    Reason.UNREACHABLE: "`unreachable` is reached",
    Reason.INVARIANT: "invariant `{code}` does not hold",
    Reason.INVARIANT_AT_CALL: "the call `{code}` starts with a broken invariant, and `{name}` is no `helper`",
    Reason.CONSTRAINT: "constraint `{code}` does not hold",
    Reason.LOOP_INVARIANT: "loop invariant `{code}` does not hold",
    Reason.ENDLESS_LOOP: "the loop on `{code}` never ends: it comes back to a state that it was in before",
    Reason.STUCK_LOOP: "the loop on `{code}` never ends: what its conditions read has stopped changing",
    Reason.ENDLESS_RECURSION: "`{code}` calls itself for ever",
    Reason.STACK_OVERFLOW: "`{code}` calls itself until the stack overflows",
    Reason.NEGATIVE_MEASURE: "the measure `{code}` is {0} when an iteration starts, which is negative",
    Reason.MEASURE_STAYS: "the measure `{code}` does not decrease: an iteration takes it from {before} to {after}",
    Reason.WRITE: "`{code}` is written, but the contract does not allow that",
    Reason.LOOP_WRITE: "the loop writes `{name}`, which `{code}` does not list",
    Reason.STAND_IN_WRITE: "`{code}` may write `{name}`, which the contract does not allow",
    Reason.SIDE_EFFECT: "`{code}` changes the state",
    Reason.MUST_THROW: "the method returns, but `{code}` demands an exception",
    Reason.MUST_RETURN: "`{code}` forbids exceptions, but {0} is thrown",
    Reason.SIGNALS: "exceptional postcondition `{code}` does not hold",
    Reason.SIGNALS_ONLY: "{0} is thrown, which `{code}` does not allow",
    Reason.INITIALIZER_THROWS: "the initialization of `{name}` throws {0}",
    Reason.LIBRARY_THROWS: "`{code}` throws {name}",
    Reason.OPERATION_OVERFLOW: "`{code}` overflows: {0} {operator} {1} is {2}, which does not fit in `{name}`",
    Reason.NEGATION_OVERFLOW: "`{code}` overflows: -({0}) is {1}, which does not fit in `{name}`",
    Reason.NARROWING: "`{code}` overflows: {0} does not fit in `{name}`",
    Reason.SHIFT_DISTANCE: "`{code}` shifts by {0}, which is outside 0..{name}",
    Reason.DIVISION_BY_ZERO: "`{code}` divides by zero",
    Reason.INDEX_OUT_OF_BOUNDS: "`{code}` is out of bounds: the index is {0} and the length is {1}",
    Reason.NULL_DEREFERENCE: "`{code}` is null",
    Reason.NEGATIVE_ARRAY_SIZE: "`{code}` asks for {0} cells",
    Reason.BAD_CAST: "`{code}` fails, since the object is of the class {0}",
    Reason.HEAP_POLLUTION: "`{code}` is {0}, though its type promises `{name}`",
    Reason.ARRAY_STORE: "`{code}` cannot hold an object of the class {0}, since the array is of a narrower type",
    Reason.NULL_STORED: "`{name}`",
    Reason.NULL_PASSED: "the parameter `{name}`",
    Reason.NULL_RETURNED: "the result",
    Reason.NULL_CAST: "the type of the cast",
    Reason.FIELD_LEFT_NULL: "the constructor leaves `{name}` null, but that field is not `nullable`",
    Reason.ILL_DEFINED: _ILL_DEFINED,
    Reason.EMPTY_RANGE: "the range of `{code}` is empty",
}
"""`{code}` is the text at the site, and the numbered fields are the values of its check."""
_NOT_NULLABLE = (Reason.NULL_STORED, Reason.NULL_PASSED, Reason.NULL_RETURNED, Reason.NULL_CAST)
"""Their templates only name what must not be null."""


def site_message(site: Site, values: Sequence[int | Sort | None]) -> str:
    """An object among the values is given by its sort."""
    sort = site.value_sort or INT
    shown = [f"`{each.name}`" if isinstance(each, Sort) else text_of(each, sort) for each in values]
    template, code, half = TEMPLATES[site.reason], (site.operation or site.span).quote, len(shown) // 2
    if site.reason in _NOT_NULLABLE:
        template = (
            f"`{{code}}` is null, but {template} is not `nullable`"
            if code != "null"
            else (f"{template} is not `nullable`, but gets `null`")
        )
    if site.kind is FailureKind.UNDEFINED_CONTRACT and site.reason is not Reason.ILL_DEFINED:
        template = f"{_ILL_DEFINED}: {template}"
    name, operator, *_ = *site.names, "", ""
    before, after = ", ".join(shown[:half]), ", ".join(shown[half:])
    return template.format(*shown, "?", "?", "?", code=code, name=name, operator=operator, before=before, after=after)
