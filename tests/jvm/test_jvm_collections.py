"""The JVM, the interpreter and the circuits agree on generated programs that use collections."""

from collections import Counter

import pytest
from jvm_collections import ALL_STEPS, KINDS, generate
from jvm_comparison import disagreements
from jvm_models import COLLECTION_METHODS

from locfaults.java.lower.routines import Body

LONG_PROGRAMS = [generate(seed, ALL_STEPS) for seed in range(KINDS)]


@pytest.fixture
def complaints(javac_and_java):
    def of(programs, **options):
        return [f"{each.name}: {text}" for each, text in disagreements(programs, Counter(), **options)]

    return of


def test_the_interpreter_agrees_on_every_step(complaints, link):
    assert complaints(LONG_PROGRAMS, solves=False, link=link) == []


def test_the_circuits_agree_on_short_programs(complaints):
    assert complaints([generate(seed, 3) for seed in range(2 * KINDS)]) == []


def test_the_programs_reach_every_modelled_method(link):
    tasks = [link(each.name, each.text).task for each in LONG_PROGRAMS]
    reached = {each.subject for task in tasks for each in task.functions if isinstance(each, Body)}
    reached |= {each for task in tasks for each in task.uses.sources}
    assert [each for each in COLLECTION_METHODS if each not in reached] == []
