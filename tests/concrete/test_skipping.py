"""A run on sparse arrays, which skips iterations, ends exactly as one that makes them all on listed arrays."""

from random import Random

import pytest

from locfaults.budget import Budget
from locfaults.concrete import affine, machine, skipping
from locfaults.concrete.affine import Affine, Steps
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.engine.units import UnitCache, Units
from locfaults.inputs.reading import read_pins
from locfaults.inputs.sparse import listed
from locfaults.inputs.values import Array
from locfaults.ir.operators import concrete
from locfaults.ir.sites import Status
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.program import Program
from locfaults.workspace.disk import DiskFiles

HEAD = "static int f(int[] a, int n)"
METHODS = {
    "sum": f"{HEAD} {{ short s = 0; for (int x : a) s += x * n; return s; }}",
    "stride": f"{HEAD} {{ int s = 0; for (int i = a.length - 1; i >= 0; i -= 3) if (a[i] > n) s += i % 4; return s; }}",
    "break": f"{HEAD} {{ int i = 0; while (a[i / 2] != n && (i & 3) + n < 50) i++; return i; }}",
    "call": f"{HEAD} {{ int m = n; for (int x : a) m = Math.max(m, Math.abs(x - n)); return m; }}",
    "pairs": f"""//@ ensures (\\forall int i, j; 0 <= i < j < a.length; a[i] <= a[j] + n);
        {HEAD} {{ return 0; }}""",
    "count": f"""//@ ensures \\result == (\\num_of int i; 0 <= i < a.length;
        //@     (\\exists int j; i < j < a.length; a[j] < a[i]));
        {HEAD} {{ return n < 9 ? 0 : n; }}""",
    "invariant": f"""{HEAD} {{ int s = 0;
        //@ maintaining s == (\\sum int k; 0 <= k < i; a[k] > 20 ? 0 : 2);
        //@ decreases a.length - i;
        for (int i = 0; i < a.length; i++) if (a[i] <= n + 10) s += 2;
        return s; }}""",
    "old": f"""//@ assignable a[0 .. 30], a[31 .. 44];
        //@ ensures (\\forall int i; 0 <= i < a.length; a[i] >= \\old(a[i]));
        {HEAD} {{ int[] b = a.clone(); b[3] = n; System.arraycopy(b, 0, a, n + 5, 25);
        return a[n + 8] + b[n + 5]; }}""",
}


def linked(tmp_path, members):
    path = tmp_path / "A.java"
    path.write_text(f"class A {{\n{members}\n}}")
    units = Units(DiskFiles(), UnitCache())
    program = Program(units)
    [owner] = program.all_classes(units.unit(str(path)))
    return Linker(program, "check").link(owner.methods["f"][0])


def run(domain, given, fuel=FUEL):
    return Machine(domain.task, Budget()).run(build_state(domain, given), fuel=fuel)


@pytest.mark.parametrize("name", METHODS)
def test_skipping_changes_no_outcome(tmp_path, monkeypatch, name):
    monkeypatch.setattr(machine, "_FEWEST_SKIPPED", 1)
    monkeypatch.setattr(skipping, "_FEWEST", 8)
    domain, draw, ends, leaps = linked(tmp_path, METHODS[name]), Random(0), set(), []
    skip = skipping.Skipper.skip
    monkeypatch.setattr(skipping.Skipper, "skip", lambda *given: leaps.append(skip(*given)) or leaps[-1])
    for _ in range(15):
        sparse = read_pins(domain, {"a": [draw.randint(0, 20) for _ in range(3)], "n": draw.randint(-5, 25)})
        [array] = [each for each in sparse.roots.values() if isinstance(each, Array)]
        array.layout = tuple((draw.randint(15, 40), draw.choice((0, 0, 0, 1, -1))) for _ in array.cells)
        plain = read_pins(domain, {"a": listed(array.segments), "n": list(sparse.roots.values())[1]})
        skipped, made = (run(domain, each, 1000 * FUEL) for each in (sparse, plain))
        assert (skipped.status, skipped.key, skipped.result) == (made.status, made.key, made.result)
        assert [each for each in skipped.values if isinstance(each, int)] == [
            each for each in made.values if isinstance(each, int)
        ]
        ends.add((made.key, made.result))
    assert len(ends) > 1
    assert max(each.iterations for each in leaps) > 10


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ([{"@times": 2**30, "value": -5}, {"@times": 2**30 - 1, "value": 0, "step": 1}], Status.PASS),
        ([{"@times": 10**9, "value": 1}, 0, {"@times": 10**9, "value": 1}], Status.EXCLUDE),
    ],
)
def test_a_precondition_is_decided_on_two_billion_cells(tmp_path, cells, status):
    domain = linked(
        tmp_path, f"//@ requires (\\forall int i, j; 0 <= i < j < a.length; a[i] <= a[j]);\n{HEAD} {{ return 0; }}"
    )
    assert run(domain, read_pins(domain, {"a": cells, "n": 0})).status is status


@pytest.mark.parametrize(
    ("clause", "true", "false"),
    [
        ("(\\forall int k; k > n ==> k > 0)", 0, -100_000),
        ("(\\exists int k; n == k * (n % 2 + 6))", 600_000_000, 600_000_002),
        ("(\\exists long k; k * n == 1L << 40)", 1024, 1023),
        ("(\\exists \\bigint k; k > 0 && k * n > Long.MAX_VALUE)", 1, 0),
        ("(\\exists int x, y; n == 6 * x + 4 * y)", 10, 7),
        ("(\\forall int d; d > 1 && n % d == 0 ==> d == n)", 97, 91),
    ],
)
def test_a_linear_quantifier_without_limits_is_decided(tmp_path, clause, true, false):
    domain = linked(tmp_path, f"//@ requires {clause};\nstatic void f(int n) {{}}")
    assert [run(domain, read_pins(domain, {"n": each})).status for each in (true, false)] == [
        Status.PASS,
        Status.EXCLUDE,
    ]


def test_a_quantifier_that_is_not_linear_is_never_guessed(tmp_path):
    domain = linked(
        tmp_path, "//@ requires !(\\exists \\bigint k; k * k * k == n * k * k + 1 && k > n);\nstatic void f(int n) {}"
    )
    assert run(domain, read_pins(domain, {"n": 5})).status is Status.CUT


@pytest.mark.parametrize("name", ["add", "sub", "mul", "div", "rem", "bit_and", "shr", "eq", "lt", "le", "wrap"])
def test_an_operator_is_exact_on_all_the_steps_that_it_keeps(name):
    def at(number, steps):
        return (
            at(number.base, steps) + number.slope * steps[number.steps.depth] if isinstance(number, Affine) else number
        )

    draw = Random(0)
    for _ in range(200):
        outer, inner = Steps(0, 7), Steps(1, 7)
        left, right = (
            affine.affine(inner, affine.affine(outer, draw.randint(-20, 20), draw.randint(-2, 2)), draw.randint(-3, 3))
            for _ in range(2)
        )
        others = [-8, 7] if name == "wrap" else [draw.randint(0, 7) if name == "shr" or draw.random() < 0.5 else right]
        result = affine.apply(name, [left, *others])
        for first in range(outer.count):
            assert at(inner.count, [first]) >= 1
            for steps in ([first, second] for second in range(at(inner.count, [first]))):
                assert at(result, steps) == concrete(name)(*(at(each, steps) for each in (left, *others)))
