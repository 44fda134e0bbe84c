"""The collisions in a set of sequences, given as the rows of an array."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.verifying_progress import verification
from pcdp_sat.verifier.correlation import autocorrelation, cross_correlation, rounded

_PAIRS_AT_ONCE = 1 << 22
_TILE = 64
_TILE_BYTES = 60_000_000
_KEPT_BYTES = 450_000_000
_SINGLE_PRECISION = 1 << 20


class Collision(NamedTuple):
    """Sequence `first` at slot x agrees with `second` at x + shift, for this many x."""

    first: int
    second: int
    shift: int
    hits: int


def worst_by_pair(sequences: Ints, others: Ints) -> Ints:
    """[i, j]: the most hits of sequence i with sequence j at any shift, but for i = j at 0.

    The columns go on through `others`.
    """
    count, n = sequences.shape
    every = np.vstack([sequences, others])
    every = np.unique(every, return_inverse=True)[1].reshape(every.shape)
    uses = np.bincount(every.ravel())
    m = len(uses)
    # Rough costs in nanoseconds. All three ways give the same numbers.
    cells = count * (len(every) - count / 2) * n
    listing = 5 * float(uses @ uses) * count / len(every) + 3 * cells
    transforms = (10 + m / 15) * cells + 15 * m * every.size
    if listing < transforms:
        method = _by_listing
    elif 16 * m * n <= _TILE_BYTES:
        method = _by_transforms
    else:
        method = _pair_by_pair
    worst = np.triu(method(every, count))
    worst[:, :count] += np.triu(worst[:, :count], 1).T
    return worst


def hits_by_shift(every: Ints, i: int, j: int) -> Ints:
    """Of two rows, but for i = j at 0. A fixed sequence has -1 for any other channel."""
    if i != j:
        return cross_correlation(every[i] + 1, every[j] + 1)
    return np.append(0, autocorrelation(every[i])[1:])


def _pair_by_pair(every: Ints, count: int) -> Ints:
    worst = np.zeros((count, len(every)), np.int64)
    for i in verification.in_parts(range(count)):
        for j in verification.in_parts(range(i, len(every))):
            worst[i, j] = hits_by_shift(every, i, j).max()
    return worst


def _by_listing(every: Ints, count: int) -> Ints:
    """For each slot of a sequence, list the slots of it and later ones that share its symbol."""
    total, n = every.shape
    uses = np.bincount(every.ravel())
    owners, slots = np.divmod(np.argsort(every.ravel(), kind="stable"), n)
    places = owners * 2 * n + slots + n
    ends = np.cumsum(uses)
    starts = ends - uses
    worst = np.zeros((count, total), np.int64)
    for i in verification.in_parts(range(count)):
        sequence = every[i]
        lengths = (ends - starts)[sequence]
        hits = np.zeros((total - i) * 2 * n, np.int64)
        for part in np.array_split(np.arange(n), 1 + lengths.sum() // _PAIRS_AT_ONCE):
            runs = lengths[part]
            at = np.repeat(ends[sequence[part]] - np.cumsum(runs), runs) + np.arange(runs.sum())
            hits += np.bincount(places[at] - np.repeat(part + i * 2 * n, runs), minlength=len(hits))
        by_shift = hits.reshape(-1, 2, n).sum(axis=1)
        by_shift[0, 0] = 0
        worst[i, i:] = by_shift.max(axis=1)
        starts += np.bincount(sequence, minlength=len(uses))
    return worst


def _by_transforms(every: Ints, count: int) -> Ints:
    """At each frequency, the spectra of all pairs are one product of matrices."""
    total, n = every.shape
    m = int(every.max()) + 1
    # The error is below n (m + log n) units in the last place, so far below one half.
    real = np.float32 if n * (m + 64) <= _SINGLE_PRECISION else np.float64
    row_bytes = n * real().itemsize
    tile = max(1, min(_TILE, _TILE_BYTES // (m * row_bytes), int((_TILE_BYTES / row_bytes) ** 0.5)))

    def spectra(first: int) -> Any:
        """[frequency, sequence, symbol]"""
        rows = every[first : first + tile]
        symbols = np.arange(m)[:, None]
        result = np.empty((n // 2 + 1, len(rows), m), np.result_type(real, np.complex64))
        for k, row in enumerate(rows):
            result[:, k] = np.fft.rfft((row == symbols).astype(real)).T
        return result

    fetch: Callable[[int], Any] = spectra
    if total * m * row_bytes <= _KEPT_BYTES:
        fetch = cache(spectra)
    worst = np.zeros((count + tile, total), np.int64)
    for i in verification.in_parts(range(0, count, tile)):
        left = fetch(i).conj()
        for j in range(i, total, tile):
            hits = np.fft.irfft(left @ fetch(j).transpose(0, 2, 1), n, axis=0)
            if i == j:
                np.fill_diagonal(hits[0], 0)
            worst[i : i + hits.shape[1], j : j + tile] = rounded(hits.max(axis=0))
    return worst[:count]


def worst_collision(every: Ints, by_pair: Ints) -> Collision:
    i, j = map(int, np.unravel_index(by_pair.argmax(), by_pair.shape))
    hits = hits_by_shift(every, i, j)
    return Collision(i, j, int(hits.argmax()), int(hits.max()))
