"""From a method to its task: `Linker.link` collects all the functions that the method can reach."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from copy import copy

from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import Schema
from locfaults.inputs.scripts import Builder
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import Routine
from locfaults.ir.graph import Function, Uses, reached
from locfaults.ir.rewrite import cut_failures
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import ClassSort
from locfaults.ir.task import Task
from locfaults.java.edits import Edits
from locfaults.java.errors import Refusal
from locfaults.java.lower import dispatch, excuses, gaps, routines, scenarios, schema, surroundings
from locfaults.java.lower.code import startup
from locfaults.java.lower.code.library import messages
from locfaults.java.lower.context import Gaps, Shared
from locfaults.java.lower.functions import Functions
from locfaults.java.lower.guesses import Guess, Guesses
from locfaults.java.lower.modular import has_summary, is_scalar_function, is_self_contained
from locfaults.java.semantic import library, members
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, MethodSymbol
from locfaults.options import Overflow
from locfaults.source import Span

__all__ = ["Guess", "Guesses", "Linker", "is_scalar_function", "is_self_contained", "runs_body"]


class Linker:
    def __init__(self, program: Program, overflow: Overflow, nullness: bool = True) -> None:
        """Without `nullness`, JML's non-null checks are left out."""
        self._functions = Functions(Shared(program, overflow, nullness))

    def edited(self, edits: Edits) -> Linker:
        """The same program with some edits. Only the functions that hold them are lowered again."""
        linker = copy(self)
        linker._functions = self._functions.edited(edits)
        return linker

    def link(self, method: MethodSymbol) -> Domain:
        """Raises the `Refusal` of the first wrong text that the method reaches, or if nothing of it can be analyzed."""
        functions = self._functions.for_tests if method.implicit is Implicit.TESTS else self._functions
        return _settled(functions, lambda lowered, known: _Link(lowered, method, known))

    def link_for_proof(
        self, method: MethodSymbol, guesses: Guesses | None = None, *, contracts: bool = False
    ) -> Domain:
        """The task for `induction.cut`, which no machine can run as it is.

        A contract stands in for a recursive method, and with `contracts` for each callee that has a postcondition and
        a loop. The task then holds a lemma that proves it.
        """
        functions = self._functions.guessing(guesses) if guesses else self._functions.for_proofs
        return _settled(functions, lambda lowered, known: _ProofLink(lowered, method, known, contracts=contracts))

    def link_by_contracts(self, method: MethodSymbol) -> tuple[Domain, list[MethodSymbol]]:
        """The task in which each callee that is a scalar function is replaced by its contract, and those callees."""
        domain = _settled(self._functions, lambda lowered, known: _ModularLink(lowered, method, known))
        return domain, [each.subject for each in domain.task.functions if has_summary(each)]

    def builder(self, method: MethodSymbol, owner: ClassSort, domain: Domain) -> Builder | None:
        """The task that builds an input of the domain by calls, if there is one that can be analyzed."""
        scenario = scenarios.scenario(owner, self._functions.refusal) if isinstance(owner, ClassSymbol) else None
        if scenario is None:
            return None
        try:
            linked = _ScenarioLink(self._functions, method, scenario, domain).run()
        except Refusal:
            return None
        return Builder(linked, scenario.is_complete, bool(scenario.subject.variables))


def _settled(first: Functions, start: Callable[[Functions, Gaps], _Link]) -> Domain:
    """Links again as long as a link finds new gaps, or finds that the message of an exception is read."""
    known: dict[Span | Routine, Refusal] = {}
    functions = first
    while True:
        link = start(functions, known)
        domain = link.run()
        if functions is first and messages.are_read(domain.task.functions):
            functions = functions.with_messages
        elif link.found.keys() <= known.keys():
            return domain
        known = link.found | known


def runs_body(task: Task, routine: Routine) -> MethodSymbol | None:
    """The method whose body a call of this routine runs."""
    if isinstance(routine, routines.Dispatch):
        # With one implementation, a virtual call is linked straight to that body, whose first source is its method.
        first = next(iter(task.functions[routine].uses.sources), None)
        return first if isinstance(first, MethodSymbol) else None
    return routine.subject if isinstance(routine, routines.Body | routines.CheckedBody) else None


