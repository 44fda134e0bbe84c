"""Two blocks from quadratic characters, and from Hadamard sequences."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.families import m_sequences
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import is_prime, logarithms, prime_factors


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


def plans(n: int) -> Iterator[Plan]:
    primes = prime_factors(n)
    parameters = n, 2, n // 2 + (n % 4 == 1)
    if n > 2 and primes == [n]:
        yield Plan.of(parameters, n, "squares modulo a prime", legendre, n)
    if n % 2 and len(primes) == 2 and primes[1] - primes[0] in (2, 4):
        yield Plan.of(parameters, n, "two-prime sequence", two_primes, *primes)
    if n % 16 == 12:
        for plan in (*plans(n // 4), *m_sequences.plans(n // 4)):
            if (plan.m, plan.index) == (2, n // 8):
                yield Plan.of(
                    parameters, n, "a Hadamard sequence, four times", quadruple, plan.recipe
                )
