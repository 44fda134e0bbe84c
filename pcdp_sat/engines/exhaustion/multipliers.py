"""Two blocks, n = 3 mod 4, index (n-1)/2: a Hadamard difference set, made of multiplier orbits."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pcdp_sat.bounds.arguments import MULTIPLIER, multiplier_orbits
from pcdp_sat.designs.answer import Bound
from pcdp_sat.support.arrays import Ints

_STEPS_PER_BATCH = 5000


def _subsets(orbits: range, count: int) -> Any:
    """Rows of 0 and 1. Sums of them are small whole numbers, which single precision holds."""
    rows = np.zeros((1 << len(orbits), count), np.float32)
    rows[:, orbits] = np.arange(len(rows))[:, None] >> np.arange(len(orbits)) & 1
    return rows


def decide(n: int) -> Iterator[int | Bound | Ints]:
    """Try every union of orbits. Yields the steps taken, and at last a bound or a sequence."""
    orbit_of = multiplier_orbits(n)
    _, firsts, sizes = np.unique(orbit_of, return_index=True, return_counts=True)
    count = len(sizes)
    pairs = np.zeros((count - 1, count, count), np.float32)
    for between_orbits, difference in zip(pairs, firsts[1:], strict=True):
        np.add.at(between_orbits, (orbit_of, np.roll(orbit_of, difference)), 1)
    lows = _subsets(range(count // 2), count)
    highs = _subsets(range(count // 2, count), count)
    high_sizes = highs @ sizes
    by_size = {size: highs[high_sizes == size] for size in np.unique(high_sizes)}
    for low in lows:
        unions = low + by_size.get(n // 2 - low @ sizes, highs[:0])
        for between_orbits in pairs:
            if len(unions):
                unions = unions[np.einsum("ij,ij->i", unions @ between_orbits, unions) == n // 4]
        if len(unions):
            yield unions[0].astype(np.int64)[orbit_of]
            return
        yield _STEPS_PER_BATCH
    reason = f"no union of the {count} orbits of the multipliers has index {n // 2}"
    yield MULTIPLIER.gives(n // 2 + 2, reason)
