"""A shrunk input still fails, and is as simple as that allows."""

import pytest
from schemas import (
    ANYTHING,
    CELL,
    COLOR,
    DOMAINS,
    LINK,
    NUMBER,
    NUMBERS,
    OBJECT,
    STRING,
    array,
    assert_inside_schema,
    domain,
    member,
    named,
    ref,
    samples,
)

from locfaults.inputs.printing import inputs_json
from locfaults.inputs.reading import read_pins
from locfaults.inputs.shrinking import shrink, without_cells
from locfaults.inputs.values import reachable


def shrunk(domain, start, fails):
    return inputs_json(domain, shrink(domain, read_pins(domain, start), lambda each: fails(**named(each))))


@pytest.mark.parametrize("name", DOMAINS)
def test_shrinking_keeps_the_predicate_and_the_schema(name):
    domain = DOMAINS[name]
    for sample in samples(domain, 60)[20::4]:
        size, total, tried = len(sample.nodes) // 2, sum(map(abs, sample.numbers())) // 2, []

        def fails(given, size=size, total=total, tried=tried):
            tried.append((given, inputs_json(domain, given)))
            return len(given.nodes) >= size and sum(map(abs, given.numbers())) >= total

        assert fails(shrink(domain, sample, fails).copy())
        for given, shown in tried:
            assert_inside_schema(domain, given)
            assert inputs_json(domain, given.copy()) == shown


def test_a_number_shrinks_to_the_edge_of_the_failure():
    assert shrunk(domain(n=NUMBER), {"n": 987654}, lambda n: n >= 1000) == {"n": 1000}


def test_equal_numbers_shrink_together():
    start = {"a": [4, 900, 6], "key": 900}
    found = shrunk(domain(a=ref(NUMBERS), key=NUMBER), start, lambda a, key: key > 50 and key in a.cells)
    assert found == {"a": [51], "key": 51}


def test_strings_that_are_equal_and_not_the_same_shrink_together():
    def fails(a, b):
        return a is not b and member(a, "value").cells == member(b, "value").cells != []

    assert shrunk(domain(a=ref(STRING), b=ref(STRING)), {"a": "xyz", "b": "xyz"}, fails) == {"a": "a", "b": "a"}


def test_an_alias_stays_only_if_the_failure_needs_it():
    cells, start = domain(a=ref(array(ref(CELL)))), {"a": [{"count": 1}, {"count": 9}, {"@same": "a[1]"}]}
    assert shrunk(cells, start, lambda a: len(set(a.cells)) < len(a.cells)) == {"a": [{"count": 0}, {"@same": "a[0]"}]}
    found = shrunk(cells, start, lambda a: sum(member(each, "count") > 4 for each in a.cells) > 1)
    assert found == {"a": [{"count": 5}, {"count": 5}]}


def test_a_list_loses_the_nodes_before_and_after_the_one_that_matters():
    start = {"a": {"key": 1, "next": {"key": 2, "next": {"key": 77, "next": {"key": 4, "next": None}}}}}
    found = shrunk(domain(a=ref(LINK)), start, lambda a: any(member(each, "key") == 77 for each in reachable([a])))
    assert found == {"a": {"key": 77, "next": None}}


def test_a_generic_value_takes_the_simplest_shape_that_fails():
    assert shrunk(domain(a=ANYTHING), {"a": [3]}, lambda a: a.sort is not OBJECT) == {
        "a": {"@class": "Integer", "value": 0}
    }
    assert shrunk(domain(c=ref(COLOR)), {"c": "BLUE"}, lambda c: c.ordinal > 0) == {"c": "GREEN"}


def test_pins_do_not_shrink():
    free = domain(this=ref(LINK), a=ref(NUMBERS), b=ref(NUMBERS))
    pinned = free.pinned(read_pins(free, {"this.key": 8, "a": [8, 8]}))
    start = {"this": {"key": 8, "next": {"key": 8}}, "a": [8, 8], "b": [8, 8]}
    assert shrunk(pinned, start, lambda **_: True) == {"this": {"key": 8, "next": None}, "a": [8, 8], "b": []}
    emptied = inputs_json(pinned, without_cells(pinned, read_pins(free, start)))
    assert (emptied["a"], emptied["b"]) == ([8, 8], [])
