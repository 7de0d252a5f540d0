"""Signs that a clause of the contract or a declaration is at fault, and not the code."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import Enum, auto

from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.ir import core
from locfaults.ir.sites import FailureKind, Key, Reason, Site
from locfaults.ir.sorts import ClassSort
from locfaults.java.edits import Ignore
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import contracts, members, typed
from locfaults.java.semantic.symbols import FieldSymbol, MethodSymbol
from locfaults.localize import slips
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.recheck import recheck, stops_terminating
from locfaults.localize.relaxed import calls_body, numbers_of
from locfaults.localize.subject import Context, Subject
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.source import Span
from locfaults.symbolic.known import KnownInputs
from locfaults.symbolic.machine import Frame, Machine
from locfaults.symbolic.memory import State

_ALLOWANCE = 30_000
_UNWIND = 8
_MAY_BE_WRONG = (FailureKind.LOOP_INVARIANT, FailureKind.ASSERTION, FailureKind.TERMINATION)
"""The kinds of failure whose own clause is a suspect."""


class Blame(Enum):
    """Why a clause or a declaration is a suspect."""

    UNSATISFIABLE = auto()
    """No result could meet it on the failing input."""
    CONTRADICTORY = auto()
    """No result could meet it and the other clauses with this blame."""
    ILL_DEFINED = auto()
    MAY_BE_ILL_DEFINED = auto()
    """The code may have made it so."""
    MAY_BE_WRONG = auto()
    """It is a loop invariant, a measure or an assertion, which are wrong about as often as the code."""
    REST_HOLDS = auto()
    """It is one of those, and the rest of the contract holds without it."""
    LACKS_OLD = auto()
    IGNORES_VARIABLE = auto()
    """The body of a quantifier does not name its variable."""
    UNCONDITIONAL_CASE = auto()
    """It is an exceptional case without a `requires`, beside a normal one."""
    FIELD_NOT_SET = auto()
    FIELD_WITHOUT_CONSTRUCTOR = auto()
    """The same, in a class that has only the implicit constructor."""

    @property
    def is_at_fault(self) -> bool:
        """Whether this is likelier than a fault in the code."""
        return self not in (Blame.MAY_BE_ILL_DEFINED, Blame.MAY_BE_WRONG)


def suspects(
    context: Context, subject: Subject, key: Key, roots: Mapping[Span, Sequence[typed.Root]], *, may_be_code: bool
) -> list[tuple[Span, Blame]]:
    """`roots` has the expressions of each point. `may_be_code` says that a change of the code could mend it."""
    clause = next((each for each in roots.get(key.span, ()) if each.role is typed.Role.CLAUSE), None)
    if clause and slips.compares_with_itself(clause):
        return [(key.span, Blame.LACKS_OLD)]
    if clause and slips.ignores_its_variable(clause):
        return [(key.span, Blame.IGNORES_VARIABLE)]
    if key.kind is FailureKind.EXCEPTION:
        cases = slips.unconditional_cases(subject.method)
        return [(each.span, Blame.UNCONDITIONAL_CASE) for each in cases if each.span == key.span]
    if fields := _unset_fields(subject, key, clause, roots):
        return [(each.span, _blame_for(each)) for each in fields]
    if contradicting := _contradicting_clauses(subject, key):
        blame = Blame.UNSATISFIABLE if len(contradicting) == 1 else Blame.CONTRADICTORY
        return [(each, blame) for each in contradicting]
    if key.kind is FailureKind.UNDEFINED_CONTRACT:
        return [(key.span, Blame.MAY_BE_ILL_DEFINED if may_be_code else Blame.ILL_DEFINED)]
    if key.kind not in _MAY_BE_WRONG or clause is None:
        return []
    return [(key.span, Blame.REST_HOLDS if _rest_holds_without(context, subject, key, clause) else Blame.MAY_BE_WRONG)]


def _unset_fields(
    subject: Subject, key: Key, clause: typed.Root | None, roots: Mapping[Span, Sequence[typed.Root]]
) -> list[FieldSymbol]:
    """The fields that the failure is about, if nothing sets them. Only for an object that the run has made itself."""
    method, findings = subject.method, subject.findings
    site, read = findings.failures[key].outcome.site, list[FieldSymbol]()
    if site is None or not (method.is_constructor or findings.tests):
        return []
    if site.reason is Reason.FIELD_LEFT_NULL:
        read = [each for each in method.owner.fields.values() if each.span == site.span]
    elif key.kind is FailureKind.NULL_DEREFERENCE and site.point:
        used = (each for each in typed.walk(*roots.get(site.point, ())) if isinstance(each, typed.FieldRef))
        read = [each.field for each in used if each.span == (site.operation or site.span)]
    elif clause:
        used = (each for each in typed.walk(clause) if isinstance(each, typed.FieldRef))
        read = [each.field for each in used if isinstance(each.target, typed.This)]
    unset = slips.unset_fields(findings.task, read)
    # Beside a field that is set, one that keeps its default may well be meant to.
    return unset if len(unset) == len(set(read)) else []


def _blame_for(field: FieldSymbol) -> Blame:
    is_implicit = all(each.implicit for each in field.owner.declared_methods(CONSTRUCTOR))
    return Blame.FIELD_WITHOUT_CONSTRUCTOR if is_implicit else Blame.FIELD_NOT_SET


def _contradicting_clauses(subject: Subject, key: Key) -> list[Span]:
    """A minimal set of postconditions that no result could meet on the failing input, if there is one.

    Only a method that changes nothing is asked, since otherwise a write could be what is missing.
    """
    domain, budget, result = subject.findings.domain, subject.budget, subject.method.result.sort
    if key.kind is not FailureKind.POSTCONDITION or not numbers_of(result) or domain.schema.statics:
        return []
    if any(isinstance(each, core.Store) for each in domain.task.instructions()) or _speaks_of_change(subject.method):
        return []
    with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
        machine = _AnyResult(domain, subject.findings.failures[key].input, Terms(budget))
        machine.run()
        demands = {span: machine.terms.all_of(each) for span, each in machine.demands.items()}
        if machine.cuts or solver.solve(list(demands.values())):
            return []
        for span in list(demands):
            if not solver.solve([each for other, each in demands.items() if other != span]):
                del demands[span]
        return list(demands)
    return []


class _AnyResult(Machine):
    """Skips the method's body, and lets it return anything."""

    def __init__(self, domain: Domain, input: Input, terms: Terms) -> None:
        super().__init__(domain.task, terms, KnownInputs(domain, terms, input), _UNWIND)
        self.demands: dict[Span, list[Term]] = {}

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if not calls_body(self, call, frame):
            return super().call(call, state, frame)
        sort, bounds = call.target.sort, numbers_of(call.target.sort)
        assert bounds
        number = self.terms.var(*bounds)
        state.variables[call.target] = self.memory.constant(sort, number) if isinstance(sort, ClassSort) else number
        return False

    def stop(self, site: Site, condition: Term) -> None:
        if site.kind is FailureKind.POSTCONDITION and not self.blame:
            self.demands.setdefault(site.span, []).append(self.terms.not_(condition))


def _speaks_of_change(method: MethodSymbol) -> bool:
    """Whether the contract compares with an old state, allows a write, or promises something of more than a result."""

    def holds(node: typed.Node, kind: type[typed.Node]) -> bool:
        return any(isinstance(each, kind) for each in typed.walk(node))

    return not members.is_pure(method) and any(
        holds(case, typed.Old)
        or any(each.locations != [] for each in case.frames)
        or not all(holds(each, typed.Result) for each in case.ensures)
        for case in contracts.cases(method)
    )


def _rest_holds_without(context: Context, subject: Subject, key: Key, clause: typed.Root) -> bool:
    """Whether the rest of the contract holds when this loop invariant, measure or assertion is ignored."""
    method, findings, budget = subject.method, subject.findings, subject.budget
    is_measure = key.kind is FailureKind.TERMINATION
    if not (is_measure or any(case.ensures for case in contracts.cases(method))):
        return False  # There is no rest.
    ignoring = context.linker.edited({clause: Ignore()})
    checked = recheck(ignoring, method, findings, KnownRuns(findings), context.options, budget)
    return checked.findings is not None and checked.passes and not stops_terminating(findings, checked.findings, budget)
