"""Deal a table and, under a minimum gap, widen its narrow hops."""

from collections.abc import Generator
from contextlib import suppress
from itertools import count

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import MAX_COUNT
from pcdp_sat.engines.first_table.dealing import Order, deal
from pcdp_sat.support.arrays import Ints

_WORK_PER_MOVE, _WORK_PER_SHUFFLE = 5, 10
_MOVES_AT_ONCE = 1_000_000
_QUICK_WORK = 100_000_000


def row_seed(seed: int, row: int) -> int:
    """No two rows of any two sets share one."""
    return seed * 2 * MAX_COUNT + row


def first_table(
    request: Request, seed: int, too_close: Ints | None = None
) -> Generator[int, None, Ints]:
    """Yields the work done until it has a table. That is never, if there is none.

    A random table needs few repairs under a loose gap. Under a tight one, it is better to start
    from hops that alternate low and high, and to shuffle those. These ways take turns.

    `too_close` says which hops are narrow, if those are more than the gap alone makes them.
    """
    if not request.min_gap:
        return deal(request, seed)
    # These load numba.
    from pcdp_sat.engines.first_table.kernel import shuffle_within_gap, widen_hops
    from pcdp_sat.engines.rules import rules_of
    from pcdp_sat.support.chance import seeded

    n, rules, rng = request.n, rules_of(request), seeded(seed)
    if too_close is not None:
        rules = rules._replace(too_close=too_close)
    for attempt in count():
        order = list(Order)[attempt % len(Order)]
        table = deal(request, seed + (attempt << 48), order).astype(np.int32)
        sizes = np.bincount(table, minlength=request.m)
        moves = (10 * n + 2000) * (1 + attempt // len(Order)) ** 2
        for part in _in_parts(moves):
            if widen_hops(table, rules, sizes, rng, part):
                for shuffles in _in_parts(0 if order is Order.RANDOM else _shuffles(n)):
                    shuffle_within_gap(table, rules, rng, shuffles)
                    yield shuffles * _WORK_PER_SHUFFLE
                return table
            yield part * _WORK_PER_MOVE
    raise AssertionError("unreachable")


def _shuffles(n: int) -> int:
    return min(100 * n, 10 * n + 10**7)


def _in_parts(moves: int) -> list[int]:
    return [min(_MOVES_AT_ONCE, moves - done) for done in range(0, moves, _MOVES_AT_ONCE)]


def quick_table(request: Request, seed: int) -> Ints:
    """For when the time is up: the best that linear work gives. It may break the gap."""
    n, search = request.n, first_table(request, seed)
    work = min(_QUICK_WORK + 100 * n, 2000 * n + 10**6) + _WORK_PER_SHUFFLE * _shuffles(n)
    with suppress(KeyboardInterrupt):  # the kernels were not compiled yet
        try:
            while work > 0:
                work -= next(search)
        except StopIteration as end:
            return np.asarray(end.value)
    return deal(request, seed, Order.WAVE)
