import random

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcdp_sat.verifier.correlation import autocorrelation, cross_correlation


def by_rolling(left, right):
    return [int(np.sum(left == np.roll(right, -shift))) for shift in range(len(left))]


@given(st.lists(st.integers(0, 5), min_size=1, max_size=40))
def test_autocorrelation_is_the_definition(sequence):
    expected = [oracles.phi(sequence, shift) for shift in range(len(sequence))]
    assert autocorrelation(np.array(sequence)).tolist() == expected


@pytest.mark.parametrize("n", [257, 1024, 1501])
@pytest.mark.parametrize("weights", [[1, 1], [1] * 200, [400, *[1] * 100]])
def test_huge_small_and_mixed_blocks(n, weights):
    rng = random.Random(n)
    left, right = (np.array(rng.choices(range(len(weights)), weights, k=n)) for _ in range(2))
    assert autocorrelation(left).tolist() == by_rolling(left, left)
    assert cross_correlation(left, right).tolist() == by_rolling(left, right)
