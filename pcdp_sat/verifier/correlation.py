"""Exact Hamming correlations of sequences of small non-negative integers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.verifying_progress import verification

_PAIRS_AT_ONCE = 1 << 22
_SHORT = 256


def _symbols_to_transform(pairs: Ints, n: int) -> Ints:
    """The symbols for which one Fourier transform is cheaper than listing their pairs."""
    return np.flatnonzero(pairs > _quick_length(n) + 2048)


def _by_transform(left: Ints, right: Ints, symbols: Ints) -> Ints:
    n = len(left)
    if not len(symbols):
        return np.zeros(n, np.int64)
    length = _quick_length(n)
    spectrum = np.zeros(length // 2 + 1, np.complex128)
    for symbol in verification.in_parts(symbols.tolist()):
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
    for size in verification.in_parts(np.unique(sizes[listed]).tolist()):
        blocks = points[np.arange(size)[:, None] + starts[listed[sizes[listed] == size]]]
        for lag in verification.in_parts(range(1, size)):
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
    n = len(sequence)
    sizes = np.bincount(sequence)
    if n <= _SHORT:
        # Rows of n + 1 from a repeated sequence start one place later each.
        shifts = np.tile(sequence, n + 1).reshape(n, n + 1)[:, :n]
        return np.asarray(np.count_nonzero(shifts == sequence, axis=1))
    transformed = _symbols_to_transform(sizes * sizes // 6, n)
    is_listed = sizes > 1
    is_listed[transformed] = False
    forward = _tally(_forward_differences(sequence, sizes, np.flatnonzero(is_listed)), n)
    counts = _by_transform(sequence, sequence, transformed)
    counts[1:] += forward[1:] + forward[:0:-1]
    counts[0] = n
    return counts


def _points_by_symbol(sequence: Ints, sizes: Ints) -> list[Ints]:
    return np.split(np.argsort(sequence, kind="stable"), np.cumsum(sizes)[:-1])


def cross_correlation(left: Ints, right: Ints) -> Ints:
    """The number of x with left(x) = right(x + g), for g = 0..n-1."""
    n, m = len(left), int(max(left.max(), right.max())) + 1
    left_sizes = np.bincount(left, minlength=m)
    right_sizes = np.bincount(right, minlength=m)
    lefts = _points_by_symbol(left, left_sizes)
    rights = _points_by_symbol(right, right_sizes)
    pairs = left_sizes * right_sizes
    transformed = _symbols_to_transform(pairs // 4, n)
    listed = np.setdiff1d(np.flatnonzero(pairs), transformed)
    shifts = ((rights[symbol] - lefts[symbol][:, None]).ravel() % n for symbol in listed)
    return _tally(shifts, n) + _by_transform(left, right, transformed)
