"""A lens has room for few inputs, and still names each."""

import pytest

from locfaults.lsp.wording import short_inputs


@pytest.mark.parametrize(
    ("inputs", "short"),
    [
        ("a = [1, 2], i = 3", "a = [1, 2], i = 3"),
        ("a = [[1, 2], [3, 4]], b = [5, 6], i = 3", "a = […], b = [5, 6], i = 3"),
        ("a = [1, 2, 3, 4], b = P{x = 5, y = 6}, i = 3", "a = […], b = P{…}, i = 3"),
        ("""c = '[', s = "a \\" and a ] in it", i = 3""", """c = '[', s = "…", i = 3"""),
        ("first = 1000000, second = 2000000", "first = 1000000, second = 2…"),
    ],
)
def test_the_longest_values_give_way(inputs, short):
    assert short_inputs(inputs, 28) == short
