"""The interpreter on graphs that are built by hand."""

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import Schema
from locfaults.inputs.values import Chosen, Input
from locfaults.ir import core
from locfaults.ir.bounds import LONGEST_ARRAY, LONGEST_RUN, MAX_CELLS
from locfaults.ir.builder import Builder
from locfaults.ir.core import FALSE, ONE, ZERO, Const, Routine
from locfaults.ir.graph import Block, Return, Throw, Uses
from locfaults.ir.sites import Reason, Site, Status
from locfaults.ir.sorts import INT
from locfaults.ir.task import Task
from locfaults.source import Source, Span

SOURCE = Source("A.java", "x" * 10)
ENTRY = Routine()


def span(start):
    return Span(SOURCE, start, start + 1)


def run(entry, others=(), given=None):
    functions = {routine: code.finish() for routine, code in {ENTRY: entry, **dict(others)}.items()}
    domain = Domain(Task(ENTRY, ENTRY, functions, Uses(), False), Schema({}, {}, [], []))
    return Machine(domain.task, Budget()).run(build_state(domain, given or Input()))


def test_a_failure_in_the_library_stays_at_its_call_after_a_callback_has_used_the_library():
    sorts, compares, throws = Routine(), Routine(), Routine()
    entry, sorting, comparing, throwing = (Builder(span(0)) for _ in range(4))
    entry.call(sorts, caller=Site(Reason.LIBRARY_CALL, span(1)))
    entry.close(Return(ZERO))
    handler = Block()
    sorting.handle_with(handler)
    sorting.call(compares)
    sorting.handler = None
    sorting.start(handler)
    sorting.emit(core.Check(FALSE, Site(Reason.PRECONDITION, span(2), is_in_library=True)))
    sorting.close(None)
    comparing.call(throws, caller=Site(Reason.LIBRARY_CALL, span(3)))
    comparing.close(Return(ZERO))
    throwing.close(Throw(ZERO))
    assert run(entry, {sorts: sorting, compares: comparing, throws: throwing}).key.span == span(1)


def test_a_run_that_is_cut_names_its_bound_and_tells_whether_the_method_had_ended():
    early, late = Builder(span(0)), Builder(span(0))
    early.emit(core.NewArray(early.variable(INT.array), INT.array, Const(MAX_CELLS + 1)))
    early.close(Return(ZERO))
    late.emit(core.Finish(Const(7), INT, threw=False))
    with late.counting(Const(10**9)):
        pass
    late.close(Return(ZERO))
    first, second = run(early), run(late)
    assert (first.status, first.bound, first.finish) == (Status.CUT, LONGEST_ARRAY, None)
    assert (second.status, second.bound, second.result) == (Status.CUT, LONGEST_RUN, 7)


def test_a_choice_gives_one_value_for_equal_arguments():
    choice, code = core.Choice(core.ChoiceKind.RESULT, "size", (2, 9)), Builder(span(0))
    values = [code.variable(INT) for _ in range(4)]
    for value, argument in zip(values, (ZERO, ONE, ZERO, Const(2)), strict=True):
        code.emit(core.Choose(value, choice, (argument,)))
    code.emit(core.Check(FALSE, Site(Reason.ASSERTION, span(1)), tuple(values)))
    code.close(None)
    assert run(code, given=Input({}, {Chosen(choice, 0): 5, Chosen(choice, 1): 8})).values == (5, 8, 5, 2)
