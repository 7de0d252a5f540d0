"""Samples lie inside their schema, and cover what a fault may need: aliases, equal copies and every shape."""

from itertools import islice

import pytest
from schemas import (
    ANYTHING,
    CELL,
    COLOR,
    DOMAINS,
    INTEGER,
    LINK,
    NUMBER,
    NUMBERS,
    OBJECT,
    PLAIN,
    RING,
    STRING,
    Class,
    array,
    assert_inside_schema,
    domain,
    member,
    named,
    ref,
    samples,
    shape,
    with_fields,
)

from locfaults.inputs.completion import complete
from locfaults.inputs.places import Places
from locfaults.inputs.printing import inputs_json
from locfaults.inputs.reading import read_pins
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.schema import EnumShape, Number, ObjectShape
from locfaults.inputs.values import LENGTH, OPEN, Array, Input, Instance
from locfaults.ir.bounds import MAX_LINKS
from locfaults.ir.sorts import BOOLEAN


@pytest.mark.parametrize("name", DOMAINS)
def test_samples_and_their_neighbors_lie_inside_the_schema(name):
    sampler = Sampler(DOMAINS[name])
    for sample in islice(sampler.samples(), 150):
        before = sample.copy()
        near = [sampler.neighbor(sample), *islice(sampler.adjacent(sample), 2), next(sampler.around(sample))]
        for each in (sample, *near):
            assert_inside_schema(DOMAINS[name], each)
        assert sample.copy() == before


@pytest.mark.parametrize("name", DOMAINS)
def test_a_seed_decides_the_samples(name):
    assert samples(DOMAINS[name], 40) == samples(DOMAINS[name], 40) != samples(DOMAINS[name], 40, seed=1)


def test_any_two_cells_may_alias_and_a_cell_may_be_a_parameter():
    pairs, is_parameter = set(), False
    for sample in map(named, samples(domain(cells=ref(array(ref(CELL))), one=ref(CELL)))):
        cells = sample["cells"].cells
        pairs |= {(i, j) for j in range(len(cells)) for i in range(j) if cells[i] is cells[j]}
        is_parameter |= sample["one"] in cells
    assert pairs >= {(0, 1), (0, 2), (1, 2)}
    assert is_parameter


def test_the_first_tests_have_objects_that_are_the_same_and_others_that_are_only_equal():
    slot = ref(PLAIN, INTEGER)
    pairs = [tuple(each.roots.values()) for each in samples(domain(a=slot, b=slot), 48)]
    assert sum(a is b for a, b in pairs) >= 3
    assert sum(a is not b and a.shape is b.shape is INTEGER and a.fields == b.fields for a, b in pairs) >= 2


def test_a_generic_slot_gets_every_shape_and_what_it_can_only_share():
    sorts = {named(each)["a"].sort for each in samples(DOMAINS["generic"])}
    assert sorts == {each.sort for each in ANYTHING.shapes + ANYTHING.aliases}


def test_a_list_has_every_length_up_to_the_bound():
    assert {len(each.nodes) for each in samples(domain(a=ref(LINK, nullable=True)))} == set(range(MAX_LINKS + 1))


def test_arrays_that_may_hold_themselves_do_not_nest_without_end():
    nested = ref(PLAIN)
    nested.shapes += [array(nested)]
    one = domain(a=nested)
    depths = [max(len(place.path) - 1 for place in Places(one, each)) for each in samples(one)]
    assert MAX_LINKS <= max(depths) <= 2 * MAX_LINKS  # An equal copy may lie inside its original.


def test_samples_keep_the_pins_and_the_ranges():
    free = domain(this=ref(LINK), a=ref(NUMBERS), n=NUMBER)
    pinned = free.pinned(read_pins(free, {"this.next.key": 7}))
    _, a, n = pinned.roots
    pinned.ranges = {(n,): (5, 900), (a, LENGTH): (2, 4), (a, 1): (-9, -9)}
    sampler = Sampler(pinned)
    found = list(islice(sampler.samples(), 100))[1:]
    for each in [*found, *map(sampler.neighbor, found)]:
        shown = inputs_json(pinned, each)
        assert member(member(named(each)["this"], "next"), "key") == 7
        assert 5 <= shown["n"] <= 900 and 2 <= len(shown["a"]) <= 4 and shown["a"][1] == -9
    assert len({member(named(each)["this"], "key") for each in found}) > 5


def test_all_inputs_are_listed_only_where_they_are_all():
    flagged = with_fields(shape("Flagged"), flag=Number(BOOLEAN))
    every = Sampler(domain(this=ref(flagged), color=ref(COLOR, nullable=True))).all_inputs(8)
    assert len(every) == len(set(every)) == 8
    assert Sampler(domain(this=ref(flagged), color=ref(COLOR, nullable=True))).all_inputs(7) is None
    for other in (ref(flagged), ref(PLAIN, aliases=[flagged]), ref(PLAIN, nullable=True), ref(RING), ref(STRING)):
        assert Sampler(domain(this=ref(flagged), other=other)).all_inputs(10_000) is None


def test_a_range_of_ordinals_leaves_constants_and_null_out():
    colors = domain(color=ref(COLOR, nullable=True))
    colors.ranges = {tuple(colors.roots): (1, 2)}
    for found in (samples(colors, 30), Sampler(colors).all_inputs(9)):
        assert {inputs_json(colors, each)["color"] for each in found} == {"GREEN", "BLUE"}


def test_a_domain_without_values_has_no_samples():
    endless = shape("Endless", is_linked=True, is_record=True)
    with_fields(endless, rest=ref(endless))
    empty = EnumShape(Class("Empty", OBJECT, is_enum=True))
    assert samples(domain(a=ref(endless))) == samples(domain(a=ref(empty))) == []
    assert {len(named(each)["a"].cells) for each in samples(domain(a=ref(array(ref(empty)))), 30)} == {0}


def test_what_is_open_comes_from_the_pins_or_is_simplest():
    free = domain(cells=ref(array(ref(CELL))), one=ref(CELL), n=NUMBER, rest=ref(LINK, nullable=True))
    pinned = free.pinned(read_pins(free, {"cells": [{"count": 3}, {}], "one": {"@same": "cells[0]"}}))
    cells, _, n, _ = pinned.roots
    found = Input({cells: Array(pinned.roots[cells].shapes[0], [Instance(CELL), OPEN]), n: 4})
    assert inputs_json(pinned, complete(pinned, found)) == {
        "cells": [{"count": 3}, {"count": 0}],
        "one": {"@same": "cells[0]"},
        "n": 4,
        "rest": None,
    }


def test_an_input_gains_the_fields_that_an_edit_reads():
    wide = with_fields(shape("Wide"), used=NUMBER, unused=ref(STRING))
    narrow = ObjectShape(wide.sort, wide.slot_of, dict(list(wide.fields.items())[:1]))
    original, edited = domain(a=ref(narrow)), domain(a=ref(wide))
    edited.schema.parameters = dict.fromkeys(original.roots, ref(wide))
    given = read_pins(original, {"a.used": 5})
    assert inputs_json(original, given) == {"a": {"used": 5}}
    assert inputs_json(edited, given) == {"a": {"used": 5, "unused": ""}}