def _without_type_failures(function: Function, variable: str) -> Function:
    """Inputs that take a type variable for two types fail casts and stores that no caller could make fail."""
    bound, reasons = Bound(BoundKind.TYPE_ARGUMENT, subject=variable), (Reason.HEAP_POLLUTION, Reason.ARRAY_STORE)
    return cut_failures(function, lambda block, instruction, site: bound if site.reason in reasons else None)


def _may_be_constant(big_number: str | None, inputs: Schema, functions: Iterable[Routine], uses: Uses) -> bool:
    """Whether an input could be the same object as a string literal, or as a constant of this class of `java.math`."""
    sort = library.find("java.math", big_number) if big_number else library.lang("String")
    if not (sort and any(sort.is_subtype(each.sort) for each in inputs.shapes)):
        return False
    if big_number:
        return any(isinstance(each, FieldSymbol) and each.is_static and each.sort is sort for each in uses.sources)
    return any(isinstance(each, routines.Literal) for each in functions)


class _Link:
    def __init__(self, lowered: Functions, method: MethodSymbol, known: Gaps) -> None:
        self._lowered, self._shared, self._method, self._known = lowered, lowered.shared, method, known
        self.found: dict[Span | Routine, Refusal] = {}
        """The gaps that the next link should know of."""
        self._functions: dict[Routine, Function] = {}
        self._late: dict[Routine, Routine | None] = {}
        self._uses = Uses()
        self._pending: list[Routine] = [routines.Entry(method)]

    def run(self) -> Domain:
        """A late function may bring in classes and fields, which change the inputs and the late functions in turn."""
        while True:
            self._drain()
            (inputs, mixed), has_changed = self._schema(), False
            caught = (each for each in self._uses.thrown if any(map(each.is_subtype, self._uses.caught)))
            sorts = dict.fromkeys([*(each.sort for each in inputs.shapes), *self._uses.created, *caught])
            classes = [each for each in sorts if isinstance(each, ClassSymbol)]
            for routine, earlier in list(self._late.items()):
                resolved = self._late[routine] = self._resolve(routine, inputs, classes)
                if resolved != earlier:
                    self._add(routine, self._lowered.function(resolved, self._known))
                    has_changed = True
            if not has_changed:
                return self._finish(inputs, mixed)

    def _drain(self) -> None:
        while self._pending:
            routine = self._pending.pop()
            if isinstance(routine, routines.Late):
                self._late.setdefault(routine)
            elif routine not in self._functions:
                self._add(routine, self._function(routine))

    def _function(self, routine: Routine) -> Function:
        return self._lowered.function(routine, self._known)

    def _add(self, routine: Routine, function: Function) -> None:
        self._functions[routine] = function
        self._uses.update(function.uses)
        self._pending += (*reversed(function.callees), *function.uses.initializers)
        for each in (other for known in function.uses.initializers for other in startup.beside(known)):
            if self._lowered.refusal(each):
                self._uses.bounds[Bound(BoundKind.AS_INITIALIZED, subject=each.owner.name)] = None
            elif each not in self._uses.initializers:
                self._uses.initializers[each] = None
                self._pending.append(each)

    def _schema(self) -> schema.Inputs:
        return schema.build(self._shared.program, self._method, self._uses, self._asked())

    def _asked(self) -> list[MethodSymbol]:
        calls = [each for each in self._late if isinstance(each, routines.Dispatch)]
        return [each.subject for each in calls if isinstance(each.declared, ClassSort) and each.declared.is_root]

    def _resolve(self, routine: Routine, inputs: Schema, classes: list[ClassSymbol]) -> Routine:
        shared, method = self._shared, self._method
        if isinstance(routine, routines.Setup):
            return surroundings.preparation(shared, method, inputs, startup.plan(self._functions, self._uses))
        if isinstance(routine, routines.Teardown):
            return surroundings.conclusion(shared, method, inputs.statics, self._uses, classes)
        assert isinstance(routine, routines.Late)
        return dispatch.resolve(routine, classes, self._lowered.refusal)

    def _finish(self, inputs: Schema, mixed: str | None) -> Domain:
        uses, first = self._uses, routines.Entry(self._method)
        for routine, span in uses.calls.items():
            try:
                dispatch.refuse_if_hopeless(self._late.get(routine), span, self._lowered.refusal)
            except Refusal as refusal:
                uses.gaps[refusal.span] = refusal
        functions = {each: self._functions[each] for each in self._reachable(first)}
        if uses.gaps:
            self.found.update(gaps.hopeless_clauses(functions).items())
            self.found.update((each, gap) for each in uses.initializers if (gap := self._lowered.refusal(each)))
            functions = dict(excuses.cut_excused(self._method, functions, uses))
        if mixed:
            functions = {routine: _without_type_failures(each, mixed) for routine, each in functions.items()}
        for bound in [each for each in uses.bounds if each.kind is BoundKind.NO_LITERALS]:
            if not _may_be_constant(bound.subject, inputs, functions, uses):
                del uses.bounds[bound]
        body = next(each for each in functions[first].callees if isinstance(each, routines.CheckedBody))
        setup = self._late[routines.Setup(self._method)]
        assert isinstance(setup, routines.Prepare)
        return Domain(Task(first, body, functions, uses, bool(setup.startup.initializers or setup.built)), inputs)

    def _reachable(self, first: Routine) -> Iterable[Routine]:
        """What a late function called before it last changed is left behind."""
        return reached(first, lambda each: self._functions[each].callees)


