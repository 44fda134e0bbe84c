"""A local search for a difference system of sets with a fixed number of points."""

from typing import NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, seeded, shuffle
from pcdp_sat.support.jit import kernel, step

_FREE = -1
_REMOVALS_TRIED = 24
_ADDITIONS_TRIED = 12


class _State(NamedTuple):
    marker: Ints
    points: Ints  # the places that have a symbol
    deficit: Ints  # by difference: the index, less the pairs between two sets
    weight: Ints  # by difference: grows while it is too rare
    rng: Ints


@step
def _count(state: _State, x: int, sign: int) -> int:
    """Count the pairs of x with the other sets, or take them back. Returns the change in cost."""
    marker, deficit = state.marker, state.deficit
    change = 0
    for y in state.points:
        if marker[y] != _FREE and marker[y] != marker[x]:
            d = min(abs(x - y), len(marker) - abs(x - y))
            before = max(deficit[d], 0)
            deficit[d] -= sign * (1 + (2 * d == len(marker)))
            change += state.weight[d] * (max(deficit[d], 0) - before)
    return change


@step
def _lacking_difference(state: _State) -> int:
    """A random difference that is too rare, or 0. All such differences gain weight."""
    chosen = seen = 0
    for d in range(1, len(state.deficit)):
        if state.deficit[d] > 0:
            state.weight[d] += 1
            seen += 1
            if below(state.rng, seen) == 0:
                chosen = d
    return chosen


@step
def _cheapest_removal(state: _State, last_moved: int) -> int:
    """Among a few of the points, the position in `points` of the one that is cheapest to lose."""
    cheapest, chosen = 1 << 62, 0
    for _ in range(min(len(state.points), _REMOVALS_TRIED)):
        i = below(state.rng, len(state.points))
        cost = _count(state, state.points[i], -1)
        _count(state, state.points[i], 1)
        if cost < cheapest and i != last_moved:
            cheapest, chosen = cost, i
    return chosen


@step
def _move(state: _State, i: int, d: int, alphabet: int) -> None:
    """Take points[i] to the best of a few places that lie d away from another point."""
    marker = state.marker
    n = len(marker)
    old = state.points[i]
    _count(state, old, -1)
    cheapest, place, symbol = 1 << 62, old, marker[old]
    marker[old] = _FREE
    for _ in range(_ADDITIONS_TRIED):
        anchor = state.points[below(state.rng, len(state.points))]
        x = (anchor + (d if below(state.rng, 2) else n - d)) % n
        if marker[x] != _FREE:
            x = old
        marker[x] = below(state.rng, alphabet)
        cost = _count(state, x, 1)
        _count(state, x, -1)
        if cost < cheapest:
            cheapest, place, symbol = cost, x, marker[x]
        marker[x] = _FREE
    state.points[i] = place
    marker[place] = symbol
    _count(state, place, 1)


@kernel
def search_marker(
    marker: Ints, alphabet: int, index: int, redundancy: int, work: int, seed: int
) -> bool:
    """Move one point at a time to where it supplies a lacking difference."""
    n = len(marker)
    rng = seeded(seed)
    order = np.arange(n)
    shuffle(rng, order)
    deficit = np.full(n // 2 + 1, index)
    weight = np.ones(n // 2 + 1, np.int64)
    state = _State(marker, order[:redundancy], deficit, weight, rng)
    marker.fill(_FREE)
    for i in range(redundancy):
        marker[order[i]] = i % alphabet
        _count(state, order[i], 1)
    moved = 0
    work_per_move = n // 8 + redundancy * (_REMOVALS_TRIED + _ADDITIONS_TRIED) // 2
    for _ in range(work // work_per_move):
        d = _lacking_difference(state)
        if d == 0:
            break
        moved = _cheapest_removal(state, moved)
        _move(state, moved, d, alphabet)
    return _lacking_difference(state) == 0
