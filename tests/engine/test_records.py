import gc
import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError, field, fields, replace

import pytest

from locfaults.records import record
from locfaults.report.results import Location, Problem


def test_a_subclass_that_is_made_first_has_the_fields_of_its_base():
    @record(eq=False)
    class Base:
        start: int
        notes: list = field(default_factory=list, kw_only=True)

    @record(eq=False)
    class Leaf(Base):
        kind: str = "leaf"

    one, other = Leaf(1), Leaf(1, kind="leaf")
    assert [each.name for each in fields(one)] == ["start", "notes", "kind"]
    assert one != other
    assert one.notes == []
    assert one.notes is not other.notes
    assert vars(Base(2)) == {"start": 2, "notes": []}


def test_a_collection_of_garbage_while_the_methods_are_set_does_no_harm():
    class Collecting(type):
        def __setattr__(cls, name, value):
            if name == "__match_args__":
                gc.collect()
            super().__setattr__(name, value)

    @record(eq=False)
    class Leaf(metaclass=Collecting):
        start: int

    assert Leaf(1).start == 1


def test_a_frozen_record_is_a_value():
    @record(frozen=True)
    class Pair:
        left: int
        right: int = 0

    assert len({Pair(1), replace(Pair(2), left=1)}) == 1
    with pytest.raises(FrozenInstanceError):
        Pair(1).left = 2


def test_a_record_is_whole_in_a_process_that_has_only_unpickled_it():
    problem = Problem(Location("A.java", 1, 1, 1, 2), "error", "syntax", "text")
    script = "import pickle, sys; print(len(set(pickle.load(sys.stdin.buffer))))"
    sent = pickle.dumps([problem, replace(problem)])
    assert subprocess.run([sys.executable, "-c", script], input=sent, capture_output=True).stdout.strip() == b"1"
