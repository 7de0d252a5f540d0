"""The JVM, the interpreter and the circuits agree on generated programs that compute with `float` and `double`."""

import itertools
import math
import struct
from collections import Counter

import pytest
from jvm_comparison import disagreements
from jvm_floating import generate
from jvm_runs import Interpreted, Linked, on_the_jvm

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL

pytestmark = pytest.mark.usefixtures("javac_and_java")


def test_the_three_machines_agree_on_floating_point():
    counts = Counter()
    found = disagreements([generate(seed) for seed in range(40)], counts)
    assert [f"seed {program.seed}: {complaint}" for program, complaint in found] == []
    assert counts["solver_calls"] > 40


@pytest.mark.parametrize("expression", ["x % y", "(float) x % (float) y", "Math.sqrt(x) + Math.sqrt(y)"])
def test_the_exact_operations_without_a_circuit_agree(expression):
    text = f"""class Exact {{ static long run(long a, long b) {{
        double x = Double.longBitsToDouble(a), y = Double.longBitsToDouble(b);
        return Double.doubleToLongBits({expression});
    }} }}"""
    numbers = [sign * each for each in (0.0, 5e-324, 0.1, 2.0, 5.5, 1e300, math.inf, math.nan) for sign in (1, -1)]
    pairs = list(
        itertools.product(struct.unpack(f"{len(numbers)}q", struct.pack(f"{len(numbers)}d", *numbers)), repeat=2)
    )
    interpreted = Interpreted(Linked("Exact", text).domain("run"), Budget())
    expected = on_the_jvm({"Exact": text}, [("Exact.run", each) for each in pairs])
    assert [str(interpreted.run(each, FUEL).result) for each in pairs] == expected