class _ModularLink(_Link):
    def _function(self, routine: Routine) -> Function:
        return super()._function(routines.Proved(routine.subject) if has_summary(routine) else routine)


class _ProofLink(_Link):
    def __init__(self, lowered: Functions, method: MethodSymbol, known: Gaps, *, contracts: bool) -> None:
        from locfaults.java.lower.summaries import Planner  # Few checks come to a proof.

        super().__init__(lowered, method, known)
        self._planner = Planner(lowered, known, method, contracts=contracts)
        self._sides: list[Routine] = []
        """The lemmas and the contracts, which nothing calls."""

    def run(self) -> Domain:
        """A contract may call further methods, which may need summaries in turn."""
        while True:
            domain = super().run()
            task, bodies = domain.task, self._bodies(domain.task)
            task.summaries = self._planner.plan(task, bodies)
            sides = [side for each in task.summaries.values() for side in (each.lemma, each.contract)]
            if sides == self._sides:
                is_recursive = any(bodies.get(each) is members.body_of(self._method) for each in task.recursive)
                for span in self._planner.checked_measures(task.summaries, is_recursive):
                    task.uses.unchecked.pop(span, None)
                return domain
            self._sides, self._pending = sides, sides[::-1]

    def _bodies(self, task: Task) -> dict[Routine, MethodSymbol]:
        resolved = ((each, self._late.get(each) or each) for each in task.functions)
        return {
            name: body.subject
            for name, body in resolved
            if type(body) is routines.Body and not body.subject.is_constructor
        }

    def _reachable(self, first: Routine) -> Iterable[Routine]:
        reach = super()._reachable
        return dict.fromkeys(each for root in (first, *self._sides) for each in reach(root))


class _ScenarioLink(_Link):
    def __init__(self, lowered: Functions, method: MethodSymbol, scenario: scenarios.Scenario, checked: Domain) -> None:
        super().__init__(lowered, method, {})
        self._scenario, self._pending = scenario, [scenario]
        # An argument may end up inside the receiver, where the method under check reads it.
        self._uses.fields.update(checked.task.uses.fields)

    def _schema(self) -> schema.Inputs:
        calls = {each.sort: each.makes for each in self._scenario.operations}
        found = schema.build_calls(self._shared.program, self._method, self._uses, self._asked(), calls)
        return schema.Inputs(found, None)

    def _resolve(self, routine: Routine, inputs: Schema, classes: list[ClassSymbol]) -> Routine:
        if not isinstance(routine, routines.Setup):
            return super()._resolve(routine, inputs, classes)
        assert isinstance(routine.subject, MethodSymbol)
        plan = startup.plan(self._functions, self._uses)
        return scenarios.preparation(self._shared, self._scenario, routine.subject, inputs, plan, self._uses)

    def _finish(self, inputs: Schema, mixed: str | None) -> Domain:
        functions = {each: self._functions[each] for each in self._reachable(self._scenario)}
        return Domain(Task(self._scenario, self._scenario, functions, self._uses, needs_setup=True), inputs)
