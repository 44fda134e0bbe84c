"""The counting and parity bounds, for one sequence."""

import numpy as np

from pcdp_sat.bounds.arguments import CONTRADICTION, COUNTING, PARITY, PINS
from pcdp_sat.bounds.contradictions import find_contradiction
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.support.arrays import Ints
from pcdp_sat.verifier.packing import measure_index

ZERO = COUNTING.gives(0, "no index is negative")


def plain_bound(n: int, m: int) -> Bound:
    """A lower bound on rho(n, m), by counting and parity.

    >>> plain_bound(240, 40).value, plain_bound(6, 2).value
    (6, 4)
    """
    return _from_pairs(n, m, fewest_pairs(n, m), n - 1)


def fewest_pairs(points: int, blocks: int) -> int:
    """The ordered pairs inside blocks, when those are as nearly equal as can be."""
    mu, larger = divmod(points, max(blocks, 1))
    return mu * (mu - 1) * blocks + 2 * mu * larger


def constrained_bound(request: Request) -> Bound:
    """A lower bound under the constraints. It is n + 1 if they contradict each other."""
    n, m = request.n, request.m
    if not request.constraints:
        return plain_bound(n, min(m, n))
    if contradiction := find_contradiction(request):
        return CONTRADICTION.gives(n + 1, contradiction)
    sizes = evenest_sizes(request)
    bound = _from_pairs(n, m, int(sizes @ (sizes - 1)), open_differences(request))
    if request.pins and (pinned := _index_of_pins(request)) > bound.value:
        return PINS.gives(pinned, f"the pinned slots alone repeat a difference {pinned} times")
    return bound


def open_differences(request: Request) -> int:
    """How many can occur in blocks. Under a gap no channel follows itself, so 1 and -1 cannot."""
    n = request.n
    return n - 3 if request.min_gap and n > 3 else n - 1


def evenest_sizes(request: Request, order: Ints | None = None) -> Ints:
    """The allowed block sizes that are closest to each other, and so hold the fewest pairs."""
    return level_out(request.n, *request.size_limits(), order)


def level_out(total: int, least: Ints, most: Ints, order: Ints | None = None) -> Ints:
    """The most nearly equal numbers with this total. Those first in `order` get the remainder."""
    level, too_high = 0, total + 1
    mean = total // len(least)
    if least.max() <= mean < most.min():  # no limit binds
        level, too_high = mean, mean + 1
    while too_high - level > 1:
        middle = (level + too_high) // 2
        if np.clip(middle, least, most).sum() <= total:
            level = middle
        else:
            too_high = middle
    sizes: Ints = np.clip(level, least, most)
    order = np.arange(len(sizes)) if order is None else order
    sizes[order[((sizes == level) & (sizes < most))[order]][: total - sizes.sum()]] += 1
    return sizes


def _from_pairs(n: int, m: int, pairs: int, differences: int) -> Bound:
    if pairs == 0:
        return ZERO
    value = -(-pairs // differences)
    reason = (
        f"the blocks hold at least {pairs} ordered pairs, which share {differences} differences"
    )
    if m == 2 and (n - value) % 2:
        return PARITY.gives(value + 1, f"{reason}, and two blocks give the index the parity of n")
    return COUNTING.gives(value, reason)


def _index_of_pins(request: Request) -> int:
    sequence = request.m + np.arange(request.n)
    slots, symbols = np.transpose(request.pins)
    sequence[slots] = symbols
    return measure_index(sequence)[0]
