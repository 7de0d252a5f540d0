"""Each Java file under snapshots/ has its core beside it. `UPDATE_SNAPSHOTS=1 pytest tests/core` writes those anew."""

import os
from pathlib import Path

import pytest

from locfaults.engine.units import UnitCache, Units
from locfaults.ir.printer import print_function
from locfaults.ir.sites import Reason
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.contracts import is_checked
from locfaults.java.semantic.members import all_methods
from locfaults.java.semantic.program import Program
from locfaults.report.messages import TEMPLATES
from locfaults.workspace.disk import DiskFiles

SNAPSHOTS = sorted((Path(__file__).parent / "snapshots").glob("*.java"))


def tasks_of(path):
    units = Units(DiskFiles(), UnitCache())
    program = Program(units)
    linker, classes = Linker(program, "check"), program.all_classes(units.unit(str(path)))
    return [linker.link(method).task for owner in classes for method in all_methods(owner) if is_checked(method)]


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_the_core_is_as_recorded(path):
    """The library is left out, since the JVM is its judge."""
    functions = [each for task in tasks_of(path) for each in task.functions.items()]
    texts = (print_function(str(routine), function) for routine, function in functions if not routine.is_library)
    printed, recorded = "\n\n".join(dict.fromkeys(texts)) + "\n", path.with_suffix(".core")
    if os.environ.get("UPDATE_SNAPSHOTS"):
        recorded.write_text(printed, encoding="utf-8")
    assert printed == recorded.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_a_task_has_each_function_that_it_calls(path):
    for task in tasks_of(path):
        called = {callee for function in task.functions.values() for callee in function.callees}
        assert called | {task.entry} == task.functions.keys()


def test_each_reason_for_a_failure_has_a_message():
    assert TEMPLATES.keys() == {each for each in Reason if each.kind}
