"""`hint` says what the annotations of a method do not prove, and from which state the proof fails."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from locfaults.ir.loop_free import Stage
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.sorts import Scalar, Sort
from locfaults.ir.specifications import Loop
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.prove.explanation import Unproved
from locfaults.prove.results import Model, State
from locfaults.report.messages import site_message
from locfaults.report.results import Fix, Location, Problem
from locfaults.report.states import assignments
from locfaults.report.wording import line_of

_CLAUSES = {
    Reason.POSTCONDITION: "postcondition",
    Reason.INITIALLY: "initially",
    Reason.SIGNALS: "exceptional postcondition",
    Reason.ASSERTION: "assertion",
    Reason.JAVA_ASSERTION: "assertion",
    Reason.INVARIANT: "invariant",
    Reason.CONSTRAINT: "constraint",
    Reason.LOOP_INVARIANT: "loop invariant",
}
_GOALS = {
    FailureKind.PRECONDITION: "to meet the precondition of the method that it calls",
    FailureKind.ASSERTION: "to be out of reach",
    FailureKind.INVARIANT: "to start with the invariants holding",
    FailureKind.TERMINATION: "to end",
    FailureKind.FRAME: "to keep to the frame",
    FailureKind.EXCEPTION: "to keep to the exceptions that the contract allows",
    FailureKind.OVERFLOW: "to be free of overflow",
    FailureKind.DIVISION_BY_ZERO: "to have a divisor other than zero",
    FailureKind.INDEX_OUT_OF_BOUNDS: "to be within bounds",
    FailureKind.NULL_DEREFERENCE: "to be non-null",
    FailureKind.NEGATIVE_ARRAY_SIZE: "to have a size of at least zero",
    FailureKind.BAD_CAST: "to be of the right class",
    FailureKind.ARRAY_STORE: "to fit the class of the array",
    FailureKind.NULLNESS: "to be non-null",
    FailureKind.UNDEFINED_CONTRACT: "to be well-defined",
}
_MEASURES = {Reason.NEGATIVE_MEASURE: "to be at least zero", Reason.MEASURE_STAYS: "to decrease"}
_STAGES = {Stage.ENTRY: " to hold when the loop starts", Stage.STEP: " to hold after an iteration"}
_NO_REAL_RUN = "No real run was found to fail."
_GAVE_UP = "The prover gave up here, so the annotations may well be enough. Simpler or smaller steps can help it."
_NO_DESCENT = "The proof finds a recursive call that does not lower this measure, or that starts from a negative one."
_COUNT = "\\count"


def hint(method: MethodSymbol, found: Unproved, fixes: Sequence[Fix]) -> Problem:
    why = _story(method, found, found.model) if found.model else [_GAVE_UP]
    return Problem(
        Location.of(found.site.span),
        "hint",
        "not-proved",
        _headline(found),
        details=(_NO_REAL_RUN, *why),
        fixes=tuple(fixes),
    )


def _headline(found: Unproved) -> str:
    site = found.site
    code = (site.operation or site.span).quote
    if noun := _clause(site):
        return f"{noun} `{code}` is not proved{_STAGES.get(found.role.stage, '') if found.role else ''}"
    if _is_of_recursion(found):
        return f"`{code}` is not proved to decrease"
    if site.reason in _MEASURES and site.kind is FailureKind.TERMINATION:
        return f"the measure `{code}` is not proved {_MEASURES[site.reason]}"
    assert site.kind
    return f"`{code}` is not proved {_GOALS.get(site.kind, 'to be safe')}"


def _is_of_recursion(found: Unproved) -> bool:
    return found.role is not None and found.role.stage is Stage.MEASURE and found.role.loop is None


def _clause(site: Site) -> str | None:
    return _CLAUSES.get(site.reason) if site.kind is site.reason.kind else None


def _story(method: MethodSymbol, found: Unproved, model: Model) -> Iterator[str]:
    """It starts at the loop whose iteration fails, or else at the last one before the failure."""
    if _is_of_recursion(found):
        yield _NO_DESCENT
        return
    role, source, loops = found.role, found.site.span.source, list(model.loops)
    iterated = role.loop if role and role.stage in (Stage.STEP, Stage.MEASURE) else None
    first = max((index for index, (loop, _) in enumerate(loops) if loop is iterated), default=len(loops) - 1)
    outcome, entry = _outcome(found.site, model), _entry_sorts(method)
    if not loops:
        given = _listed(assignments(model.entry, entry)) if model.entry else ""
        start = f"With {given}, the" if given else "The"
        yield f"{start} contract of the recursive call allows an outcome after which {outcome}."
        return
    (loop, state), inner = loops[first], loops[first + 1 :]
    start_values = shown = assignments(state, _loop_sorts(loop))
    subject = f"The state {_listed(shown)}" if shown else "Some state"
    step = "After one iteration from it," if loop is iterated and _clause(found.site) else "From there,"
    yield f"{subject} meets the invariants of the loop on {line_of(loop.span, source)}. {step} {outcome}."
    for other, later in inner:
        values = assignments(later, _loop_sorts(other))
        if changed := {name: text for name, text in values.items() if shown.get(name) != text}:
            place = line_of(other.span, source)
            yield f"On the way, the invariants of the loop on {place} allow {_listed(changed)}."
        shown = shown | values
    if model.entry and (before := _before(method, model.entry, entry, start_values, found.site)):
        yield f"The method was called with {_listed(before)}."
    if found.rests_on_contracts:
        yield "The proof knows some calls only by their contracts, which may be what is too weak."


def _outcome(site: Site, model: Model) -> str:
    if noun := _clause(site):
        return f"this {noun} is false"
    if site.reason in _MEASURES and not model.values:
        return "this measure fails"
    values = [each if isinstance(each, int | None) else each.sort for each in model.values]
    return site_message(site, values)


def _before(
    method: MethodSymbol, entry: State, sorts: Mapping[str, Sort], later: Mapping[str, str], site: Site
) -> dict[str, str]:
    """The values on entry that have changed since, as far as a clause can still read them."""
    nodes = typed.walk(typer.body(method), *contracts.cases(method))
    reads_old = any(isinstance(each, typed.Old) for each in nodes) or site.kind is FailureKind.CONSTRAINT
    changed = {name: text for name, text in assignments(entry, sorts).items() if later.get(name, text) != text}
    if reads_old:
        return changed
    is_at_end = site.kind is FailureKind.POSTCONDITION
    return {name: text for name, text in changed.items() if is_at_end and isinstance(sorts.get(name), Scalar)}


def _entry_sorts(method: MethodSymbol) -> dict[str, Sort]:
    return {each.name: each.type.sort for each in method.parameters}


def _loop_sorts(loop: Loop) -> dict[str, Sort]:
    """Only a for-each needs its count to say where it stands."""
    is_counted = isinstance(loop.origin, typed.ForEach)
    return {name: each.sort for name, each in loop.variables.items() if is_counted or name != _COUNT}


def _listed(values: Mapping[str, str]) -> str:
    return "`" + ", ".join(f"{name} = {text}" for name, text in values.items()) + "`" if values else ""
