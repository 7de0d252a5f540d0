"""Sparse cells behave as a list does."""

from random import Random

from locfaults.inputs.sparse import Segment, SparseCells, listed, resized, spread


def segments(draw, most):
    return [Segment(draw.randint(1, 5), draw.randint(0, 3), draw.choice((0, 0, 1, -2))) for _ in range(most)]


def test_reads_and_writes_agree_with_a_list():
    draw = Random(0)
    for _ in range(150):
        given = segments(draw, 6)
        sparse, plain = SparseCells(given), listed(given)
        for _ in range(12):
            written = segments(draw, draw.randint(1, 2))
            if (room := len(plain) - len(listed(written))) >= 0:
                start = draw.randint(0, room)
                sparse.write(start, written)
                plain[start : start + len(listed(written))] = listed(written)
            start, end = sorted(draw.randint(0, len(plain)) for _ in range(2))
            assert listed(sparse.read(start, end)) == plain[start:end]
            assert [sparse.at(each) for each in range(sparse.length)] == plain


def test_filling_cell_by_cell_leaves_few_segments():
    cells = SparseCells([Segment(10**9, 0)])
    for index in range(100):
        cells.write(index, [Segment(1, 7)])
    assert cells.segments == [Segment(100, 7), Segment(10**9 - 100, 0)]


def test_resizing_keeps_the_order_and_the_range():
    assert listed(resized([Segment(1, 1), Segment(2, 5, 1)], 9)) == [1, 1, 1, 5, 6, 6, 6, 6, 6]
    assert listed(resized([Segment(4, 1), Segment(8, 5, 1)], 3)) == [1, 5, 6]


def test_known_cells_are_spread_over_the_gaps():
    assert listed(spread({4: 9, 2: 7, 6: 0}, 6)) == [7, 7, 7, 7, 9, 9]
