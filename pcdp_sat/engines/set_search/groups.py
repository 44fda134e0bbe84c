"""The symmetries of a set that the constraints allow: rotations of channels, and multipliers."""

import math
from collections.abc import Generator

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.scheduler import within
from pcdp_sat.engines.set_search.kernel import Group
from pcdp_sat.engines.set_search.start import first_rows, use_every_channel
from pcdp_sat.support.arrays import Ints

_MULTIPLIERS_TRIED = 2000
_START_WORK = 10_000
_MAX_CHANNELS_UNDER_GAP = 512


def group_of(request: Request, order: int, multiplier: int = 1, rotates: bool = True) -> Group:
    """t -> multiplier t, while the unpinned channels turn in cycles of this order."""
    n, m, steps = request.n, request.m, np.arange(order)[:, None]
    free = np.setdiff1d(np.arange(m), [symbol for _, symbol in request.pins])
    turning = len(free) // order * order if rotates else 0
    # Each cycle is spread over the band, so that a wide hop stays wide. A reflection keeps it too.
    cycles = free[:turning].reshape(order, -1).T
    if order == 2:
        cycles = np.column_stack([cycles[:, 0], cycles[::-1, 1]])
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
    if request.sizes or m > n or (request.min_gap and m > _MAX_CHANNELS_UNDER_GAP):
        return []
    pinned = len({symbol for _, symbol in request.pins})
    keeps_slots = request.pins or request.min_gap or (request.rounds and m < n)
    may_multiply = request.counts_index and not keeps_slots
    groups = []
    for order in range(min(count + count // 8, max(m, n)), 1, -1):
        if -count % order > count // 8:  # too many sequences would be dropped
            continue
        if (pinned + (m - pinned) % order) * n <= typical * m:
            if _leaves_room(request, group := group_of(request, order)):
                groups.append(group)
        elif may_multiply and (multiplier := _multiplier(n, order, typical)):
            groups.append(group_of(request, order, multiplier, rotates=False))
        if len(groups) == 3:
            break
    return groups


def orbits_of(bases: Ints, group: Group) -> Ints:
    """Each base, followed by its other images."""
    count, n = bases.shape
    orbits = np.empty((count, len(group.slots), n), np.int32)
    for i, (slots, symbols) in enumerate(zip(group.slots, group.symbols, strict=True)):
        orbits[:, i, slots] = symbols[bases]
    return orbits.reshape(-1, n)


def first_bases(request: Request, group: Group, seed: int) -> Generator[int, None, Ints | None]:
    """None if the symmetry seems to leave no way to keep the gap."""
    count, too_close = -(-request.count // len(group.slots)), too_close_under(request, group)
    start = first_rows(request, count, seed, too_close)
    if not too_close.size:
        return use_every_channel((yield from start), request)
    if (bases := (yield from within(count * _START_WORK * (request.n + 200), start))) is None:
        return None
    bases = use_every_channel(bases, request)
    return None if too_close[bases, np.roll(bases, 1, axis=1)].any() else bases


def too_close_under(request: Request, group: Group) -> Ints:
    """[symbol, symbol]: is that hop narrow, or any image of it? Empty if only the gap counts."""
    if not request.min_gap or len(group.symbols) == 1:
        return np.zeros((0, 0), np.int8)
    is_close = request.too_close()
    too_close = np.zeros(is_close.shape, np.int8)
    for symbols in group.symbols:
        too_close |= is_close[np.ix_(symbols, symbols)]
    return too_close


def _leaves_room(request: Request, group: Group) -> bool:
    """Under a gap, the hops keep half their choices, and every channel an eighth of its own."""
    if not request.min_gap:
        return True
    before = np.sum(~request.too_close(), axis=1)
    after = np.sum(too_close_under(request, group) == 0, axis=1)
    return bool(2 * after.sum() >= before.sum() and np.all(8 * after >= before))


def _multiplier(n: int, order: int, most_fixed: int) -> int | None:
    """A unit of this order, whose powers each fix few slots."""
    for a in range(2, min(n, _MULTIPLIERS_TRIED)):
        if pow(a, order, n) == 1 and all(
            math.gcd(pow(a, i, n) - 1, n) <= most_fixed for i in range(1, order)
        ):
            return a
    return None
