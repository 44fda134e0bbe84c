"""Make the best few per cent of all moves at once, and halve that share when the cost rises."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.engines import scopes
from pcdp_sat.engines.fft_descent.spectra import (
    MAX_WEIGHT,
    Barring,
    OutOfTimeError,
    Spectra,
    transform_length,
)
from pcdp_sat.engines.first_table.engine import first_table
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints

_MAX_SPECTRA = 120_000_000
_FIRST_BATCH_SHARE = 30
_LEAST_BATCH = 4


class _Stage(NamedTuple):
    power: int
    height: int
    """Of the level above the mean, in sixteenths of the way to the worst difference."""
    last_share: int
    """It ends when no more than one slot in so many can be moved at once."""


_STAGES = (
    _Stage(power=1, height=-64, last_share=300),
    _Stage(power=2, height=0, last_share=3000),
    _Stage(power=4, height=4, last_share=30_000),
    _Stage(power=6, height=6, last_share=1 << 20),
    _Stage(power=8, height=8, last_share=1 << 20),
)
"""First the squared deviation of all differences, and then ever more the worst ones."""


def batch_descent_applies(request: Request) -> bool:
    """A transform for each channel must cost less than pricing as many moves one by one."""
    n, m = request.n, request.m
    is_cheaper = 2 * m * m <= n and m * transform_length(n) <= _MAX_SPECTRA
    return is_cheaper and scopes.BATCH_DESCENT.covers(request)


class _Cost:
    """A power of how far a difference is above a level. A higher one presses on the worst."""

    def __init__(self, phi: Ints, stage: _Stage) -> None:
        self._power, mean = stage.power, int(phi.sum()) // (len(phi) - 1)
        self._level = mean + stage.height * (int(phi.max()) - mean) // 16
        # Coarse enough that the sum of the slopes fits in 64 bits.
        self._unit = 1 + (int(phi.max()) - self._level) // min(1000, 1 << 40 // stage.power)

    def _excess(self, phi: Ints) -> Ints:
        return np.asarray(np.clip((phi - self._level) // self._unit, 0, 2000))

    def total(self, phi: Ints) -> int:
        return sum(
            count * excess ** (self._power + 1)
            for excess, count in enumerate(np.bincount(self._excess(phi)).tolist())
        )

    def weights(self, phi: Ints) -> Ints:
        """The slope at each difference, around 0: the sizes of the blocks are not its concern."""
        slope = self._excess(phi) ** self._power
        slope -= int(slope.sum()) // (len(slope) - 1)
        slope[0] = 0
        largest = max(int(np.abs(slope).max()), 1)
        return (2 * MAX_WEIGHT * slope + largest) // (2 * largest)


def _barred(table: Ints, request: Request) -> Barring | None:
    if not request.min_gap:
        return None
    is_close = request.too_close()

    def is_barred(symbol: int) -> Any:
        near = is_close[symbol][table]
        return np.roll(near, 1) | np.roll(near, -1)

    return is_barred


def _best_slots(gains: Ints, count: int, request: Request) -> Ints:
    """The best first. Under a gap, no two are neighbours."""
    if request.min_gap:
        gains = np.where((gains > np.roll(gains, 1)) & (gains > np.roll(gains, -1)), gains, 0)
    slots = np.flatnonzero(gains >= max(np.partition(gains, -count)[-count], 1))
    return slots[np.argsort(-gains[slots], kind="stable")][:count]


def _within_sizes(slots: Ints, table: Ints, symbols: Ints, least: Ints, most: Ints) -> Ints:
    """Drop the worst moves into blocks that would be too large, and out of those too small."""
    m, before = len(least), np.bincount(table, minlength=len(least))
    while True:
        old, new = table[slots], symbols[slots]
        sizes = before + np.bincount(new, minlength=m) - np.bincount(old, minlength=m)
        blocks, surplus = (new, sizes - most) if np.any(sizes > most) else (old, least - sizes)
        if surplus.max() <= 0:
            return slots
        slots = slots[ranks(blocks[::-1])[::-1] >= surplus[blocks]]


class _Descent:
    def __init__(self, table: Ints, request: Request, threads: Threads) -> None:
        self._request = request
        self._spectra = Spectra(request.n, request.m, threads)
        self.table, self.phi = table, self._spectra.take(table)
        self.batch = request.n // _FIRST_BATCH_SHARE

    def step(self, stage: _Stage) -> None:
        """Price all moves once, and halve the batch until making it lowers the cost."""
        request, table, cost = self._request, self.table, _Cost(self.phi, stage)
        is_barred = _barred(table, request)
        symbols, gains = self._spectra.cheapest(table, cost.weights(self.phi), is_barred)
        gains[[slot for slot, _ in request.pins]] = 0
        while self.batch:
            slots = _best_slots(gains, self.batch, request)
            slots = _within_sizes(slots, table, symbols, *request.size_limits())
            trial = table.copy()
            trial[slots] = symbols[slots]
            phi = self._spectra.take(trial)
            if cost.total(phi) < cost.total(self.phi):
                self.table, self.phi, self.batch = trial, phi, self.batch * 9 // 8
                return
            self.batch //= 2
        self._spectra.take(table)


def _tables(table: Ints, request: Request, threads: Threads) -> Iterator[tuple[Ints, int]]:
    """Each table on the way down, and its index."""
    with suppress(OutOfTimeError):
        descent = _Descent(table, request, threads)
        yield table, int(descent.phi.max())
        for stage in _STAGES:
            while descent.batch > max(request.n // stage.last_share, _LEAST_BATCH):
                descent.step(stage)
                yield descent.table, int(descent.phi.max())
            descent.batch = 2 * max(descent.batch, _LEAST_BATCH)


def batch_descent(standing: Standing[Design], request: Request) -> Turns:
    """When it stalls, the walkers take over its best table."""
    n, m = request.n, request.m
    best: Ints = (yield from first_table(request, standing.seed)).astype(np.int16)
    record = n
    try:
        for table, index in _tables(best, request, standing.threads):
            if index < record:
                best, record = table, index
            if record <= standing.goal:
                break
            yield 3 * m * n
    finally:  # a long table takes a while to verify, so only the last is offered
        if standing.is_beaten_by(record):
            standing.offer_searched(best, "batch descent")
    yield 0
    from pcdp_sat.engines.local_search.engine import local_search  # numba

    yield from local_search(standing, request, best)
