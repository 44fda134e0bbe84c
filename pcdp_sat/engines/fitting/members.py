"""Choosing the members of a pool, and moving them in time."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines import scopes
from pcdp_sat.support.arrays import Ints

_MAX_COMPARISONS = 1 << 24
_COMPARISONS_AT_ONCE = 1 << 18
_MAX_BLIND_SLOTS = 1 << 18


class Choice(NamedTuple):
    rows: Ints
    faults: int
    """About how many slots must still change."""
    is_rotated: bool


def best_members(pool: Ints, request: Request) -> Choice:
    """Those with the fewest faults, and among equals the first."""
    rotations = rotations_for(request, len(pool))
    missed = np.zeros((len(pool), len(rotations)), np.int32)
    for slots, symbols in in_parts(pin_array(request), missed.size):
        missed += np.sum(pool[:, (slots + rotations) % request.n] != symbols, axis=1)
    faults = missed.min(axis=1) + _faults_at_any_rotation(pool, request)
    members, unused = first_least(faults, request.count), 0
    # With nothing fixed, a channel that is left out can go to any slot, at no cost.
    if request.against and request.uses_every_channel and request.count > 1:
        members, unused = _covering(pool, faults, members, request.m)
    chosen = rotations[missed[members].argmin(axis=1)]
    rows = pool[members[:, None], (chosen[:, None] + np.arange(request.n)) % request.n]
    return Choice(rows, int(faults[members].sum()) + unused, bool(chosen.any()))


def pin_array(request: Request) -> Ints:
    """Return a row for each pin, with its slot and its symbol."""
    return np.fromiter(chain.from_iterable(request.pins), np.int64).reshape(-1, 2)


def in_parts(rows: Ints, work_per_row: int) -> Iterator[Ints]:
    """Split rows into batches that can be compared at once, each shaped (columns, rows, 1)."""
    step = max(_COMPARISONS_AT_ONCE // work_per_row, 1)
    return (rows[at : at + step].T[:, :, None] for at in range(0, len(rows), step))


def _covering(pool: Ints, faults: Ints, members: Ints, m: int) -> tuple[Ints, int]:
    """As many members, chosen to use the most channels. Also how many stay unused."""
    unused = len(np.setdiff1d(np.arange(m), pool[members]))
    if not unused or len(members) * len(pool) * m > 4 * _MAX_COMPARISONS:
        return members, unused
    uses = np.zeros((len(pool), m + 1), bool)
    np.put_along_axis(uses, pool, True, axis=1)
    uses, is_left = uses[:, :m], np.ones(len(pool), bool)
    is_unused = np.ones(m, bool)
    for _ in members:
        gains = uses[:, is_unused].sum(axis=1) - faults
        best = np.flatnonzero(is_left)[gains[is_left].argmax()]
        is_left[best] = False
        is_unused &= ~uses[best]
    return np.flatnonzero(~is_left), int(is_unused.sum())


def time_multiplied(pool: Ints, unit: int) -> Ints:
    n = pool.shape[1]
    return pool[:, unit * np.arange(n) % n]


def first_least(values: Ints, count: int) -> Ints:
    return np.sort(np.argsort(values, kind="stable")[:count])


def rotations_for(request: Request, members: int) -> Ints:
    """Those that are worth comparing. Only pins tell them apart, and rounds must stay whole."""
    n, m = request.n, request.m
    if not request.pins:
        return np.zeros(1, np.int64)
    step = (n if n % m else m) if request.rounds and m < n else 1
    return np.arange(0, n, step)[: max(_MAX_COMPARISONS // (members * len(request.pins)), 1)]


def _faults_at_any_rotation(pool: Ints, request: Request) -> Ints:
    n, m, (least, most) = request.n, request.m, request.size_limits()
    faults = np.sum(pool < 0, axis=1)
    if request.rounds or most.max() == 1:
        faults += _repeats(np.where(pool < 0, -1, np.arange(n) // m * m + pool))
    elif m <= n and (least.any() or most.min() < n):
        places = np.arange(len(pool))[:, None] * m + pool
        uses = np.bincount(places[pool >= 0], minlength=len(pool) * m).reshape(-1, m)
        surplus, lack = np.maximum(uses - most, 0), np.maximum(least - uses, 0)
        faults = np.maximum(faults + surplus.sum(axis=1), lack.sum(axis=1))
    if request.min_gap:
        faults += request.is_narrow(pool).sum(axis=1)
    return np.asarray(faults)


def _repeats(labels: Ints) -> Ints:
    ordered = np.sort(labels, axis=1)
    return np.asarray(np.sum((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] >= 0), axis=1))


def rotated_blindly(rows: Ints, request: Request) -> Ints:
    """For a constraint that nothing here steers by: let the verifier try some rotations."""
    if scopes.FITTING.covers(request) or rows.min() < 0:
        return rows
    tries = range(min(request.n, _MAX_BLIND_SLOTS // rows.size))
    rotated = (filter(request.allows, (np.roll(row, -by) for by in tries)) for row in rows)
    return np.array([next(allowed, row) for allowed, row in zip(rotated, rows, strict=True)])
