"""Make the best few per cent of all moves at once, and halve that share when the cost rises."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.design import Design
from pcdp_sat.engines.fft_descent.spectra import (
    MAX_WEIGHT,
    OutOfTimeError,
    Spectra,
    transform_length,
)
from pcdp_sat.engines.first_table.engine import first_table
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_MAX_SPECTRA = 120_000_000
TUNE = dict(
    first=30, stages=((1, -64, 300), (2, 0, 3000), (3, 0, 10**9)), grow=9, walk=True, log=None
)


def batch_descent_applies(constraints: Constraints) -> bool:
    """A transform for each channel must cost less than pricing as many moves one by one."""
    n, m = constraints.n, constraints.m
    return not constraints.rounds and 2 * m * m <= n and m * transform_length(n) <= _MAX_SPECTRA


class _Cost:
    """A power of how far a difference is above a level. A higher one presses harder on the worst."""

    def __init__(self, phi: Ints, power: int, depth: int) -> None:
        self._power, mean = power, int(phi.sum()) // (len(phi) - 1)
        self._level = mean + depth * (int(phi.max()) - mean) // 16
        self._unit = 1 + (int(phi.max()) - self._level) // 1000

    def _excess(self, phi: Ints) -> Ints:
        return np.minimum(np.maximum(phi - self._level, 0) // self._unit, 2000)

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


def _barred(table: Ints, constraints: Constraints) -> Callable[[int], Any] | None:
    if not constraints.min_gap:
        return None
    far, symbols = constraints.first_far_symbols(), np.arange(constraints.m)
    is_close = np.maximum.outer(symbols, symbols) < far[np.minimum.outer(symbols, symbols)]

    def is_barred(symbol: int) -> Any:
        near = is_close[symbol][table]
        return np.roll(near, 1) | np.roll(near, -1)

    return is_barred


def _best_slots(gains: Ints, count: int, constraints: Constraints) -> Ints:
    """The best first. Under a gap, no two are neighbours."""
    if constraints.min_gap:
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


def batch_descent(standing: Standing[Design], constraints: Constraints) -> Turns:
    n, m, (least, most) = constraints.n, constraints.m, constraints.size_limits()
    best = table = (yield from first_table(constraints, standing.seed)).astype(np.int16)
    spectra, record, pinned = (
        Spectra(n, m, standing.threads),
        n + 1,
        [slot for slot, _ in constraints.pins],
    )
    try:
        with suppress(OutOfTimeError):
            phi, batch = spectra.take(table), n // TUNE["first"]
            record = int(phi.max())
            for power, depth, share in TUNE["stages"]:
                while batch > max(n // share, 4) and record > standing.goal:
                    cost = _Cost(phi, power, depth)
                    symbols, gains = spectra.cheapest(
                        table, cost.weights(phi), _barred(table, constraints)
                    )
                    gains[pinned] = 0
                    while batch:
                        slots = _within_sizes(
                            _best_slots(gains, batch, constraints), table, symbols, least, most
                        )
                        trial = table.copy()
                        trial[slots] = symbols[slots]
                        trial_phi = spectra.take(trial)
                        if cost.total(trial_phi) < cost.total(phi):
                            table, phi, batch = trial, trial_phi, batch * TUNE["grow"] // 8
                            break
                        batch //= 2
                    if phi.max() < record:
                        best, record = table, int(phi.max())
                    if TUNE["log"]:
                        TUNE["log"](power, batch, phi)
                    yield 3 * m * n
                batch = max(batch, 4) * 2
    finally:
        if standing.is_beaten_by(min(record, n)):
            standing.offer(best, f"batch descent, seed {standing.seed}")
    del spectra
    yield 0
    from pcdp_sat.engines.local_search.engine import local_search

    if TUNE["walk"]:
        yield from local_search(standing, constraints, best)
