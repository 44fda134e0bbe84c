import oracles
import pytest

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.sets import SetEncoding


@pytest.mark.parametrize(
    ("n", "m", "count", "index", "asked"),
    [
        (3, 3, 2, 1, {}),
        (4, 2, 2, 2, {}),
        (2, 4, 3, 1, {}),
        (4, 4, 2, 1, {"rounds": True}),
        (4, 4, 2, 2, {"rounds": True}),
        (4, 3, 2, 2, {"balanced": True}),
    ],
)
def test_sets_up_to_renumbering_the_channels(solutions, n, m, count, index, asked):
    def is_in_order(rows):
        return list(dict.fromkeys(hop for row in rows for hop in row)) == list(range(m))

    every = filter(is_in_order, oracles.sets(n, range(m), count, **asked))
    truth = [list(map(list, rows)) for rows in every if oracles.set_index(rows) <= index]
    encoding = SetEncoding(Request.of(n, m, asked, count), index)
    assert solutions(encoding, count * n * m) == truth


@pytest.mark.parametrize(
    ("against", "asked"),
    [
        ((), {"min_gap": 1, "pins": {0: 1}}),
        (((0, 0, 1, -1),), {"pins": {0: 0, 1: 2}}),
        (((0, 1, 2, 1),), {"min_gap": 1}),
    ],
)
def test_sets_whose_channels_differ(solutions, against, asked):
    every = oracles.sets(4, range(3), 2, **asked)
    truth = [list(map(list, rows)) for rows in every if oracles.set_index(rows, against) <= 2]
    constraints = Request.of(4, 3, asked, 2, against)
    assert truth
    assert solutions(SetEncoding(constraints, 2), 2 * 4 * 3) == truth
