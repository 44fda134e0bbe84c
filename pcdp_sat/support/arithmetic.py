"""Elementary number theory."""

import math
import operator
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from pcdp_sat.support.arrays import Ints

_MAX_TRIAL_DIVISION = 1 << 16


@lru_cache(maxsize=1 << 12)
def factorisation(n: int) -> tuple[tuple[int, int], ...]:
    """The pairs (prime, exponent), in increasing order."""
    if not 0 < n <= _MAX_TRIAL_DIVISION:
        from flint import fmpz  # loading it takes a tenth of a quick command's time

        return tuple(sorted((int(p), int(e)) for p, e in fmpz(n).factor()))
    exponents: Counter[int] = Counter()
    rest, p = operator.index(n), 2
    while p * p <= rest:
        if rest % p == 0:
            exponents[p] += 1
            rest //= p
        else:
            p += 1
    if rest > 1:
        exponents[rest] += 1
    return tuple(exponents.items())


def prime_factors(n: int) -> list[int]:
    """In increasing order, with repeats."""
    return [p for p, e in factorisation(n) for _ in range(e)]


def is_prime(n: int) -> bool:
    return n > 1 and factorisation(n) == ((n, 1),)


def is_prime_power(n: int) -> bool:
    return n > 1 and len(factorisation(n)) == 1


def divisors(n: int) -> list[int]:
    found = [1]
    for p, e in factorisation(n):
        found = [d * p**i for d in found for i in range(e + 1)]
    return sorted(found)


def units(n: int) -> Iterator[int]:
    """Modulo n, from 1 up."""
    return (a for a in range(1, max(n, 2)) if math.gcd(a, n) == 1)


def primitive_root(p: int) -> int:
    return next(
        a for a in range(1, p) if all(pow(a, (p - 1) // r, p) != 1 for r in prime_factors(p - 1))
    )


def logarithms(p: int) -> Ints:
    """The logarithm of each residue to the least primitive root. Zero gets 0."""
    powers, root = np.ones(1, np.int64), primitive_root(p)
    while len(powers) < p - 1:
        powers = np.append(powers, powers * pow(root, len(powers), p) % p)
    table = np.zeros(p, np.int64)
    table[powers[: p - 1]] = np.arange(p - 1)
    return table


def combine(x: Ints | int, u: int, y: Ints | int, v: int) -> Ints:
    """The residue modulo uv that is x modulo u and y modulo v, for coprime u and v."""
    return np.asarray(x % u + u * ((y - x % u) % v * pow(u, -1, v) % v))


def poisson_peak(mean: int, counts: int) -> int:
    """Roughly the greatest of so many counts that follow Poisson's law."""
    log_counts = 2 * counts.bit_length() // 3
    return mean + math.isqrt(2 * mean * log_counts) + log_counts // 3
