"""`stops_terminating` tells a patch that never ends from one that is only slow on a long array."""

import pytest

from locfaults.budget import Budget
from locfaults.engine.units import UnitCache, Units
from locfaults.inputs.reading import read_pins
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.program import Program
from locfaults.localize.recheck import stops_terminating
from locfaults.search.findings import Findings, Run
from locfaults.workspace.disk import DiskFiles

# Its run outgrows any fuel on each array but the empty one.
SLOW = "class A { static void f(int[] a) { for (long i = 0; a.length > 0; i++) a[0] = (int) (i % 2); } }"


@pytest.mark.parametrize(("length", "is_blamed"), [(3, True), (60, False)])
def test_only_a_short_input_counts(tmp_path, length, is_blamed):
    path = tmp_path / "A.java"
    path.write_text(SLOW)
    units = Units(DiskFiles(), UnitCache())
    program = Program(units)
    [owner] = program.all_classes(units.unit(str(path)))
    domain = Linker(program, "wrap").link(owner.methods["f"][0])
    empty, cut = (read_pins(domain, {"a": [0] * each}) for each in (0, length))
    original = Findings(domain, runs=[Run(empty, None), Run(cut, None)])
    assert stops_terminating(original, Findings(domain, cut=[cut]), Budget()) == is_blamed
