"""A local search for a difference system of sets with a fixed number of points."""

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.jit import kernel, step
from pcdp_sat.search.kernels.chance import below, seeded, shuffle

_REMOVALS_TRIED = 24
_ADDITIONS_TRIED = 12


@step
def _count(marker: Ints, points: Ints, x: int, sign: int, lack: Ints, weights: Ints) -> int:
    """Count the pairs of x with the other sets, or take them back. Returns the change in cost."""
    n, change = len(marker), 0
    for y in points:
        if marker[y] >= 0 and marker[y] != marker[x]:
            d = min(abs(x - y), n - abs(x - y))
            before = max(lack[d], 0)
            lack[d] -= sign * (1 + (2 * d == n))
            change += weights[d] * (max(lack[d], 0) - before)
    return change


@step
def _lacking_difference(lack: Ints, weights: Ints, rng: Ints) -> int:
    """A random difference that is too rare, or 0. All such differences gain weight."""
    chosen = seen = 0
    for d in range(1, len(lack)):
        if lack[d] > 0:
            weights[d] += 1
            seen += 1
            if below(rng, seen) == 0:
                chosen = d
    return chosen


@kernel
def search_marker(
    marker: Ints, alphabet: int, index: int, redundancy: int, work: int, seed: int
) -> bool:
    """Move one point at a time to where it supplies a lacking difference."""
    n, rng = len(marker), seeded(seed)
    order = np.arange(n)
    shuffle(rng, order)
    points, lack, weights = (
        order[:redundancy],
        np.full(n // 2 + 1, index),
        np.ones(n // 2 + 1, np.int64),
    )
    marker.fill(-1)
    for i, x in enumerate(points):
        marker[x] = i % alphabet
        _count(marker, points, x, 1, lack, weights)
    moved = -1
    while d := _lacking_difference(lack, weights, rng):
        work -= n // 8 + redundancy * (_REMOVALS_TRIED + _ADDITIONS_TRIED) // 2
        if work < 0:
            return False
        cheapest, leaving = 1 << 62, 0
        for _ in range(min(redundancy, _REMOVALS_TRIED)):
            i = below(rng, redundancy)
            cost = _count(marker, points, points[i], -1, lack, weights)
            _count(marker, points, points[i], 1, lack, weights)
            if cost < cheapest and i != moved:
                cheapest, leaving = cost, i
        moved, old = leaving, points[leaving]
        _count(marker, points, old, -1, lack, weights)
        cheapest, place, symbol = 1 << 62, old, marker[old]
        marker[old] = -1
        for _ in range(_ADDITIONS_TRIED):
            x = (points[below(rng, redundancy)] + (d if below(rng, 2) else n - d)) % n
            x = x if marker[x] < 0 else old
            marker[x] = below(rng, alphabet)
            cost = _count(marker, points, x, 1, lack, weights)
            _count(marker, points, x, -1, lack, weights)
            if cost < cheapest:
                cheapest, place, symbol = cost, x, marker[x]
            marker[x] = -1
        points[moved], marker[place] = place, symbol
        _count(marker, points, place, 1, lack, weights)
    return True
