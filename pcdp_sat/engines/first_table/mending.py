"""Make a given table meet the constraints: free the slots that are at fault, and fill them in.

A free slot holds -1.
"""

from collections.abc import Generator
from itertools import count, islice

import numpy as np

from pcdp_sat.bounds.contradictions import find_contradiction
from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.constraints import Pins
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.engine import first_table
from pcdp_sat.support.arrays import Ints

_TURNS_PER_TRY = 6
_WORK_PER_TRY, _WORK_PER_SLOT = 50_000, 200


def mended(row: Ints, request: Request, seed: int) -> Generator[int, None, Ints]:
    """Yields the work done until the row meets the constraints. That may be never."""
    kept = _faults_freed(row, request)
    new = kept if kept.min() >= 0 else (yield from _filled(kept, request, seed))
    if new is None:
        return (yield from _filled_with_neighbours(kept, request, seed))
    return new


def _faults_freed(old: Ints, request: Request) -> Ints:
    """The table with its pins set, and with the slots freed that break another constraint."""
    pinned = _pinned(request)
    kept = np.where(pinned < 0, old, pinned)
    for free in _FREES:
        kept = free(kept, pinned, request)
    return kept


def fewest_changes(old: Ints, request: Request) -> int:
    """What the pins need, together with the most demanding of the other constraints."""
    pinned = _pinned(request)
    start = np.where(pinned < 0, old, pinned)
    forced = (start != old) | (start < 0)
    return max(int(np.sum(forced | (free(start, pinned, request) < 0))) for free in _FREES)


def _filled(kept: Ints, request: Request, seed: int) -> Generator[int, None, Ints | None]:
    """None if a short try finds no way to fill the free slots."""
    slots = np.flatnonzero(kept >= 0)
    pins = Pins(tuple(zip(slots.tolist(), kept[slots].tolist(), strict=True)))
    tight = request.with_constraints(pins) if pins.value else request
    if find_contradiction(tight):
        return None
    found: list[Ints] = []

    def search() -> Generator[int, None, None]:
        found.append((yield from first_table(tight, seed)))

    yield from islice(search(), _TURNS_PER_TRY)
    return found[0] if found else None


def _filled_with_neighbours(kept: Ints, request: Request, seed: int) -> Generator[int, None, Ints]:
    """Free ever more slots beside the free ones, until they can be filled. That may be never."""
    pinned, is_open = _pinned(request), kept < 0
    for attempt in count(1):
        # It spreads past pins, since what is in the way may lie beyond one.
        is_open = (
            is_open | np.roll(is_open, 1) | np.roll(is_open, -1) if is_open.any() else ~is_open
        )
        row = yield from _filled(np.where(is_open, pinned, kept), request, seed + attempt)
        if row is not None:
            return row
        yield _WORK_PER_TRY + _WORK_PER_SLOT * request.n
    raise AssertionError("unreachable")


def _pinned(request: Request) -> Ints:
    pinned = np.full(request.n, -1)
    pinned[[slot for slot, _ in request.pins]] = [symbol for _, symbol in request.pins]
    return pinned


def _free_narrow(row: Ints, pinned: Ints, request: Request) -> Ints:
    """The fewest slots that take in every narrow hop."""
    is_narrow, is_pinned = request.is_narrow(row), pinned >= 0
    after_pin = is_narrow & np.roll(is_pinned, 1)
    before_pin = np.roll(is_narrow & is_pinned, -1)
    row = np.where((after_pin | before_pin) & ~is_pinned, -1, row)
    # The other narrow hops form runs, each of which is best covered from its start.
    is_narrow = request.is_narrow(row)
    start = int(np.argmin(is_narrow))
    for hop in sorted(np.flatnonzero(is_narrow).tolist(), key=lambda hop: (hop - start) % len(row)):
        if row[hop - 1] >= 0 and row[hop] >= 0:
            row[hop] = -1
    return row


def _free_repeats(row: Ints, pinned: Ints, request: Request) -> Ints:
    if not request.rounds:
        return row
    in_round = np.arange(len(row)) // request.m * (request.m + 1) + row + 1
    return np.where(_ranks_after_pins(in_round, pinned) > 0, -1, row)


def _free_surplus(row: Ints, pinned: Ints, request: Request) -> Ints:
    """Uses above a channel's limit go, and so do enough others for the channels that lack some."""
    least, most = request.size_limits()
    uses = np.bincount(row[row >= 0], minlength=request.m)
    if np.all(uses <= most) and np.maximum(least - uses, 0).sum() <= np.sum(row < 0):
        return row
    rank = _ranks_after_pins(row + 1, pinned)
    row = np.where(rank >= most[row], -1, row)
    lacking = np.maximum(least - np.bincount(row[row >= 0], minlength=request.m), 0).sum()
    spare = np.flatnonzero((row >= 0) & (rank >= least[row]))
    row[spare[np.argsort(-rank[spare], kind="stable")][: max(lacking - np.sum(row < 0), 0)]] = -1
    return row


def _ranks_after_pins(labels: Ints, pinned: Ints) -> Ints:
    """How many slots with the same label come first: the pinned, and then some at random."""
    order = np.lexsort((np.random.PCG64(0).random_raw(len(labels)), pinned < 0))
    rank = np.empty_like(labels)
    rank[order] = ranks(labels[order])
    return rank


_FREES = _free_narrow, _free_repeats, _free_surplus
