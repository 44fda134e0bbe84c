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
