"""Collisions as a radio feels them: within a zone of shifts, between neighbours, in a window."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError
from pcdp_sat.support.verifying_progress import verification
from pcdp_sat.verifier.correlation import rounded

MAX_COMPARISONS = 10**10
_SHIFTS_PER_TRANSFORM = 64
"""Comparing two sequences at so many shifts takes as long as the transforms for one channel."""
_COMPARED_AT_ONCE = 1 << 22


class Burst(NamedTuple):
    """Sequence `first` at slot x collides with `second` at x + shift, for so many x in the window
    that begins at slot `start`."""

    hits: int
    first: int
    second: int
    shift: int
    start: int


def shifts_within(zone: int | None, n: int) -> range:
    return range(n) if zone is None or 2 * zone + 1 >= n else range(-zone, zone + 1)


def comparisons(pairs: int, n: int, m: int, zone: int | None, window: int | None) -> int:
    """The work of measuring so many ordered pairs of sequences. It is refused past the limit."""
    shifts = len(shifts_within(zone, n))
    if window in (None, n):
        shifts = min(shifts, _SHIFTS_PER_TRANSFORM * m)
    if (work := pairs * n * shifts) > MAX_COMPARISONS:
        raise InputError(
            f"this way to count collisions takes {work:,} comparisons, and the limit is "
            f"{MAX_COMPARISONS:,}. A narrow zone takes fewer"
        )
    return work


class Comparison:
    """The first `count` rows against all rows.

    Symbol i stands for channels[i], and a slot that holds -1 collides with nothing.
    """

    def __init__(
        self,
        rows: Ints,
        count: int,
        channels: Sequence[int | Decimal],
        zone: int | None = None,
        neighbours: int | Decimal = 0,
        window: int | None = None,
    ) -> None:
        n, m = rows.shape[1], len(channels)
        comparisons(count * len(rows), n, m, zone, window)
        self.count, self.shifts, self.window = count, shifts_within(zone, n), window or n
        small = np.min_scalar_type(2 * m)
        self._rows = np.where(rows < 0, m, rows).astype(small)
        lowest = [bisect_left(channels, channel - neighbours) for channel in channels]
        ends = [bisect_right(channels, channel + neighbours) for channel in channels]
        self._lowest = np.array([*lowest, 0], small)
        self._widths = np.array([*ends, 0], small) - self._lowest

    def _collide(self, symbols: Any, others: Any) -> Any:
        """The numbers are unsigned, so one below the lowest neighbour comes out too high."""
        return others - self._lowest[symbols] < self._widths[symbols]

    def by_shift(self, first: int, seconds: slice, record: int | None = None) -> Ints:
        """[second, shift]: the most collisions in a window. The shifts are those of `shifts`.

        With a record to beat, it is quicker, and only a greatest entry that beats it is exact.
        """
        sequence, others, shifts = self._rows[first], self._rows[seconds], self.shifts
        n, m = len(sequence), len(self._lowest) - 1
        is_itself = np.arange(seconds.start, seconds.stop) == first
        if self.window == n and len(shifts) > _SHIFTS_PER_TRANSFORM * m:
            hits = self._by_transforms(sequence, others)
            hits[is_itself, shifts.index(0)] = 0
            return hits
        slots = np.arange(shifts.start, shifts.stop + n - 1)
        shifted = sliding_window_view(others.take(slots, axis=1, mode="wrap"), n, axis=1)
        hits = np.empty((len(others), len(shifts)), np.int64)
        at_once = max(1, _COMPARED_AT_ONCE // others.size)
        for start in verification.in_parts(range(0, len(shifts), at_once)):
            part = slice(start, start + at_once)
            collide = self._collide(sequence, shifted[:, part])
            if 0 in shifts[part]:
                collide[is_itself, shifts[part].index(0)] = False
            most = _most_in_a_window(collide.reshape(-1, n), self.window, record or 0)
            hits[:, part] = most.reshape(len(others), -1)
            if record is not None:
                record = max(record, int(most.max()))
        return hits

    def _by_transforms(self, sequence: Ints, others: Ints) -> Ints:
        n = len(sequence)
        spectra = np.zeros((len(others), n // 2 + 1), np.complex128)
        for symbol in np.unique(sequence):
            is_near = self._collide(symbol, others)
            spectra += np.fft.rfft(sequence == symbol).conj() * np.fft.rfft(is_near)
        return rounded(np.fft.irfft(spectra, n))[:, self.shifts]

    def by_pair(self) -> Ints:
        """[first, second]: the most collisions at any of the shifts, in any window."""
        total = len(self._rows)
        hits = np.zeros((self.count, total), np.int64)
        for first in range(self.count):
            hits[first, first:] = self.by_shift(first, slice(first, total)).max(axis=1)
        hits[:, : self.count] += np.triu(hits[:, : self.count], 1).T
        return hits

    def worst(self) -> Burst:
        """The first of the pairs, shifts and windows with the most collisions."""
        worst, total = Burst(0, 0, 0, 0, 0), len(self._rows)
        for first in verification.in_parts(range(self.count)):
            hits = self.by_shift(first, slice(first, total), worst.hits)
            later, place = map(int, np.unravel_index(hits.argmax(), hits.shape))
            if hits[later, place] > worst.hits:
                shift = self.shifts[place] if later else abs(self.shifts[place])
                worst = self._burst(first, first + later, shift)
        return worst

    def _burst(self, first: int, second: int, shift: int) -> Burst:
        collide = self._collide(self._rows[first], np.roll(self._rows[second], -shift))
        n, so_far = len(collide), np.cumsum(np.concatenate([[0], collide, collide]))
        in_window = (so_far[self.window : self.window + n] - so_far[:n]) * collide
        start = int(in_window.argmax()) if self.window < n else 0
        return Burst(int(in_window.max()), first, second, shift, start)


def _most_in_a_window(collide: Any, window: int, record: int) -> Ints:
    """For each row, or else 0 if that does not beat the record."""
    rows, n = collide.shape
    if window == n:
        return np.asarray(collide.view(np.uint8).sum(axis=1, dtype=np.min_scalar_type(n)))
    row, slot = np.divmod(np.flatnonzero(collide), n)
    hits = row * 3 * n + slot  # far enough apart that no window reaches into the next row
    twice = np.sort(np.concatenate([hits, hits[slot < window] + n]), kind="stable")
    # Some fullest window begins with a collision.
    starts = np.flatnonzero(twice[record:] - twice[: max(len(twice) - record, 0)] < window)
    in_window = np.searchsorted(twice, twice[starts] + window) - starts
    most = np.zeros(rows, np.int64)
    np.maximum.at(most, twice[starts] // (3 * n), in_window)
    return most
