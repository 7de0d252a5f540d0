"""The `inputs` that a released version has printed can be passed back, and fail as they did."""

import json

import pytest
from fixture_marks import FIXTURES

PRINTED = [
    ("java/Boxes.java", "careless", "null-dereference", '{"flag": null}'),
    ("java/Grids.java", "marks", "index-out-of-bounds", '{"board": [[]]}'),
    ("java/LinkedStack.java", "topLength", "postcondition", '{"words": {"top": {"item": ""}}}'),
    (
        "java/Ordering.java",
        "min",
        "postcondition",
        '{"a": {"@class": "Integer", "value": 0}, "b": {"@class": "Integer", "value": 1}}',
    ),
    ("java/Texts.java", "agrees", "postcondition", '{"answer": "yes"}'),
    ("jml/Frames.java", "staticField", "frame", '{"key": 4746764, "Frames.total": 0}'),
    ("jml/Inheritance.java", "anySubclass", "postcondition", '{"base": {"@class": "Inheritance.Breaks", "level": 0}}'),
    ("jml/Invariants.java", "Inner.breaksOuter", "invariant", '{"this": {"Invariants.this": {"low": 0, "high": 0}}}'),
    ("jml/Nullness.java", "following", "nullness", '{"this": {"next": null}}'),
    (
        "jml/Sharing.java",
        "behindObject",
        "postcondition",
        '{"any": {"@class": "Sharing.Node"}, "node": {"@same": "any"}}',
    ),
    ("jml/Sharing.java", "rowsMayBeOne", "postcondition", '{"m": [[0], {"@same": "m[0]"}]}'),
    ("jml/StandIns.java", "firstOfAny", "index-out-of-bounds", '{"bag": {}, "StandIns.Bag.items()": []}'),
    ("language/Aliasing.java", "fill", "postcondition", '{"a": [0], "b": {"@same": "a"}}'),
    ("language/Modern.java", "next", "postcondition", '{"light": "AMBER"}'),
]
SHORTER = {"min": {"a": 0, "b": 1}}
"""The same values, where they are printed in a shorter form."""


@pytest.mark.parametrize(("path", "method", "kind", "inputs"), PRINTED, ids=[each[1] for each in PRINTED])
def test_they_fail_again(project, path, method, kind, inputs):
    project.write("A.java", (FIXTURES / path).read_text(encoding="utf-8"))
    failure = project.failure(method=method, inputs=json.loads(inputs), fixes=False)
    assert (failure.kind, failure.inputs) == (kind, SHORTER.get(method) or json.loads(inputs))
