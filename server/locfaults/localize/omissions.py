"""`find_omissions` asks what could be added to mend the failing runs: correction sets over slots between statements.

Each slot gets a dormant `x = x;` for each variable, which the solver may relax, and dormant jumps, which a concrete run
may force. A statement that may lack a guard is made dormant itself, and is forced to run unless it is being tried.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Decision
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.ir import core
from locfaults.ir.graph import Branch
from locfaults.ir.sorts import VOID, ClassSort, Sort
from locfaults.ir.task import Task
from locfaults.java.edits import Anchor, Edit, Side, Statements
from locfaults.java.errors import Refusal
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, Local
from locfaults.java.slots import Slot, editable_methods, outline
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Traced
from locfaults.localize.forcing import Forcing
from locfaults.localize.relaxed import Relaxed, Selectors, nearest, numbers_of
from locfaults.localize.subject import Context, Subject
from locfaults.sat.mcs import correction_sets
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.source import Span
from locfaults.symbolic.machine import Frame
from locfaults.symbolic.memory import State

_SLOTS = 30
_VARIABLES = 6
"""At each slot."""
_SOLVED_RUNS = 2
# Allowances, in units of work
_SOLVING = 60_000
_FORCING = 100_000
# Charges for typing and linking, which no machine counts
_PER_LINK = 2_000
_PER_PROBE = 200


class Missing(Enum):
    WRITE = auto()
    BREAK = auto()
    CONTINUE = auto()
    RETURN = auto()
    """From a method without a result. With any result, a `return` would mend nearly every run."""
    SKIP = auto()
    """A guard around the statement that follows the slot."""


JUMPS = {Missing.BREAK: "break;", Missing.CONTINUE: "continue;", Missing.RETURN: "return;"}


@dataclass(eq=False)
class Omission:
    slot: Slot
    kind: Missing
    variable: str = ""
    sort: Sort = VOID
    share: float = 0.0
    """Of the failing runs that were analyzed, those that it mends."""
    wanted: list[tuple[int, int]] = field(default_factory=list)
    """For a number at a slot that runs once: what it is there, and what would have worked. See `numbers_of`."""
    is_always: bool = True
    """Whether a jump or a skip mends those runs if it happens each time. If not, it needs a condition."""
    runs: list[Traced] = field(default_factory=list)
    """For a write, the failing runs that it mends."""

    @property
    def point(self) -> Span:
        return self.slot.next.point if self.kind is Missing.SKIP and self.slot.next else self.slot.point

    @property
    def is_never_set(self) -> bool:
        """Whether nothing in the slot's method assigns the variable, its declaration aside."""
        nodes = typed.walk(typer.body(self.slot.anchor.method))
        targets = (each.target for each in nodes if isinstance(each, typed.Assign | typed.Update))
        names = (
            each.local.name if isinstance(each, typed.LocalRef) else each.field.name
            for each in targets
            if isinstance(each, typed.LocalRef | typed.FieldRef)
        )
        return self.variable.removeprefix("this.") not in names


def find_omissions(context: Context, subject: Subject, failing: Sequence[Traced]) -> list[Omission]:
    """Those that mend the most runs come first, then those that need no condition, and then the last in the text."""
    task = subject.findings.domain.task
    ran = {point for run in failing for point in run.trace.points}
    slots = [slot for method in editable_methods(task) for slot in outline(method).slots if _may_be_reached(slot, ran)]
    slots = slots[-_SLOTS:]
    found = [*_writes(context, subject, slots, failing[:_SOLVED_RUNS]), *_jumps(context, subject, slots, failing)]
    return sorted((each for each in found[::-1] if each.share), key=lambda each: (-each.share, not each.is_always))


def worth_telling(found: Sequence[Omission], corrections: Corrections) -> dict[Span, Omission]:
    """The best of each kind and variable, by their points.

    Setting a result just before it is returned mends any run, so a write is told only if no statement explains the
    failure, or if a local keeps its first, constant value for ever.
    """
    best: dict[tuple[Missing, str], Omission] = {}
    for each in found:
        if each.kind is Missing.WRITE:
            is_unexplained = bool(corrections.singles) and not any(corrections.singles)
            is_of_failure = any(run.outcome.key == corrections.key for run in each.runs)
            is_telling = is_of_failure and (is_unexplained or _stays_constant(each))
        else:
            is_telling = each.share == 1
        if is_telling:
            best.setdefault((each.kind, each.variable), each)
    return {each.point: each for each in reversed(best.values())}


