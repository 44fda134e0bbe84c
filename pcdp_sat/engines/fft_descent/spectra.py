"""The transforms of a table's blocks. What is read off them is rounded, and so exact.

Single precision takes half the time. It is used for as long as its results are small and lie close
to whole numbers. Either precision then rounds to the same, so the choice changes no table.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints

Barring = Callable[[int], Any]
"""For a symbol, the slots at which it may not go."""

MAX_WEIGHT = 255

_PARTS = 8
_SINGLE_LIMIT = 1 << 18
"""Below this, a unit in the last place of single precision is at most 1/64."""
_SINGLE_ERROR = 0.25


class OutOfTimeError(Exception):
    pass


class _ImpreciseError(Exception):
    pass


def transform_length(n: int) -> int:
    """n itself if its primes are small, and else a length that holds two periods."""
    if pow(2 * 3 * 5 * 7, n.bit_length(), n) == 0:
        return n
    return min(odd << ((2 * n - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15, 25))


class Spectra:
    def __init__(self, n: int, m: int, threads: Threads) -> None:
        self._n, self._length, self._threads = n, transform_length(n), threads
        self._blocks = np.empty((m, self._length // 2 + 1), np.complex64)
        self._parts = [part for part in np.array_split(np.arange(m), _PARTS) if len(part)]

    @property
    def _is_single(self) -> bool:
        return self._blocks.dtype == np.complex64

    def _use_double(self) -> None:
        self._blocks = np.empty(self._blocks.shape, np.complex128)

    def _rounded(self, values: Any) -> Any:
        """It overwrites the values."""
        whole = np.rint(values)
        if self._is_single:
            errors = np.abs(np.subtract(values, whole, out=values), out=values)
            if max(whole.max(), -whole.min()) >= _SINGLE_LIMIT or errors.max() >= _SINGLE_ERROR:
                raise _ImpreciseError
        return whole

    def _each_part(self, task: Callable[[Ints], Any]) -> list[Any]:
        results = self._threads.run(task, self._parts, self._blocks.size)
        if len(results) < len(self._parts):
            raise OutOfTimeError
        return results

    def take(self, table: Ints) -> Ints:
        """Transform the blocks of a table, and return Phi, with 0 at shift 0."""
        try:
            return self._take(table)
        except _ImpreciseError:
            self._use_double()
            return self._take(table)

    def _take(self, table: Ints) -> Ints:
        def power(symbols: Ints) -> Any:
            total = np.zeros(self._blocks.shape[1])
            for symbol in symbols:
                spectrum = self._blocks[symbol]
                block = (table == symbol).astype(spectrum.real.dtype)
                # Scaled, because numpy leaves single precision for a transform that is not.
                np.fft.rfft(block, self._length, norm="forward", out=spectrum)
                total += spectrum.real**2 + spectrum.imag**2
            return total

        n = self._n
        pairs = np.fft.irfft(sum(self._each_part(power)), self._length) * self._length**2
        phi = pairs[:n] + pairs[-n:] if self._length > n else pairs
        phi[0] = 0
        return np.asarray(self._rounded(phi), np.int64)

    def cheapest(self, table: Ints, weights: Ints, is_barred: Barring | None) -> tuple[Ints, Ints]:
        """For each slot, the symbol whose pairs weigh least there, and what changing to it gains.

        The table is the one last taken. `weights` is by difference.
        """
        try:
            return self._cheapest(table, weights, is_barred)
        except _ImpreciseError:
            self._use_double()
            self._take(table)
            return self._cheapest(table, weights, is_barred)

    def _cheapest(self, table: Ints, weights: Ints, is_barred: Barring | None) -> tuple[Ints, Ints]:
        n, m = self._n, len(self._blocks)
        wrapped = np.zeros(self._length)
        wrapped[:n] = wrapped[-n:] = weights
        response = (np.fft.rfft(wrapped).real * self._length).astype(self._blocks.real.dtype)
        integer: Any = np.int32 if self._is_single else np.int64
        present = np.empty(n, integer)

        def price(symbols: Ints) -> Ints:
            least = np.full(n, np.iinfo(integer).max, integer)
            for symbol in symbols.tolist():
                sums = np.fft.irfft(self._blocks[symbol] * response, self._length)[:n]
                prices = self._rounded(sums).astype(integer)
                np.copyto(present, prices, where=table == symbol)
                prices *= m  # so that the least of them also tells its symbol
                prices += symbol
                is_allowed = True if is_barred is None else ~is_barred(symbol)
                np.minimum(least, prices, out=least, where=is_allowed)
            return least

        prices, symbols = np.divmod(np.min(self._each_part(price), axis=0), m)
        return symbols, present - prices
