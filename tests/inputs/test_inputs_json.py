"""What is printed as JSON can be passed back, and a wrong input gets one message."""

import json

import pytest
from schemas import (
    ANYTHING,
    CELL,
    COLOR,
    DOMAINS,
    FILE,
    HIDING,
    INTEGER,
    LINK,
    NUMBERS,
    PLAIN,
    RING,
    STRING,
    array,
    domain,
    ref,
    samples,
)

from locfaults.inputs.completion import complete
from locfaults.inputs.printing import inputs_json, inputs_text
from locfaults.inputs.reading import BadInput, accepts, read_pins
from locfaults.inputs.schema import Number
from locfaults.ir.sorts import CHAR, DOUBLE, FLOAT


@pytest.mark.parametrize("name", DOMAINS)
def test_a_printed_input_is_read_back_as_the_same_input(name):
    domain = DOMAINS[name]
    for sample in samples(domain, 200):
        printed = json.loads(json.dumps(inputs_json(domain, sample), allow_nan=False))
        assert complete(domain, read_pins(domain, printed)) == sample, printed


@pytest.mark.parametrize(
    ("slot", "given", "text"),
    [
        (ref(INTEGER), 5, "5"),
        (ANYTHING, {"@class": "Integer", "value": 5}, "5"),
        (ANYTHING, "a`\n", '"a\\u0060\\n"'),
        (ANYTHING, {}, "Object{}"),
        (ANYTHING, {"@class": "Color", "name": "RED"}, "RED"),
        (ANYTHING, {"@class": "int[]", "cells": [1]}, "[1]"),
        (ref(PLAIN, NUMBERS), [0] * 9, "[0 (9 times)]"),
        (ref(COLOR), "BLUE", "BLUE"),
        (ref(array(Number(CHAR))), ["'", "\ud83d"], "['\\'', '\\ud83d']"),
        (ref(array(Number(FLOAT))), [0.1, -2.5], "[0.1, -2.5]"),
        (ref(array(Number(DOUBLE))), ["NaN", "-Infinity", -0.0], "[NaN, -Infinity, -0.0]"),
        (ref(array(Number(DOUBLE))), [9999999.0, 1e7, 0.001, -1.25e-4], "[9999999.0, 1.0E7, 0.001, -1.25E-4]"),
        (ref(FILE, nullable=True), {}, "File{}"),
        (ref(CELL, HIDING), {"@class": "Hiding", "Cell.count": 1, "count": 2}, "Hiding{Cell.count = 1, count = 2}"),
        (ref(RING), {"next": {"@same": "a"}}, "Ring{next = the same object as a}"),
    ],
)
def test_each_form(slot, given, text):
    one = domain(a=slot)
    pins = read_pins(one, {"a": given})
    assert (inputs_json(one, pins), inputs_text(one, pins)) == ({"a": given}, f"a = {text}")


def test_short_forms_are_read():
    several = domain(this=ref(LINK), a=ANYTHING, letters=ref(array(Number(CHAR))))
    given = {"this.next.key": 3, "a": 7, "letters": "hi"}
    assert accepts(several, given) and not accepts(several, {"b.key": 1})
    assert inputs_text(several, read_pins(several, given)) == (
        "this.key = 0, this.next = Link{key = 3, next = null}, a = 7, letters = ['h', 'i']"
    )


def test_an_object_may_be_given_any_class_of_the_task():
    several = domain(a=ref(PLAIN), b=ref(PLAIN), cell=ref(CELL), text=ref(STRING))
    given = {"a": {"@class": "Cell", "count": 2}, "b": "hi"}
    assert inputs_json(several, read_pins(several, given)).items() >= given.items()


def test_an_alias_may_name_a_later_input_another_alias_or_one_that_is_not_given():
    arrays = domain(a=ref(NUMBERS), b=ref(NUMBERS), c=ref(NUMBERS))
    pinned = arrays.pinned(read_pins(arrays, {"a": {"@same": "b"}, "b": {"@same": "c"}}))
    found = samples(pinned, 30)
    assert all(len(each.nodes) == 1 for each in found) and len(set(found)) > 5


def test_what_is_not_modelled_is_not_shown():
    assert inputs_json(DOMAINS["unmodelled"], samples(DOMAINS["unmodelled"], 1)[0]) == {
        "x": 0.0,
        "xs": [],
        "spare": None,
    }


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("scalars", {"n": True}, "`n` must be a whole number from -2147483648 to 2147483647, not true"),
        ("scalars", {"letter": "\U0001f600"}, "`letter` must be one character"),
        ("scalars", {"color": ["RED"]}, "`color` must be one of RED, GREEN, BLUE"),
        ("scalars", {"m": 1}, "there is no input `m`; there are: n, flag, letter, color"),
        ("arrays", {"rows": [[1], 2]}, "`rows[1]` must be a list"),
        ("arrays", {"a": {"@same": "a"}}, "which is no object of the input"),
        ("arrays", {"a": {"@same": "rows[0]"}, "rows": [None]}, "which is no object of the input"),
        ("objects", {"text": 5}, "`text` must be a string, not 5"),
        ("objects", {"text": {}}, "`text` must be a string"),
        ("objects", {"box": "5"}, "`box` must be a whole number"),
        ("objects", {"cells": [None]}, "`cells[0]` cannot be null"),
        ("objects", {"cells": [{"@class": "Link"}]}, 'the "@class" of `cells[0]` must be one of: Cell, Hiding'),
        ("objects", {"this": {"@same": "cells[0]"}, "cells": [{"@class": "Hiding"}]}, "can be the same only as"),
        ("records", {"a": {"@class": "Sum", "left": {"@same": "a"}}}, "`a` is a record, which cannot be a part"),
        ("unmodelled", {"file": "a.txt"}, "`file` is of the type `File`, which is not supported"),
        ("unmodelled", {"xs": ["one"]}, '`xs[0]` must be a number, "NaN"'),
    ],
)
def test_a_wrong_input_is_named(name, given, message):
    with pytest.raises(BadInput) as error:
        read_pins(DOMAINS[name], given)
    assert message in str(error.value)
