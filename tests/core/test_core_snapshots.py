"""Each Java file under snapshots/ and passes/ has its core beside it. `UPDATE_SNAPSHOTS=1` writes those anew."""

import os
from pathlib import Path

import pytest
from core_support import checked_methods

from locfaults.ir.expand import expand
from locfaults.ir.induction import cut
from locfaults.ir.printer import print_function
from locfaults.ir.sites import Reason
from locfaults.report.messages import TEMPLATES

SNAPSHOTS = sorted((Path(__file__).parent / "snapshots").glob("*.java"))
PASSES = {
    "kept": lambda task: task.functions,
    "expanded": lambda task: {routine: expand(each) for routine, each in task.functions.items()},
    "cut": lambda task: cut(task).functions,
}


def tasks_of(path):
    linker, methods = checked_methods(path)
    return [linker.link(each).task for each in methods]


def assert_recorded(functions, recorded):
    """The library is left out, since the JVM is its judge."""
    texts = (print_function(str(routine), function) for routine, function in functions if not routine.is_library)
    printed = "\n\n".join(dict.fromkeys(texts)) + "\n"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        recorded.write_text(printed, encoding="utf-8")
    assert printed == recorded.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_the_core_is_as_recorded(path):
    assert_recorded([each for task in tasks_of(path) for each in task.functions.items()], path.with_suffix(".core"))


@pytest.mark.parametrize("name", PASSES)
def test_the_passes_of_a_proof_give_what_is_recorded(name):
    path = Path(__file__).parent / "passes" / "Passes.java"
    linker, methods = checked_methods(path)
    functions = [each for method in methods for each in PASSES[name](linker.link_for_proof(method).task).items()]
    assert_recorded([each for each in functions if len(each[1].blocks) > 1], path.with_suffix(f".{name}.core"))


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_a_task_has_each_function_that_it_calls(path):
    for task in tasks_of(path):
        called = {callee for function in task.functions.values() for callee in function.callees}
        assert called | {task.entry} == task.functions.keys()


def test_each_reason_for_a_failure_has_a_message():
    assert TEMPLATES.keys() == {each for each in Reason if each.kind}
