"""Placing the symbols on the channels, so that few hops are narrow."""

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, is_accepted
from pcdp_sat.support.jit import int64, kernel, step, unsigned

_UNIT = 256
_STAGES = 32


@step
def _narrow_at(between: Ints, placed: Ints, low: int, high: int, symbol: int) -> int:
    """The hops between a symbol and those on the channels from low to just below high."""
    total = 0
    for channel in range(low, high):
        total += between[unsigned(symbol), unsigned(placed[unsigned(channel)])]
    return total


@step
def _swap_cost(between: Ints, placed: Ints, near: Ints, far: Ints, x: int, y: int) -> int:
    a, b = int64(placed[x]), int64(placed[y])
    cost = _narrow_at(between, placed, near[x], far[x], b)
    cost -= _narrow_at(between, placed, near[x], far[x], a)
    cost += _narrow_at(between, placed, near[y], far[y], a)
    cost -= _narrow_at(between, placed, near[y], far[y], b)
    # The sums take each to meet the other at its old place, which holds only for close channels.
    return int(cost - (0 if near[x] <= y < far[x] else 2 * between[a, b]))


@kernel
def anneal_names(between: Ints, near: Ints, far: Ints, kinds: Ints, swaps: int, rng: Ints) -> Ints:
    """The symbol on each channel. Those from near[c] to just below far[c] are too close to c.

    between[a, b] counts the hops between two symbols. The first stage is a shuffle, which also
    measures what a swap costs. The others cool down from there.
    """
    m = len(kinds)
    placed, narrow, spread = np.arange(m), 0, 0
    for x in range(m):
        narrow += _narrow_at(between, placed, x + 1, far[x], x)
    for stage in range(_STAGES + 1):
        temperature = max(spread // (8 * m) * (_STAGES + 4 - stage) // (5 * _STAGES), _UNIT // 10)
        for _ in range(swaps // _STAGES if stage else 8 * m):
            x, y = below(rng, m), below(rng, m)
            if kinds[x] != kinds[y]:
                continue
            cost = _swap_cost(between, placed, near, far, x, y)
            spread += 0 if stage else _UNIT * abs(cost)
            if stage == 0 or cost <= 0 or is_accepted(rng, _UNIT * cost, temperature):
                placed[x], placed[y] = placed[y], placed[x]
                narrow += cost
            if stage and narrow == 0:
                return placed
    return placed
