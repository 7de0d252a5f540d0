"""What a proof is told of loops and calls is sound, and precise enough.

Under induction/, a method whose name starts with `wrong` has a run that fails, or a measure that is none. One that
starts with `endless` has a run that never ends. Each other one must be proved from what is written.
"""

from enum import Enum, auto
from pathlib import Path

import pytest
from core_support import checked_methods

from locfaults.budget import Budget
from locfaults.ir.induction import cut
from locfaults.prove.verifier import Verifier

PROGRAMS = Path(__file__).parent / "induction"


class Answer(Enum):
    PROVED = auto()
    MAY_NOT_END = auto()
    NOT_PROVED = auto()


def answer(domain):
    program = cut(domain.task)
    with Verifier(program, domain, Budget()) as verifier:
        owners = {site: role.hypothesis for site, role in program.roles.items() if role.hypothesis}
        enabled = set(program.hypotheses)
        while failed := verifier.check(owners, enabled):
            enabled -= {owners[each] for each in failed}
        if verifier.verify(enabled).failed:
            return Answer.NOT_PROVED
    ends = all(enabled.intersection(each.measures) for each in program.terminations)
    return Answer.PROVED if ends and not domain.task.uses.unchecked else Answer.MAY_NOT_END


def expected(name):
    by_prefix = {"wrong": Answer.NOT_PROVED, "endless": Answer.MAY_NOT_END}
    return next((each for prefix, each in by_prefix.items() if name.startswith(prefix)), Answer.PROVED)


@pytest.mark.parametrize(
    ("name", "contracts"),
    [("Writes", False), ("Jumps", False), ("Frames", False), ("Contracts", False), ("Contracts", True)],
)
def test_only_what_is_right_is_proved(name, contracts):
    linker, methods = checked_methods(PROGRAMS / f"{name}.java")
    answers = {each.name: answer(linker.link_for_proof(each, contracts=contracts)) for each in methods}
    assert answers == {each: expected(each) for each in answers}


def test_a_callee_with_a_loop_has_a_lemma_only_if_contracts_are_to_stand_in():
    linker, methods = checked_methods(PROGRAMS / "Contracts.java")
    [caller] = [each for each in methods if each.name == "callerOfLoop"]
    assert [len(cut(linker.link_for_proof(caller, contracts=each).task).lemmas) for each in (False, True)] == [0, 1]
