import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcdp_sat import verify
from pcdp_sat.verifier import sets

random_sets = st.tuples(st.integers(1, 12), st.integers(1, 5)).flatmap(
    lambda size: st.lists(
        st.lists(st.integers(0, size[1]), min_size=size[0], max_size=size[0]),
        min_size=1,
        max_size=5,
    )
)


@pytest.mark.parametrize("method", [sets._by_listing, sets._by_transforms, sets._pair_by_pair])
@given(rows=random_sets, fixed=st.integers(0, 2))
def test_each_method_measures_every_pair(method, rows, fixed):
    count = max(len(rows) - fixed, 1)
    worst = method(np.array(rows), count)
    for i, j in zip(*np.triu_indices(count, 0, len(rows)), strict=True):
        shifts = range(int(i == j), len(rows[0]))
        hits = (len(oracles.hits(rows[i], rows[j], shift)) for shift in shifts)
        assert worst[i, j] == max(hits, default=0)


@given(rows=random_sets)
def test_the_worst_pair_and_shift_are_named(rows):
    every = np.array(rows)
    first, second, shift, hits = sets.worst_collision(every, sets.worst_by_pair(every, every[:0]))
    assert hits == oracles.set_index(rows)
    assert not hits or len(oracles.hits(rows[first], rows[second], shift)) == hits


@given(rows=random_sets, window=st.integers(1, 12))
def test_windows(rows, window):
    window = min(window, len(rows[0]))
    measured = verify(rows, layout="set", window=window).to_record()
    assert measured["window_index"] == oracles.window_index(rows, window)


def worst_hits(rows, count):
    n = len(rows[0])
    return [
        [
            max(len(oracles.hits(first, second, shift)) for shift in range(int(i == j), n))
            for j, second in enumerate(rows)
        ]
        for i, first in enumerate(rows[:count])
    ]


@pytest.mark.parametrize(
    ("method", "limits"),
    [
        (sets._by_listing, {"_PAIRS_AT_ONCE": 7}),
        (sets._by_transforms, {"_TILE": 3}),
        (sets._by_transforms, {"_TILE": 2, "_KEPT_BYTES": 0, "_SINGLE_PRECISION": 0}),
        (sets._by_transforms, {"_TILE_BYTES": 1}),
        (sets._by_transforms, {"_TILE_BYTES": 200}),
    ],
)
@pytest.mark.parametrize("count", [1, 4, 8])
def test_a_set_that_is_measured_in_pieces(monkeypatch, method, limits, count):
    for name, value in limits.items():
        monkeypatch.setattr(sets, name, value)
    rows = np.random.default_rng(count).integers(3, size=(8, 11))
    expected = worst_hits(rows.tolist(), count)
    assert np.triu(method(rows, count)).tolist() == np.triu(expected).tolist()


def test_a_copy_at_the_far_end_of_a_large_set_is_found():
    rows = np.random.default_rng(0).integers(2, size=(150, 64))
    rows[149] = np.roll(rows[3], 5)
    report = verify(rows, layout="set")
    assert (report.index, report.design.worst[:3]) == (64, (3, 149, 5))


def test_long_sequences_get_the_precision_that_they_need():
    """Each has one slot on channel 1, so a shift that parts those slots loses two hits."""
    n = 10**6
    rows = np.zeros((2, n), int)
    rows[0, 0] = rows[1, 5] = 1
    assert np.triu(sets._by_transforms(rows, 2)).tolist() == [[n - 2, n], [0, n - 2]]


@pytest.mark.parametrize(("m", "tile_bytes"), [(40, 10**6), (2, 10**6), (2, 1)])
@pytest.mark.parametrize("count", [1, 4, 6])
def test_pairs_are_given_both_ways_round_and_with_fixed_sequences(
    monkeypatch, m, tile_bytes, count
):
    monkeypatch.setattr(sets, "_TILE_BYTES", tile_bytes)
    rows = np.random.default_rng(m).integers(m, size=(6, 30))
    rows[count:, ::4] = -1  # a channel that only the fixed sequences have
    measured = sets.worst_by_pair(rows[:count], rows[count:])
    assert (measured.dtype.kind, measured.tolist()) == ("i", worst_hits(rows.tolist(), count))
