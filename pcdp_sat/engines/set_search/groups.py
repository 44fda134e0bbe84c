"""The symmetries of a set that the constraints allow: rotations of channels, and multipliers."""

import math

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.set_search.kernel import Group

_MULTIPLIERS_TRIED = 2000


def group_of(request: Request, order: int, multiplier: int = 1, rotates: bool = True) -> Group:
    """t -> multiplier t, while the unpinned channels turn in cycles of this order."""
    n, m, steps = request.n, request.m, np.arange(order)[:, None]
    free = np.setdiff1d(np.arange(m), [symbol for _, symbol in request.pins])
    turning = len(free) // order * order if rotates else 0
    cycles = free[:turning].reshape(-1, order)
    symbols = np.tile(np.arange(m), (order, 1))
    symbols[:, cycles.ravel()] = [np.roll(cycles, -i, axis=1).ravel() for i in range(order)]
    factors = np.array([[pow(multiplier, i, n)] for i in range(order)])
    twin = -steps % order * n + -factors[-steps[:, 0]] * np.arange(n) % n
    return Group(
        *(array.astype(np.int32) for array in (factors * np.arange(n) % n, symbols, twin.ravel()))
    )


def groups_for(request: Request, typical: int) -> list[Group]:
    """The largest first. What a symmetry fixes collides at shift 0, which must stay `typical`."""
    n, m, count = request.n, request.m, request.count
    if request.min_gap or request.sizes or m > n:
        return []
    pinned = len({symbol for _, symbol in request.pins})
    may_multiply = not request.pins and not (request.rounds and m < n)
    groups = []
    for order in range(min(count + count // 8, max(m, n)), 1, -1):
        if -count % order > count // 8:  # too many sequences would be dropped
            continue
        if (pinned + (m - pinned) % order) * n <= typical * m:
            groups.append(group_of(request, order))
        elif may_multiply and (multiplier := _multiplier(n, order, typical)):
            groups.append(group_of(request, order, multiplier, rotates=False))
        if len(groups) == 3:
            break
    return groups


def _multiplier(n: int, order: int, most_fixed: int) -> int | None:
    """A unit of this order, whose powers each fix few slots."""
    for a in range(2, min(n, _MULTIPLIERS_TRIED)):
        if pow(a, order, n) == 1 and all(
            math.gcd(pow(a, i, n) - 1, n) <= most_fixed for i in range(1, order)
        ):
            return a
    return None
