"""Model checking offers every way in which inputs can share objects, and no input that cannot exist."""

import pytest
from search_support import check

KEY = 0x5A5A5A ^ 0x123456
RARE = "//@ requires (key ^ 0x5a5a5a) == 0x123456;"
"""No test meets this, so only model checking finds the failure."""
TYPES = """
    static class Cell { int value; }
    static class Holder { Cell cell; }
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }
    sealed interface Tree permits Leaf, Fork {}
    record Leaf(int value) implements Tree {}
    record Fork(Tree left, Tree right) implements Tree {}
"""
POSSIBLE = {
    "two parameters": ("Cell a, Cell b", "a == b"),
    "cells of two arrays": ("Cell[] a, Cell[] b", "a != b && a.length > 0 && b.length > 0 && a[0] == b[0]"),
    "cells far apart": ("Cell[] a", "a.length > 500 && a[77] == a[500]"),
    "cells at unknown indexes": ("Cell[] a, int i, int j", "0 <= i && i < j && j < a.length && a[i] == a[j]"),
    "fields below cells": ("Holder[] a", "a.length == 2 && a[0] != a[1] && a[0].cell == a[1].cell"),
    "a parameter and a cell": ("Cell[] a, Cell b", "a.length == 3 && a[2] == b && a[0] != b"),
    "an object and a later field": ("Object any, Holder holder", "any == holder.cell"),
    "an object and a constant": ("Object any, Suit suit", "any == suit && suit == Suit.HEARTS"),
    "a shared subtree": ("Fork fork", "fork.left() instanceof Fork && fork.left() == fork.right()"),
}


def method(parameters, condition):
    return f"""{TYPES} {RARE}
        //@ ensures !\\result;
        static boolean f(int key, {parameters}) {{ return {condition}; }}"""


@pytest.mark.parametrize(("parameters", "condition"), POSSIBLE.values(), ids=POSSIBLE)
def test_inputs_may_share_an_object(parameters, condition):
    [failure] = check(method(parameters, condition)).failures
    assert (failure.kind, failure.inputs["key"]) == ("postcondition", KEY)


@pytest.mark.parametrize(
    ("parameters", "condition"),
    [
        ("Cell[] a, int i, int j", "0 <= i && i == j && j < a.length && a[i] != a[j]"),
        ("Cell a, Cell b", "a == b && a.value != b.value"),
    ],
)
def test_one_place_holds_one_value(parameters, condition):
    assert check(method(parameters, condition)).verdict == "holds"


def test_records_form_no_cycle():
    result = check(method("Fork fork", "fork.left() instanceof Fork inner && inner.right() == fork"))
    assert result.verdict in ("holds", "holds-within-bounds")
    assert "run-length" not in [each.kind for each in result.bounds]


def test_a_free_reference_may_share_a_given_object():
    [failure] = check(method("Cell a, Cell b", "a == b && a.value == 7"), inputs={"b": {"value": 7}}).failures
    assert failure.inputs["key"] == KEY


def test_a_given_object_keeps_its_values():
    assert check(method("Cell a, Cell b", "b.value != 7"), inputs={"b": {"value": 7}}).verdict == "holds"


@pytest.mark.parametrize(("row", "verdict"), [("from", "holds"), ("to", "holds"), ("from - 1", "violated")])
def test_a_frame_covers_the_rows_in_its_range_and_no_others(row, verdict):
    result = check(f"""{RARE}
        //@ requires 0 < from && from <= to && to < m.length && m[{row}].length > 0;
        //@ assignable m[from .. to][*];
        static void f(int key, int[][] m, int from, int to) {{ m[{row}][0] = 1; }}""")
    assert result.verdict == verdict
