"""The models of streams, `Optional`, comparators and composed functions do what the JDK does, in the same order."""

from collections import Counter

import pytest
from jvm_comparison import disagreements
from jvm_models import PIPELINE_FILES, class_of
from jvm_pipelines import STEPS, generate

from locfaults.java import jdk
from locfaults.java.semantic.symbols import MethodSymbol

SOLVED_EVERY = 8
"""The circuits run the same models, and take longer. `bench/jvm_judge.py` gives them every program."""


@pytest.fixture(scope="module")
def programs():
    return [generate(seed) for seed in range(len(STEPS))]


@pytest.mark.parametrize(("every", "solves"), [(1, False), (SOLVED_EVERY, True)], ids=["interpreter", "circuits"])
def test_our_machines_agree_with_the_jvm(javac_and_java, programs, link, every, solves):
    counts = Counter()
    found = disagreements(programs[::every], counts, solves=solves, link=link)
    assert [f"seed {program.seed}: {complaint}" for program, complaint in found] == []
    assert counts["results"] > counts["exceptions"] > 0


def test_the_programs_reach_every_modelled_method(programs, link):
    sources = (each for program in programs for each in link(program.name, program.text).task.uses.sources)
    called = {each.declaration for each in sources if isinstance(each, MethodSymbol)}
    modelled = [
        each for file in PIPELINE_FILES for each in _methods(file) if each.declaration.body and not each.implicit
    ]
    assert modelled
    assert [each for each in modelled if each.declaration not in called] == []


def _methods(file):
    owner = class_of(file)
    return [each for name in {*owner.method_names, jdk.CONSTRUCTOR} for each in owner.declared_methods(name)]
