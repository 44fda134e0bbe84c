"""Finite fields of any prime-power order, with whole runs of powers as arrays."""

import math
from itertools import count
from typing import Any

import numpy as np

from pcdp_sat.arithmetic import factorisation, prime_factors
from pcdp_sat.arrays import Ints


class Field:
    """GF(q). The modulus and the primitive element are the first that work, in a fixed order."""

    def __init__(self, q: int) -> None:
        import flint

        ((self.p, self.degree),) = factorisation(q)
        self.q = q
        polynomials = flint.fmpz_mod_poly_ctx(self.p)
        candidates = (polynomials([*self._digits(number), 1]) for number in count(1))
        self._context: Any = flint.fq_default_ctx(
            modulus=next(f for f in candidates if f.is_irreducible())
        )
        cofactors = [(q - 1) // r for r in set(prime_factors(q - 1))]
        elements = map(self._element, count(self.p if self.degree > 1 else 1))
        self.primitive = next(a for a in elements if not any((a**e).is_one() for e in cofactors))

    def _digits(self, number: int) -> list[int]:
        return [number // self.p**i % self.p for i in range(self.degree)]

    def _element(self, number: int) -> Any:
        return self._context(self._digits(number))

    def coordinates(self, exponents: range, position: int = 0) -> Ints:
        """One coordinate of a^t for each exponent t, where a is the primitive element.

        A coordinate is linear, so a table of baby steps times one of giant steps gives them all.
        """
        a, width = self.primitive, math.isqrt(len(exponents)) + 1
        basis = [self._element(self.p**i) for i in range(self.degree)]
        babies = np.array([(a ** (exponents.step * i)).to_list() for i in range(width)], np.int64)
        giants = np.array(
            [
                [(g * z).to_list()[position] for z in basis]
                for g in (a**t for t in exponents[::width])
            ],
            np.int64,
        )
        values: Ints = (giants @ babies.T).ravel()[: len(exponents)] % self.p
        return values

    def zech_logarithms(self) -> Ints:
        """log(a^t + 1) for t = 0..q-2, and -1 where a^t + 1 is zero."""
        exponents = range(self.q - 1)
        constant = self.coordinates(exponents)
        rest = sum(self.p**i * self.coordinates(exponents, i) for i in range(1, self.degree))
        logarithm = np.full(self.q, -1)
        logarithm[rest + constant] = exponents
        return np.asarray(logarithm[rest + (constant + 1) % self.p])