def _stays_constant(omission: Omission) -> bool:
    declarations = (
        each for each in typed.walk(typer.body(omission.slot.anchor.method)) if isinstance(each, typed.Declare)
    )
    starts = [each.init for each in declarations if each.local.name == omission.variable]
    return omission.is_never_set and any(each and isinstance(each.value, typed.Literal) for each in starts)


def _may_be_reached(slot: Slot, ran: Container[Span]) -> bool:
    """A declaration without a value leaves nothing in the trace, and nor does an empty body."""
    before = slot.previous.node if slot.previous else None
    is_silent = isinstance(before, typed.Declare) and before.init is None
    return slot.point in ran or is_silent or (slot.anchor.side is Side.INSIDE and slot.parent is None)


class _Probes:
    """Dormant statements, each under a condition whose point is its span."""

    def __init__(self) -> None:
        self.omissions: dict[Span, Omission] = {}
        self._added: dict[Anchor, list[typed.Stmt]] = {}

    def add(self, omission: Omission, anchor: Anchor, statements: list[typed.Stmt] | None) -> None:
        for each in statements or ():
            self._added.setdefault(anchor, []).append(each)
            self.omissions[each.span] = omission

    def link(self, context: Context, subject: Subject) -> Domain | None:
        if not self.omissions:
            return None
        subject.budget.spend(_PER_LINK + _PER_PROBE * len(self.omissions))
        edits: dict[typed.Root | Anchor, Edit] = {
            anchor: Statements(each, is_dormant=True) for anchor, each in self._added.items()
        }
        try:
            return context.linker.edited(edits).link(subject.method).like(subject.findings.domain)
        except Refusal:
            return None


# Writes


def _writes(context: Context, subject: Subject, slots: Sequence[Slot], failing: Sequence[Traced]) -> list[Omission]:
    probes, budget, solved = _Probes(), subject.budget, 0
    for slot in slots:
        for name, sort in list(_variables(slot, subject.findings.domain.task))[:_VARIABLES]:
            probes.add(Omission(slot, Missing.WRITE, name, sort), slot.anchor, slot.statements(f"{name} = {name};"))
    if not (domain := probes.link(context, subject)):
        return []
    for count, run in enumerate(failing):
        with budget.allowance(_SOLVING * context.options.effort), Solver(budget) as solver:
            machine = _AnyWrite(domain, run.input, Selectors(Terms(budget)), probes.omissions)
            machine.run()
            for point, wanted in list(machine.mending(solver)):
                probes.omissions[point].runs.append(run)
                probes.omissions[point].wanted += wanted
            solved += 1
        if solved == count:
            break  # It was too much work, and the other runs would be too.
    for each in probes.omissions.values():
        each.share = len(each.runs) / max(1, solved)
    return list(probes.omissions.values())


def _variables(slot: Slot, task: Task) -> Iterator[tuple[str, Sort]]:
    """Those that a statement here could set: the fields that the task uses, and then the locals."""
    scope, visible = slot.scope, slot.scope.visible
    found: dict[str, Local] = {}
    while visible:
        if isinstance(local := visible.symbol, Local):
            found[local.name] = local
        visible = visible.rest
    for name, each in scope.owner.fields.items():
        is_used = each in task.uses.statics or (each in task.uses.fields and not scope.is_static)
        if is_used and not (each.is_final or each.is_for_jml):
            yield f"this.{name}" if name in found else name, each.sort
    for name, local in found.items():
        # A reference to one of the user's objects, such as a node of a list, may have to move on to another.
        sort = local.type.sort
        is_settable = numbers_of(sort) or (isinstance(sort, ClassSymbol) and not sort.is_library)
        if is_settable and not (local.is_final or local.is_ghost):
            yield name, sort


