"""Two blocks from quadratic characters, and from Hadamard sequences."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.families import m_sequences
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime, logarithms, prime_factors


def legendre(p: int) -> Design:
    """The squares and the non-squares."""
    require(is_prime(p) and p > 2, "an odd prime p")
    return Design(logarithms(p) % 2)


def two_primes(p: int, q: int) -> Design:
    """The Jacobi symbol modulo pq. It is optimal for q = p + 2 and for q = p + 4."""
    require(is_prime(p) and is_prime(q) and 2 < p < q, "odd primes p < q")
    sequence = (np.tile(logarithms(p), q) + np.tile(logarithms(q), p)) % 2
    sequence[::p] = 1
    sequence[::q] = 0
    return Design(sequence)


def quadruple(hadamard: Design) -> Design:
    """Four periods of a Hadamard sequence, with every fourth term flipped."""
    require(hadamard.m == 2 and hadamard.n == 2 * hadamard.index + 1, "a (2k + 1, 2, k)-PCDP")
    return Design(np.tile(hadamard.array, 4) ^ (np.arange(4 * hadamard.n) % 4 == 0))


def binary_product(first: Design, second: Design) -> Design:
    """The sum modulo 2 of two binary sequences of coprime lengths.

    >>> binary_product(legendre(89), legendre(3)).index
    135
    """
    require(
        first.m == second.m == 2 and math.gcd(first.n, second.n) == 1,
        "two blocks each, and coprime lengths",
    )
    return Design(np.tile(first.array, second.n) ^ np.tile(second.array, first.n))


def alternating_legendre(p: int) -> Design:
    """The Legendre sequence plus t modulo 2, with 0 at both multiples of p: index p + 1."""
    sequence = np.tile(legendre(p).array, 2) ^ np.arange(2 * p) % 2
    sequence[::p] = 0
    return Design(sequence)


def _hadamard(n: int) -> Plan | None:
    """A design with two blocks and index (n - 1)/2."""
    if n % 4 != 3:
        return None
    for plan in (*_from_characters(n), *m_sequences.plans(n)):
        if plan.m == 2 and plan.index == n // 2:
            return plan
    return None


def plans(n: int) -> Iterator[Plan]:
    yield from _from_characters(n)
    half = n // 2
    rule = "the sum of two binary sequences"
    if n % 16 == 12 and (quarter := _hadamard(n // 4)):
        yield Plan.of((n, 2, half), n, "a Hadamard sequence, four times", quadruple, quarter.recipe)
    if n % 4 == 1:
        for a in divisors(n):
            b = n // a
            if a >= b or math.gcd(a, b) != 1:
                continue
            if (one := _hadamard(a)) and (other := _hadamard(b)):
                yield Plan.of((n, 2, half + 1), n, rule, binary_product, one.recipe, other.recipe)
    if n % 4 == 2 and is_prime(half):
        yield Plan.of(
            (n, 2, half + 1), n, "squares modulo a prime, alternating", alternating_legendre, half
        )
    elif n % 4 == 2 and (halved := _hadamard(half)):
        yield Plan.of((n, 2, half + 1), n, rule, binary_product, halved.recipe, Design([0, 1]))
    if n % 12 == 3 and is_prime(n // 3):
        factors = (next(_from_characters(p)).recipe for p in (n // 3, 3))
        yield Plan.of((n, 2, half + 2), n, rule, binary_product, *factors)


def _from_characters(n: int) -> Iterator[Plan]:
    primes = prime_factors(n)
    index = (n + 1) // 2 if n % 4 == 1 else n // 2
    parameters = n, 2, index
    if n > 2 and primes == [n]:
        yield Plan.of(parameters, n, "squares modulo a prime", legendre, n)
    if n % 2 and len(primes) == 2 and primes[1] - primes[0] in (2, 4):
        yield Plan.of(parameters, n, "two-prime sequence", two_primes, *primes)
