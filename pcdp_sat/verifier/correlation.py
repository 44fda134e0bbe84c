"""Exact Hamming correlations of sequences of small non-negative integers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pcdp_sat.support.arrays import Ints

_PAIRS_AT_ONCE = 1 << 22
_SHORT = 256


def _is_huge(pairs: Ints, n: int) -> Ints:
    """Is one Fourier transform cheaper than listing this many pairs?"""
    return np.flatnonzero(pairs > _quick_length(n) + 2048)


def _by_transform(left: Ints, right: Ints, symbols: Ints) -> Ints:
    n = len(left)
    if not len(symbols):
        return np.zeros(n, np.int64)
    length = _quick_length(n)
    spectrum = np.zeros(length // 2 + 1, np.complex128)
    for symbol in symbols:
        first = np.fft.rfft(left == symbol, length)
        second = first if right is left else np.fft.rfft(right == symbol, length)
        spectrum += first.conj() * second
    values = np.fft.irfft(spectrum, length)
    if length > n:
        values = values[:n] + values[-n:]
    return rounded(values)


def _quick_length(n: int) -> int:
    """n, if it has only small primes. Else padding spares numpy a slow, memory-hungry path."""
    if pow(2 * 3 * 5 * 7, n.bit_length(), n) == 0:
        return n
    return min(odd << ((2 * n - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15, 25))


def rounded(values: Any) -> Ints:
    """Rounding errors are far too small to matter. Checking spares us taking that on trust."""
    counts: Ints = np.rint(values).astype(np.int64)
    if np.abs(values - counts).max() > 0.1:
        raise ArithmeticError("the Fourier transform lost its precision")
    return counts


def _forward_differences(sequence: Ints, sizes: Ints, listed: Ints) -> Iterator[Ints]:
    """Yield y - x for all x < y that share one of the listed symbols, in pieces."""
    points = np.argsort(sequence, kind="stable")
    starts = np.cumsum(sizes) - sizes
    for size in np.unique(sizes[listed]):
        blocks = points[np.arange(size)[:, None] + starts[listed[sizes[listed] == size]]]
        for lag in range(1, size):
            yield (blocks[lag:] - blocks[:-lag]).ravel()


def _tally(pieces: Iterator[Ints], n: int) -> Ints:
    counts = np.zeros(n, np.int64)
    waiting: list[Ints] = []
    length = 0
    for piece in pieces:
        waiting.append(piece)
        length += len(piece)
        if length >= max(n, _PAIRS_AT_ONCE):
            counts += np.bincount(np.concatenate(waiting), minlength=n)
            waiting, length = [], 0
    if waiting:
        counts += np.bincount(np.concatenate(waiting), minlength=n)
    return counts


def autocorrelation(sequence: Ints) -> Ints:
    """Phi(g), the number of x with s(x) = s(x + g), for g = 0..n-1."""
    n, sizes = len(sequence), np.bincount(sequence)
    if n <= _SHORT:
        # Rows of n + 1 from a repeated sequence start one place later each.
        shifts = np.tile(sequence, n + 1).reshape(n, n + 1)[:, :n]
        return np.asarray(np.count_nonzero(shifts == sequence, axis=1))
    huge = _is_huge(sizes * sizes // 6, n)
    is_listed = sizes > 1
    is_listed[huge] = False
    forward = _tally(_forward_differences(sequence, sizes, np.flatnonzero(is_listed)), n)
    counts = _by_transform(sequence, sequence, huge)
    counts[1:] += forward[1:] + forward[:0:-1]
    counts[0] = n
    return counts


def cross_correlation(left: Ints, right: Ints) -> Ints:
    """The number of x with left(x) = right(x + g), for g = 0..n-1."""
    n, m = len(left), int(max(left.max(), right.max())) + 1
    sizes = [np.bincount(sequence, minlength=m) for sequence in (left, right)]
    lefts, rights = (
        np.split(np.argsort(sequence, kind="stable"), np.cumsum(size)[:-1])
        for sequence, size in zip((left, right), sizes, strict=True)
    )
    huge = _is_huge(sizes[0] * sizes[1] // 4, n)
    listed = np.setdiff1d(np.flatnonzero(sizes[0] * sizes[1]), huge)
    shifts = ((rights[symbol] - lefts[symbol][:, None]).ravel() % n for symbol in listed)
    return _tally(shifts, n) + _by_transform(left, right, huge)
