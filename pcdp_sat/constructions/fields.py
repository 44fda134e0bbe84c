"""Finite fields of any prime-power order, with whole runs of powers as arrays."""

import math
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from pcdp_sat.designs.blocks import compact
from pcdp_sat.support.arithmetic import divisors, factorisation, is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints

MAX_LISTED_ORDER = 1 << 22
"""Of a field that is listed whole for the sake of sequences that are much shorter."""


def subfields(order: int) -> list[tuple[int, int]]:
    """The pairs (q, r) with q^r = order, for prime powers q."""
    if not is_prime_power(order):
        return []
    ((p, degree),) = factorisation(order)
    return [(p**d, degree // d) for d in divisors(degree)]


class Field:
    """GF(q). The modulus and the primitive element are the first that work, in a fixed order."""

    def __init__(self, q: int) -> None:
        import flint  # late, because it is slow to load and a stored answer does without it

        ((self.p, self.degree),) = factorisation(q)
        self.q = q
        polynomials = flint.fmpz_mod_poly_ctx(self.p)
        candidates = (polynomials([*self._digits(number), 1]) for number in count(1))
        self._context: Any = flint.fq_default_ctx(
            modulus=next(f for f in candidates if f.is_irreducible())
        )
        cofactors = [(q - 1) // r for r in set(prime_factors(q - 1))]
        first = self.p if self.degree > 1 else 1  # an extension has no primitive element in GF(p)
        elements = map(self._element, count(first))
        self.primitive = next(a for a in elements if not any((a**e).is_one() for e in cofactors))

    def _digits(self, number: int) -> list[int]:
        return [number // self.p**i % self.p for i in range(self.degree)]

    def _element(self, number: int) -> Any:
        return self._context(self._digits(number))

    def coordinates(self, exponents: range, position: int = 0) -> Ints:
        """One coordinate of a^t for each exponent t, where a is the primitive element.

        A coordinate is linear, so a table of baby steps times one of giant steps gives them all.
        """
        a = self.primitive
        width = math.isqrt(len(exponents)) + 1
        basis = [self._element(self.p**i) for i in range(self.degree)]
        baby_steps = [(a ** (exponents.step * i)).to_list() for i in range(width)]
        giant_steps = []
        for t in exponents[::width]:
            power = a**t
            giant_steps.append([(power * z).to_list()[position] for z in basis])
        products = np.array(giant_steps, np.int64) @ np.array(baby_steps, np.int64).T
        values: Ints = products.ravel()[: len(exponents)] % self.p
        return values

    @cached_property
    def powers(self) -> Ints:
        """a^t for t = 0..q-2. An element is the number that has its coordinates as digits."""
        exponents = range(self.q - 1)
        return np.asarray(
            sum(self.p**i * self.coordinates(exponents, i) for i in range(self.degree))
        )

    @cached_property
    def logarithms(self) -> Ints:
        """Of each element. Zero gets -1."""
        table = np.full(self.q, -1)
        table[self.powers] = np.arange(self.q - 1)
        return table

    def add(self, x: Ints | int, y: Ints | int) -> Ints:
        if self.p == 2:
            return np.asarray(x ^ y)
        places = (self.p**i for i in range(self.degree))
        return np.asarray(sum((x // place + y // place) % self.p * place for place in places))

    def times_power(self, x: Ints | int, exponent: Ints | int) -> Ints:
        """x times a^exponent."""
        return np.where(x, self.powers[(self.logarithms[x] + exponent) % (self.q - 1)], 0)

    def zech_logarithms(self) -> Ints:
        """log(a^t + 1) for t = 0..q-2, and -1 where a^t + 1 is zero."""
        constant = self.powers % self.p
        return np.asarray(self.logarithms[self.powers - constant + (constant + 1) % self.p])

    def recurrence_logarithms(self) -> Ints:
        """log u_t for t = 0..q, for an m-sequence u of degree 2. Only u_0 is zero, and gets -1.

        The later terms follow from u_(t+q+1) = a u_t.
        """
        candidates = (self._recurrence(trace) for trace in range(1, self.q))
        return np.asarray(self.logarithms[next(u for u in candidates if u[1:].all())])

    def _recurrence(self, trace: int) -> Ints:
        """u_0 to u_q, for u_0 = 0, u_1 = 1 and u_(t+2) = trace u_(t+1) - a u_t."""

        def times(x: Ints, factor: int, power: int = 0) -> Ints:
            if factor == 0:
                return np.zeros_like(x)
            return self.times_power(x, self.logarithms[factor] + power)

        log_minus_one = 0 if self.p == 2 else (self.q - 1) // 2
        log_minus_a = log_minus_one + 1
        u = np.array([0, 1, trace])
        while len(u) <= self.q:  # u_(k+t) = u_(k+1) u_t - a u_k u_(t-1)
            first = times(u[2:], int(u[-1]))
            second = times(u[1:-1], int(u[-2]), log_minus_a)
            u = np.append(u, self.add(first, second))
        return u[: self.q + 1]

    def windows(self, q: int, k: int) -> Ints:
        """For each t, k successive traces of a^t to the subfield GF(q), as one number below q^k.

        That is a linear map over GF(q) onto GF(q)^k, and 0 stands for the zero vector.
        """
        constant = self.coordinates(range(self.q - 1))
        symbols = np.zeros_like(constant)
        for offset in self._window_offsets(q, k):
            symbols = symbols * self.p + np.roll(constant, -offset)
        return symbols

    def windows_at(self, q: int, k: int, exponents: range) -> Ints:
        """Some of the `windows`, in a field that may be far too large to list."""
        start, stop, step = exponents.start, exponents.stop, exponents.step
        symbols = np.zeros(len(exponents), np.int64)
        for offset in self._window_offsets(q, k):
            symbols *= self.p
            symbols += self.coordinates(range(start + offset, stop + offset, step))
        return symbols

    def _window_offsets(self, q: int, k: int) -> list[int]:
        """The coordinates of x times a basis of GF(q) determine the trace of x to GF(q)."""
        step = (self.q - 1) // (q - 1)
        basis = range(0, step * factorisation(q)[0][1], step)
        return [power + term for power in basis for term in range(k)]

    def affine_classes(self, q: int, k: int, f: int) -> Ints:
        """Each element's orbit under x -> hx + v, for h^f = 1 and v in the kernel of `windows`.

        That kernel is orbit 0.
        """
        by_logarithm = self.windows(q, k).reshape(f, -1).min(axis=0)
        return compact(
            np.where(self.logarithms < 0, 0, by_logarithm[self.logarithms % len(by_logarithm)])
        )
