"""Sets from arithmetic modulo a number."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from pcdp_sat.constructions.families.cyclotomic import common_order, coset_of, unit_of_order
from pcdp_sat.constructions.sets.plan import Offer
from pcdp_sat.designs.sequence_set import MAX_COUNT
from pcdp_sat.support.arithmetic import divisors, is_prime, logarithms, prime_factors
from pcdp_sat.support.arrays import Ints


def _numbers(count: int) -> Ints:
    return np.arange(count)[:, None]


def _powers(base: int, count: int, modulus: int) -> Ints:
    return np.array([pow(base, i, modulus) for i in range(count)])


def welch(n: int) -> Iterator[Offer]:
    """Permutations: g^t modulo p = n + 1, plus each constant modulo n."""

    def rows(count: int) -> Ints:
        return (np.argsort(logarithms(n + 1)[1:]) + _numbers(count)) % n

    if n > 1 and is_prime(n + 1):
        yield Offer(n, n, n, 2, f"Welch's permutations modulo {n + 1}", rows, 1, n)


def linear(n: int) -> Iterator[Offer]:
    """Permutations: at modulo n, for each a below the least prime of n."""

    def rows(count: int) -> Ints:
        return (_numbers(count) + 1) * np.arange(n) % n

    if n > 1:
        most = prime_factors(n)[0] - 1
        yield Offer(n, n, most, 1, "multiples of t", rows, 1, most)


def kumar(n: int) -> Iterator[Offer]:
    """The multiplication table of Z_p, plus each constant."""
    p = math.isqrt(n)

    def rows(count: int) -> Ints:
        return (np.outer(np.arange(p), np.arange(p)).ravel() + _numbers(count)) % p

    if p * p == n and is_prime(p):
        yield Offer(n, p, p, p, "Kumar's multiplication table", rows, 2 * p - 1, n)


def polynomials(p: int) -> Iterator[Offer]:
    """t^(k+1), plus any polynomial of degree below k."""

    def rows(k: int, count: int) -> Ints:
        values = np.tile(np.arange(p), (count, 1))
        for i in reversed(range(k)):
            values = (values * np.arange(p) + _numbers(count) // p**i) % p
        return values

    if not is_prime(p):
        return
    for k in range(1, p - 1):
        if p ** (k - 1) >= MAX_COUNT:
            return
        yield Offer(p, p, p**k, k, f"polynomials of degree {k + 1}", partial(rows, k), k + 1, p**k)


def cyclotomic(v: int) -> Iterator[Offer]:
    """The coset of g^j t under a group of f units."""

    def rows(f: int, count: int) -> Ints:
        multipliers = _powers(unit_of_order(v, None), count, v)
        return coset_of(v, f)[multipliers[:, None] * np.arange(v) % v]

    if v < 2:
        return
    for f in divisors(common_order(v))[1:]:
        most = (prime_factors(v)[0] - 1) // f
        rule = f"cosets of a group of {f} units"
        yield Offer(v, (v - 1) // f + 1, most, f, rule, partial(rows, f), f, f * most)


def even_windows(n: int) -> Iterator[Offer]:
    """g^j t h^(t mod e) modulo v, for n = ev. Its hits are spread evenly over the period."""

    def rows(e: int, count: int) -> Ints:
        v = n // e
        t = np.arange(n)
        first = t % v * _powers(unit_of_order(v, e), e, v)[t % e] % v
        return _powers(unit_of_order(v, None), count, v)[:, None] * first % v

    for e in divisors(n)[1:-1]:
        if common_order(n // e) % e == 0:
            most = (prime_factors(n // e)[0] - 1) // e
            rule = "multiples of t, in turns"
            yield Offer(n, n // e, most, e, rule, partial(rows, e), e, e * most)