class _AnyWrite(Relaxed):
    """A run in which only the probes are relaxed."""

    def __init__(self, domain: Domain, input: Input, selectors: Selectors, probes: Mapping[Span, Omission]) -> None:
        super().__init__(domain, input, selectors)
        self._probes = probes
        self._reached: Counter[Span] = Counter()
        self._values: dict[Span, list[tuple[Term, Term, Sort]]] = {}

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        if self.blame or branch.point is None or branch.point not in self._probes:
            return condition
        self._reached[branch.point] += self.happens(self.here(state))
        return self.selectors.selector(branch.point)

    def assigned(self, instruction: core.Assign, value: Any, state: State) -> Any:
        point, sort = instruction.point, instruction.target.sort
        if self.blame or point is None or point not in self._probes:
            return value
        relaxed = super().assigned(instruction, value, state)
        if numbers_of(sort):
            old, new = (
                self.memory.ordinal(each, sort) if isinstance(sort, ClassSort) else each for each in (value, relaxed)
            )
            self._values.setdefault(point, []).append((old, new, sort))
        return relaxed

    def mending(self, solver: Solver) -> Iterator[tuple[Span, list[tuple[int, int]]]]:
        """The probes that mend the run alone. Of each variable, only the last one is asked for a value."""
        terms, selectors = self.terms, self.selectors.of
        points = [each for each in selectors if self._reached[each]]
        goal = terms.all_of([self.alive, *(terms.not_(selectors[each]) for each in selectors if each not in points)])
        found = [points[index] for [index] in correction_sets(solver, goal, [selectors[each] for each in points], 1)]
        last = {self._probes[point].variable: point for point in points if point in found}
        for point in found:
            wanted = []
            if last[self._probes[point].variable] == point and len(values := self._values.get(point, [])) == 1:
                [(old, new, sort)] = values
                kept = [terms.not_(selectors[each]) for each in points if each != point]
                value = nearest(self, solver, [goal, *kept], new, sort, self.expected(old))
                wanted = [] if value is None else [(self.expected(old), value)]
            yield point, wanted


# Jumps and guards


def _jumps(context: Context, subject: Subject, slots: Sequence[Slot], failing: Sequence[Traced]) -> list[Omission]:
    probes, budget, forcing = _Probes(), subject.budget, Forcing()
    for slot in slots:
        for kind in _possible_jumps(slot):
            probes.add(Omission(slot, kind), slot.anchor, slot.statements(JUMPS[kind]))
        if slot.next and isinstance(slot.next.node, typed.Evaluate):
            probes.add(Omission(slot, Missing.SKIP), slot.next.anchor(Side.INSTEAD), [slot.next.node])
    if not (domain := probes.link(context, subject)):
        return []
    machine = Machine(domain.task, budget, traced=True)
    written = {point for point, each in probes.omissions.items() if each.kind is Missing.SKIP}

    def rerun(input: Input, fuel: int, forced: Container[Decision]) -> Traced:
        outcome = machine.run(build_state(domain, input), fuel=fuel, forced=_ForcedProbes(written, forced))
        assert outcome.trace
        return Traced(input, outcome, outcome.trace)

    with budget.allowance(_FORCING * context.options.effort):
        for run in failing:
            forcing.add(rerun(run.input, 4 * run.outcome.fuel, ()), rerun, probes.omissions)
    for point, each in probes.omissions.items():
        each.share, each.is_always = forcing.share(point), forcing.always[point] == forcing.mended[point]
    return list(probes.omissions.values())


def _possible_jumps(slot: Slot) -> Iterator[Missing]:
    if slot.can_break:
        yield Missing.BREAK
    if slot.is_in_loop and slot.next:
        yield Missing.CONTINUE
    if slot.anchor.method.result.sort is VOID and (slot.next or slot.parent):
        yield Missing.RETURN


@dataclass
class _ForcedProbes:
    """Forces the user's own statements to run, but for the executions that are being tried."""

    written: Container[Span]
    tried: Container[Decision]

    def __contains__(self, decision: object) -> bool:
        return (isinstance(decision, Decision) and decision.point in self.written) != (decision in self.tried)
