"""Two blocks, n = 3 mod 4, index (n-1)/2: a Hadamard difference set, made of multiplier orbits."""

from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import Any

import numpy as np

from pcdp_sat.designs.answer import Bound
from pcdp_sat.support.arithmetic import prime_factors
from pcdp_sat.support.arrays import Ints

_MAX_ORBITS = 28
_STEPS_PER_BATCH = 5000


def _orbit_of(n: int) -> Ints:
    """Number the orbits of the t that are a power of every prime of the order (n+1)/4."""
    powers = [
        set(accumulate(repeat(p, n), lambda power, prime: power * prime % n))
        for p in set(prime_factors((n + 1) // 4))
    ]
    images = np.outer(sorted(set.intersection(*powers)), np.arange(n)) % n
    return np.unique(images.min(axis=0), return_inverse=True)[1]


def applies(n: int, m: int, index: int) -> bool:
    is_hadamard = m == 2 and n % 4 == 3 and n > 3 and index in (n // 2, n // 2 + 1)
    return is_hadamard and n <= 1 << 10 and _orbit_of(n).max() < _MAX_ORBITS


def _subsets(orbits: range, count: int) -> Any:
    """Rows of 0 and 1. Sums of them are small whole numbers, which single precision holds."""
    rows = np.zeros((1 << len(orbits), count), np.float32)
    rows[:, orbits] = np.arange(len(rows))[:, None] >> np.arange(len(orbits)) & 1
    return rows


def decide(n: int) -> Iterator[int | Bound | Ints]:
    """Try every union of orbits. Yields the steps taken, and at last a bound or a sequence."""
    orbit_of = _orbit_of(n)
    _, firsts, sizes = np.unique(orbit_of, return_index=True, return_counts=True)
    count = len(sizes)
    pairs = np.zeros((count - 1, count, count), np.float32)
    for between_orbits, difference in zip(pairs, firsts[1:], strict=True):
        np.add.at(between_orbits, (orbit_of, np.roll(orbit_of, difference)), 1)
    lows, highs = _subsets(range(count // 2), count), _subsets(range(count // 2, count), count)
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
    yield Bound(n // 2 + 2, "multiplier", reason)
