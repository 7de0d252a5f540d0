"""`visit_loops` runs a method on terms, and keeps the states before each loop, at its head and after an iteration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count

from locfaults.budget import Budget
from locfaults.ir.sorts import INT
from locfaults.java.guesses import linear, sequences, terms
from locfaults.java.guesses.reading import Reader
from locfaults.java.guesses.states import Jump, State, sort_of
from locfaults.java.guesses.terms import Kind, Term
from locfaults.java.semantic import members, typed, typer
from locfaults.java.semantic.symbols import Local, MethodSymbol

Loop = typed.Loop | typed.ForEach
_MOST_PATHS = 12
_DEEPEST_CALL = 3
_LARGEST_TERM = 60
_UNITS_PER_STATEMENT = 60


@dataclass(eq=False)
class Visit:
    """One loop. The conditions and stores of its states are those since its head."""

    node: Loop
    outer: Visit | None
    before: State
    head: State
    """After any number of iterations. Its `written` are the places that the loop assigns."""
    guard: Term
    ends: list[State]
    """Those that go on to another iteration."""


@dataclass
class Visits:
    reader: Reader
    loops: list[Visit]
    """In the order of the text."""
    calls: list[tuple[tuple[Term, ...], Sequence[Term]]]
    """The conditions and the arguments of each call that the method makes of itself."""


def visit_loops(method: MethodSymbol, budget: Budget) -> Visits:
    entry = State(count(1))
    entry.values = {each: Term(Kind.VARIABLE, each.name, sort_of(each.type)) for each in method.parameters}
    runner = _Runner(method, budget)
    reader = Reader(method.owner, Term(Kind.CONSTANT, "this", method.owner), entry, runner.inline, (method,))
    runner.sequence(reader, [entry.copy()], typer.body(method).statements)
    return Visits(reader, runner.loops, runner.calls)


class _Runner:
    def __init__(self, method: MethodSymbol, budget: Budget) -> None:
        self._method, self._budget = method, budget
        self.loops: list[Visit] = []
        self.calls: list[tuple[tuple[Term, ...], Sequence[Term]]] = []
        self._around: Visit | None = None
        self._records = True

    def sequence(self, reader: Reader, states: list[State], statements: Iterable[typed.Stmt]) -> list[State]:
        ended = [each for each in states if each.jump]
        states = [each for each in states if not each.jump]
        for statement in statements:
            if states and (len(states) > _MOST_PATHS or _has_loop(statement)):
                states[0].merge(states)
                del states[1:]
            after = [each for state in states for each in self._statement(reader, state, statement)]
            ended += [each for each in after if each.jump]
            states = [each for each in after if not each.jump]
        return [*states, *ended]

    def _statement(self, reader: Reader, state: State, node: typed.Stmt) -> list[State]:
        self._budget.spend(_UNITS_PER_STATEMENT)
        match node:
            case typed.Declare(local=local, init=typed.Root() as init):
                state.values[local] = reader.value(state, init.value)
            case typed.Evaluate():
                reader.value(state, node.root.value)
            case typed.Block():
                return self.sequence(reader, [state], node.statements)
            case typed.If():
                holds, fails = _fork(state, reader.value(state, node.condition.value))
                otherwise = [node.otherwise] if node.otherwise else []
                return [*self.sequence(reader, holds, [node.then]), *self.sequence(reader, fails, otherwise)]
            case typed.Loop() | typed.ForEach():
                return self._loop(reader, state, node)
            case typed.SwitchStatement():
                return self._switch(reader, state, node.switch)
            case typed.Labeled():
                return _resumed(self.sequence(reader, [state], [node.body]), Jump.BREAK, node)
            case typed.Synchronized():
                return self.sequence(reader, [state], [node.body])
            case typed.Try():
                caught = [
                    each for catch in node.catches for each in self.sequence(reader, [state.copy()], [catch.body])
                ]
                ends = [*self.sequence(reader, [state], [node.body]), *caught]
                return self.sequence(reader, ends, [node.final] if node.final else [])
            case typed.Break() | typed.Continue():
                state.jump = Jump.BREAK if isinstance(node, typed.Break) else Jump.CONTINUE, node.target.statement
            case typed.Return():
                state.jump = Jump.RETURN, node.value and reader.value(state, node.value.value)
            case typed.Throw():
                state.jump = Jump.THROW, None
        for place, value in state.values.items():
            if value.parts and _is_large(value):
                state.values[place] = state.unknown(value.sort)
        return [state]

    def _switch(self, reader: Reader, state: State, node: typed.Switch) -> list[State]:
        """Each arm is taken for a branch of its own, into which no other falls."""
        selector = reader.value(state, node.selector.value if isinstance(node.selector, typed.Root) else node.selector)
        ends, rest = [], [state]
        for arm in sorted(node.arms, key=lambda each: each.is_default):
            matches = terms.any_of(terms.operation("==", selector, reader.value(state, each)) for each in arm.labels)
            taken, rest = _fork(rest[0], terms.TRUE if arm.is_default else matches) if rest else ([], [])
            ends += self.sequence(reader, taken, arm.body)
        return _resumed([*ends, *rest], Jump.BREAK, node)

    def _loop(self, reader: Reader, state: State, node: Loop) -> list[State]:
        if isinstance(node, typed.Loop):
            self.sequence(reader, [state], node.init)
        else:
            index, source, _ = node.hidden
            state.values |= {index: terms.ZERO, source: reader.value(state, node.iterable.value)}
        for place in [each for each in state.written if isinstance(each, Term) and each.kind is Kind.CELL]:
            state.forget(place)
        records, self._records = self._records, False
        written = self._written(reader, state, node)
        self._records = records
        head = replace(state.copy(), conditions=(), stores=(), written={})
        for changed in written:
            head.forget(changed)
        visit = Visit(node, self._around, state.copy(), head, terms.TRUE, [])
        if records:
            self.loops.append(visit)
        self._around = visit
        visit.guard, ends = self._iteration(reader, head.copy(), node)
        self._around = visit.outer
        visit.ends = [each for each in ends if not each.jump]
        exits = _resumed([each for each in ends if each.jump], Jump.BREAK, node)
        for each in exits:
            each.conditions, each.stores, each.written = state.conditions, state.stores, state.written | head.written
        return exits

    def _written(self, reader: Reader, state: State, node: Loop) -> list[Local | Term]:
        """Found by one iteration, in which no branch may be ruled out by what its variables start with."""
        trial = state.copy()
        for each in typed.walk(node):
            if isinstance(each, typed.Assign | typed.Update) and isinstance(each.target, typed.LocalRef):
                trial.forget(each.target.local)
        for place in [each for each in state.written if isinstance(each, Term) and each.sort.default == 0]:
            trial.forget(place)
        trial.written = {}
        ends = self._iteration(reader, trial, node)[1]
        places = dict.fromkeys(place for each in ends for place in each.written)
        return [each for each in places if isinstance(each, Term) or each in state.values]

    def _iteration(self, reader: Reader, state: State, node: Loop) -> tuple[Term, list[State]]:
        """The guard, and the states after one iteration. A path on which the guard is false ends in a `break`."""
        if isinstance(node, typed.ForEach):
            index, source = (state.values[each] for each in node.hidden[:2])
            guard = terms.operation("<", index, state.read(sequences.size(source)))
            inside, outside = _fork(state, terms.operation("<", state.unknown(INT), terms.ZERO))
            for each in inside:
                each.conditions = (*each.conditions[:-1], guard)
                each.values[node.local] = each.read(sequences.cell(source, index, sort_of(node.local.type)))
            inside = _resumed(self.sequence(reader, inside, [node.body]), Jump.CONTINUE, node)
            for each in inside:
                each.assign(node.hidden[0], linear.plus(index, 1))
        else:
            guard, inside, outside = terms.TRUE, [state], []
            if node.condition and node.tests_first:
                guard = reader.value(state, node.condition.value)
                inside, outside = _fork(state, guard)
            elif node.condition:
                guard = reader.value(state.copy(), node.condition.value)
            inside = _resumed(self.sequence(reader, inside, [node.body]), Jump.CONTINUE, node)
            inside = self.sequence(reader, inside, node.update)
            if node.condition and not node.tests_first:
                forks = [([e], []) if e.jump else _fork(e, reader.value(e, node.condition.value)) for e in inside]
                inside, outside = ([each for fork in forks for each in fork[side]] for side in (0, 1))
        for each in outside:
            each.jump = Jump.BREAK, node
        return guard, [*inside, *outside]

    def inline(
        self, reader: Reader, state: State, method: MethodSymbol, target: Term, arguments: Sequence[Term]
    ) -> Term | None:
        """A pure method is run only if it is one `return`, since a call of any other says more than its paths do."""
        if method is self._method and self._records:
            self.calls.append((state.conditions, arguments))
        is_ours = not method.owner.is_library or (reader.owner.is_library and method.is_static)
        if not (is_ours and method.declaration.body) or method in reader.callers or len(reader.callers) > _DEEPEST_CALL:
            return None
        body = typer.body(method)
        is_getter = [type(each) for each in body.statements] == [typed.Return]
        if (reader.is_jml or members.is_pure(method)) and not (is_getter and _may_unfold(method, reader)):
            return None
        inner = replace(reader, this=target, callers=(*reader.callers, method), bound={}, current=None)
        start = state.copy()
        start.values |= dict(zip(method.parameters, arguments, strict=False))
        records, self._records = self._records, False
        ends = self.sequence(inner, [start], body.statements)
        self._records = records
        ends = [each for each in ends if not each.jump or each.jump[0] is Jump.RETURN] or [state.copy()]
        results = {each.jump and each.jump[1] for each in ends}
        own, conditions = {each: value for each, value in state.values.items() if type(each) is Local}, state.conditions
        state.merge(ends)
        state.values = {each: value for each, value in state.values.items() if isinstance(each, Term)} | own
        state.conditions, result = conditions, results.pop()
        if isinstance(result, Term) and not results and (is_getter or not _has_unknown(result)):
            return result
        return state.unknown(sort_of(method.result))


def _has_unknown(term: Term) -> bool:
    return any(each.name == "?" and each.kind is Kind.VARIABLE for each in terms.walk(term))


def _may_unfold(method: MethodSymbol, reader: Reader) -> bool:
    """Whether the caller could have written the body in place of the call."""
    for each in typed.walk(typer.body(method)):
        if isinstance(each, typed.Call) and each.method is method:
            return False
        if isinstance(each, typed.FieldRef) and not members.is_accessible(each.field, reader.owner):
            return "spec_public" in each.field.modifiers
    return True


def _fork(state: State, condition: Term) -> tuple[list[State], list[State]]:
    """The state in which the condition holds and the one in which it does not, as far as they are possible."""
    if condition in (terms.TRUE, terms.FALSE):
        return ([state], []) if condition == terms.TRUE else ([], [state])
    other = state.copy()
    state.conditions += (*terms.conjuncts(condition),)
    other.conditions += (*terms.conjuncts(terms.negation(condition)),)
    return [state], [other]


def _resumed(states: list[State], jump: Jump, statement: typed.Node) -> list[State]:
    for each in states:
        if each.jump == (jump, statement):
            each.jump = None
    return states


def _has_loop(statement: typed.Stmt) -> bool:
    return any(isinstance(each, Loop) for each in typed.walk(statement))


def _is_large(term: Term) -> bool:
    return any(at == _LARGEST_TERM for at, _ in enumerate(terms.walk(term)))
