import random

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcdp_sat.verifier import correlation
from pcdp_sat.verifier.correlation import autocorrelation, cross_correlation, rounded


def by_rolling(left, right):
    return [int(np.sum(left == np.roll(right, -shift))) for shift in range(len(left))]


@given(st.lists(st.integers(0, 5), min_size=1, max_size=40))
def test_autocorrelation_is_the_definition(sequence):
    expected = [oracles.phi(sequence, shift) for shift in range(len(sequence))]
    assert autocorrelation(np.array(sequence)).tolist() == expected


@pytest.mark.parametrize("n", [257, 375, 1024, 1501])
@pytest.mark.parametrize("weights", [[1, 1], [1] * 200, [400, *[1] * 100]])
def test_huge_small_and_mixed_blocks(n, weights):
    rng = random.Random(n)
    left, right = (np.array(rng.choices(range(len(weights)), weights, k=n)) for _ in range(2))
    assert autocorrelation(left).tolist() == by_rolling(left, left)
    assert cross_correlation(left, right).tolist() == by_rolling(left, right)


@pytest.mark.parametrize("pairs_at_once", [1, 1000])
def test_pairs_that_are_counted_in_several_batches(monkeypatch, pairs_at_once):
    monkeypatch.setattr(correlation, "_PAIRS_AT_ONCE", pairs_at_once)
    left, right = np.random.default_rng(0).integers(20, size=(2, 300))
    assert autocorrelation(left).tolist() == by_rolling(left, left)
    assert cross_correlation(left, right).tolist() == by_rolling(left, right)


@pytest.mark.parametrize("n", [257, 289, 321, 385, 401, 481, 513])
def test_a_padded_transform_does_not_wrap_round(n):
    """At these lengths, 2n - 1 is just above a length that the transform might be padded to."""
    left, right = np.random.default_rng(n).integers(2, size=(2, n))
    counts = cross_correlation(left, right)
    assert (counts.dtype.kind, counts.tolist()) == ("i", by_rolling(left, right))


@pytest.mark.parametrize("value", [2.8, 3.2])
def test_a_transform_that_lost_its_precision_is_not_rounded(value):
    assert rounded(np.array([1.0, 2.99, 3.01])).tolist() == [1, 3, 3]
    with pytest.raises(ArithmeticError, match="precision"):
        rounded(np.array([1.0, value]))
