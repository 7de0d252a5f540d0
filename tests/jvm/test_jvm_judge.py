"""The JVM, the interpreter and the circuits agree on generated programs."""

from collections import Counter

import pytest
from jvm_comparison import disagreements, judge, jvm_answers
from jvm_programs import FULL_ROUND, generate

from locfaults.budget import Budget
from locfaults.sat.terms import Terms

pytestmark = pytest.mark.usefixtures("javac_and_java")


def test_the_three_machines_agree():
    counts = Counter()
    found = disagreements([generate(seed) for seed in range(FULL_ROUND)], counts)
    assert [f"seed {program.seed}: {complaint}" for program, complaint in found] == []
    assert counts["results"] > counts["exceptions"] > 0
    assert counts["solver_calls"] > FULL_ROUND


def test_a_fault_in_either_machine_is_noticed(monkeypatch):
    program = generate(0)._replace(
        text="class P0 { static long run(int a, int b, int c) { return a ^ b; } }", inputs=[(6, 3, 0)]
    )
    [expected] = jvm_answers([program])
    assert judge(program, expected, Budget()) is None
    assert "the interpreter 5" in judge(program, [4], Budget())
    monkeypatch.setattr(Terms, "bit_xor", Terms.bit_or)
    assert "the circuits do not" in judge(program, expected, Budget())
