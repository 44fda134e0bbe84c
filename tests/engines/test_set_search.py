"""The search for sets under a gap, and from constructions."""

import numpy as np
import oracles
import pytest

from pcdp_sat import find_set
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.engine import quick_table
from pcdp_sat.engines.set_search.groups import groups_for


def test_first_tables_in_rounds_under_a_wide_gap_are_well_mixed():
    """With swaps alone, every row would be low in its even slots and high in its odd ones."""
    asked = {"rounds": True, "min_gap": 13}
    rows = np.array([quick_table(Request.of(240, 30, asked), seed) for seed in range(8)])
    assert all(oracles.meets(row, range(30), **asked) for row in rows.tolist())
    assert 0.35 < np.mean(rows[:, ::2] < 15) < 0.65


@pytest.mark.parametrize(
    ("n", "m", "gap"), [(79, 79, 37), (79, 79, 39), (204, 51, 25), (200, 50, 24)]
)
def test_rounds_get_a_table_up_to_the_widest_gap(n, m, gap):
    asked = {"rounds": True, "min_gap": gap}
    assert oracles.meets(quick_table(Request.of(n, m, asked), 0).tolist(), range(m), **asked)


def test_the_search_reverses_runs_under_a_wide_gap():
    """Swaps alone stop at 15."""
    asked = {"rounds": True, "min_gap": 25}
    answer = find_set(106, 53, 16, index=12, method="search", time_limit=60, **asked)
    assert all(oracles.meets(row, range(53), **asked) for row in answer.hops)
    assert oracles.set_index(answer.hops) == answer.index <= 12


@pytest.mark.parametrize(
    ("channels", "asked"),
    [
        (range(24), {"min_gap": 3}),
        (range(24), {"min_gap": 10, "rounds": True}),
        (range(25), {"min_gap": 2, "pins": {0: 7}, "balanced": True}),
        ([*range(12), *range(20, 44, 2)], {"min_gap": 4}),
    ],
)
def test_a_symmetry_keeps_the_gap(channels, asked):
    request = Request.of(72, None, {"channels": channels, **asked}, 4)
    assert groups_for(request, typical=5)
    answer = find_set(
        72, None, 4, channels=channels, index=7, method="search", time_limit=60, **asked
    )
    assert all(oracles.meets(row, channels, least=0, **asked) for row in answer.hops)
    assert oracles.set_index(answer.hops) == answer.index


def test_a_search_starts_from_a_construction_on_more_channels():
    first, second = (find_set(1000, 79, 16, index=16, time_limit=60, workers=w) for w in (1, 2))
    assert first.design == second.design
    (searched,) = first.derivation.ingredients  # its channels are renamed
    assert (first.index, searched.seed) == (16, 0)
    assert "dropping symbols" in searched.ingredients[0].rule


def test_the_search_alone_starts_from_none():
    answer = find_set(196, 20, 16, index=18, method="search", time_limit=60)
    assert not answer.derivation.ingredients


def test_neighbours_may_swap_under_a_gap():
    asked = {"channels": [0, 1, 2, 4, 6, 7, 8], "min_gap": 3, "rounds": True}
    assert find_set(21, None, 4, index=5, method="search", time_limit=60, **asked).index == 5


@pytest.mark.parametrize("seed", range(12))
def test_a_small_set_is_never_trapped(seed):
    asked = {"min_gap": 2, "balanced": True, "method": "search", "time_limit": 60}
    assert find_set(11, 6, 2, index=2, seed=seed, **asked).index == 2
