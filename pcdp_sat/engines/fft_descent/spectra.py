"""The transforms of a table's blocks. What is read off them is rounded, and so exact."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints

MAX_WEIGHT = 255
"""With weights no larger, the error of single precision stays near a hundredth."""

_PARTS = 8
_BARRED = 1 << 30


class OutOfTimeError(Exception):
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

    def _each_part(self, task: Callable[[Ints], Any]) -> list[Any]:
        results = self._threads.run(task, self._parts, self._blocks.size)
        if len(results) < len(self._parts):
            raise OutOfTimeError
        return results

    def take(self, table: Ints) -> Ints:
        """Transform the blocks of a table, and return Phi, with 0 at shift 0."""

        def power(symbols: Ints) -> Any:
            total = np.zeros(self._blocks.shape[1])
            for symbol in symbols:
                spectrum = self._blocks[symbol]
                # Scaled, because numpy leaves single precision for a transform that is not.
                np.fft.rfft(
                    (table == symbol).astype(np.float32), self._length, norm="forward", out=spectrum
                )
                total += spectrum.real**2 + spectrum.imag**2
            return total

        n, pairs = (
            self._n,
            np.fft.irfft(sum(self._each_part(power)), self._length) * self._length**2,
        )
        phi: Ints = np.rint(pairs[:n] + pairs[-n:] * (self._length > n)).astype(np.int64)
        phi[0] = 0
        return phi

    def cheapest(
        self, table: Ints, weights: Ints, is_barred: Callable[[int], Any] | None
    ) -> tuple[Ints, Ints]:
        """For each slot, the symbol whose pairs weigh least there, and what changing to it gains.

        `weights` is by difference. `is_barred` says at which slots a symbol may not go.
        """
        n, m = self._n, len(self._blocks)
        wrapped = np.zeros(self._length)
        wrapped[:n] = wrapped[-n:] = weights
        response = (np.fft.rfft(wrapped).real * self._length).astype(np.float32)
        present = np.empty(n, np.int32)

        def price(symbols: Ints) -> Ints:
            least = np.full(n, _BARRED, np.int32)
            for symbol in symbols.tolist():
                prices = np.rint(
                    np.fft.irfft(self._blocks[symbol] * response, self._length)[:n]
                ).astype(np.int32)
                np.copyto(present, prices, where=table == symbol)
                prices *= m  # so that the least of them also tells its symbol
                prices += symbol
                np.minimum(
                    least,
                    prices,
                    out=least,
                    where=True if is_barred is None else ~is_barred(symbol),
                )
            return least

        prices, symbols = np.divmod(np.min(self._each_part(price), axis=0), m)
        return symbols, present - prices
