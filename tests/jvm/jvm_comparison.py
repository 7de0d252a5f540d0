"""Runs programs on the JVM, in the interpreter and as circuits. The entry point is `disagreements`.

An *answer* is the number that `run` returns, or the simple name of the exception that it throws.
"""

import math

from jvm_runs import Interpreted, Linked, on_the_jvm, simple_name

from locfaults.budget import Budget
from locfaults.ir import core
from locfaults.ir.sites import Reason, Status
from locfaults.java.errors import Refusal
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms
from locfaults.search.search import REPLAY_FUEL
from locfaults.symbolic.machine import Machine
from locfaults.symbolic.unknown import InputBounds, UnknownInputs

_UNWIND = 128


def domain_of(name, text):
    return Linked(name, text).domain("run")


def disagreements(programs, counts, *, solves=True, allowance=math.inf, link=domain_of):
    """Each program that a machine of ours gets wrong, with a line on how. `counts` gathers figures.

    A program whose circuits take more work than `allowance` is judged by the interpreter alone, and counted.
    """
    for program, expected in zip(programs, jvm_answers(programs), strict=True):
        counts["results"] += sum(isinstance(each, int) for each in expected)
        counts["exceptions"] += sum(isinstance(each, str) for each in expected)
        budget = Budget(counts=counts)
        with budget.allowance(allowance):
            complaint = judge(program, expected, budget, solves=solves, link=link)
        if budget.spent > allowance:
            counts["too_hard_for_circuits"] += 1
            complaint = judge(program, expected, budget, solves=False, link=link)
        if complaint:
            yield program, complaint


def jvm_answers(programs):
    """For each program, its answer on each input."""
    calls = [(f"{program.name}.run", values) for program in programs for values in program.inputs]
    lines = on_the_jvm({program.name: program.text for program in programs}, calls)
    answers = (line if line.isidentifier() else int(line) for line in lines)
    return [[next(answers) for _ in program.inputs] for program in programs]


def judge(program, expected, budget, *, solves=True, link=domain_of):
    """What is wrong, if our machines do not give the expected answers."""
    try:
        domain = link(program.name, program.text)
    except Refusal as refusal:
        return f"line {refusal.span.line} is refused: {refusal.message}"
    interpreted = Interpreted(domain, budget)
    with Solver(budget) as solver:
        circuits = _Circuits(domain, solver) if solves else None
        for values, answer in zip(program.inputs, expected, strict=True):
            if (found := _answer(interpreted.run(values, REPLAY_FUEL))) != answer:
                return f"on {values} the JVM gives {answer} and the interpreter {found}"
            if circuits and not circuits.force(values, answer):
                return f"on {values} the JVM gives {answer} and the circuits do not"
    return None


def _answer(outcome):
    if outcome.status is Status.PASS:
        return simple_name(outcome.result.sort) if outcome.threw else outcome.result
    site = outcome.site
    return simple_name(site.exception) if site and site.exception else outcome.bound or site.reason


class _Circuits(Machine):
    """All the runs of a program, on unknown inputs of their full width."""

    def __init__(self, domain, solver):
        terms = Terms(solver.budget)
        self._unknown, self._parameters = UnknownInputs(domain, terms, InputBounds()), domain.schema.parameters
        super().__init__(domain.task, terms, self._unknown, _UNWIND)
        self._solver = solver
        self._results, self._exceptions = [], []
        self._steps[core.Finish] = self._record_ending
        self.run()

    def _record_ending(self, finish, state, _):
        terms = self.terms
        reached = terms.and_(self.alive, self.here(state))
        if finish.threw:
            thrown = self.memory.options(finish.value, state).items()
            self._exceptions += [(each.sort, terms.and_(reached, guard)) for each, guard in thrown if each]
        else:
            self._results.append((reached, self.memory.evaluate(finish.value, state)))

    def force(self, values, answer):
        """Whether, with the unknowns held to these values, the solver finds this answer and can find no other."""
        terms = self.terms
        unknowns = [self._unknown.unknowns[parameter,] for parameter in self._parameters]
        held = [terms.eq(unknown, terms.const(value)) for unknown, value in zip(unknowns, values, strict=True)]
        gives = terms.any_of(self._ways_to(answer))
        # A random number is an unknown that is assumed to be in range, and the other values make no run.
        is_no_run = terms.any_of([stop for site, stop in self.stops if site.reason is Reason.ASSUMPTION])
        other = [*held, terms.not_(gives), terms.not_(is_no_run)]
        return self._solver.solve([*held, gives]) and not self._solver.solve(other)

    def _ways_to(self, answer):
        terms = self.terms
        if isinstance(answer, int):
            return [terms.and_(reached, terms.eq(value, terms.const(answer))) for reached, value in self._results]
        failures = [(site.exception, stop) for site, stop in self.stops if site.exception]
        return [guard for sort, guard in (*self._exceptions, *failures) if simple_name(sort) == answer]
