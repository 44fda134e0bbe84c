"""Two blocks from quadratic characters, and from Hadamard sequences."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.families import m_sequences
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime, logarithms, prime_factors


def legendre(p: int) -> Design:
    """Split Z_p into the squares and the non-squares: the Legendre sequence.

    Block 0 holds the (p + 1)/2 squares, 0 included. Block 1 holds the (p - 1)/2 non-squares.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: An odd prime.

    Returns:
        A (p, 2, (p - 1)/2)-PCDP for p = 3 mod 4, and a (p, 2, (p + 1)/2)-PCDP for p = 1 mod 4. Both
        are optimal.

    Raises:
        InputError: If p is not an odd prime.

    Examples:
        >>> from pcdp_sat.constructions import legendre
        >>> legendre(7)
        <(7, [3^1 4^1], 3)-PCDP>
        >>> legendre(7).blocks
        ((0, 1, 2, 4), (3, 5, 6))
    """
    require(is_prime(p) and p > 2, "an odd prime p")
    return Design(logarithms(p) % 2)


def two_primes(p: int, q: int) -> Design:
    """Split Z_pq into two blocks by the Jacobi symbol.

    Block 1 holds the non-zero multiples of p, and the units that are a square modulo exactly one of
    p and q. Block 0 holds the rest.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: An odd prime.
        q: A greater prime.

    Returns:
        A (pq, 2, (pq - 1)/2)-PCDP for q = p + 2, and a (pq, 2, (pq + 1)/2)-PCDP for q = p + 4. Both
        are optimal. For other q, no index is promised.

    Raises:
        InputError: If p and q are not odd primes with p < q.

    Examples:
        >>> from pcdp_sat.constructions import two_primes
        >>> two_primes(3, 5)
        <(15, [7^1 8^1], 7)-PCDP>
    """
    require(is_prime(p) and is_prime(q) and 2 < p < q, "odd primes p < q")
    sequence = (np.tile(logarithms(p), q) + np.tile(logarithms(q), p)) % 2
    sequence[::p] = 1
    sequence[::q] = 0
    return Design(sequence)


def quadruple(hadamard: Design) -> Design:
    """Repeat a Hadamard sequence four times, and flip every fourth term.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks. Its sequence gives the block of
    each point. A Hadamard sequence is that of a (v, 2, (v - 1)/2)-PCDP.

    Args:
        hadamard: A (v, 2, (v - 1)/2)-PCDP, such as `legendre(v)` for a prime v = 3 mod 4.

    Returns:
        A (4v, 2, 2v)-PCDP, which is optimal.

    Raises:
        InputError: If the design has other parameters.

    Examples:
        >>> from pcdp_sat.constructions import legendre, quadruple
        >>> quadruple(legendre(7))
        <(28, [13^1 15^1], 14)-PCDP>
    """
    require(hadamard.m == 2 and hadamard.n == 2 * hadamard.index + 1, "a (2k + 1, 2, k)-PCDP")
    return Design(np.tile(hadamard.array, 4) ^ (np.arange(4 * hadamard.n) % 4 == 0))


def binary_product(first: Design, second: Design) -> Design:
    """Add two binary sequences of coprime lengths, modulo 2.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks. Its sequence gives the block of
    each point. A Hadamard sequence is that of a (v, 2, (v - 1)/2)-PCDP.

    Written with the terms 1 and -1, the result has the product of the two autocorrelations. With n
    the product of the lengths, its index is:

    - (n + 1)/2 for two Hadamard sequences;
    - n/2 + 1 for a Hadamard sequence and the sequence 0, 1;
    - (n + 3)/2 for `legendre(p)` with p = 1 mod 4, and `legendre(3)`.

    Args:
        first: A design with two blocks.
        second: Another, whose length is coprime to that of the first.

    Returns:
        A design with two blocks on n points.

    Raises:
        InputError: If either design does not have two blocks, or the lengths share a factor.

    Examples:
        >>> from pcdp_sat.constructions import binary_product, legendre
        >>> binary_product(legendre(3), legendre(7))
        <(21, [10^1 11^1], 11)-PCDP>
        >>> binary_product(legendre(89), legendre(3)).index
        135
    """
    require(
        first.m == second.m == 2 and math.gcd(first.n, second.n) == 1,
        "two blocks each, and coprime lengths",
    )
    return Design(np.tile(first.array, second.n) ^ np.tile(second.array, first.n))


def alternating_legendre(p: int) -> Design:
    """Repeat the Legendre sequence twice, and flip every second term.

    Block 1 holds the even points of Z_2p that are non-squares modulo p, and the odd points that are
    non-zero squares. Block 0 holds the rest, 0 and p included.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: An odd prime.

    Returns:
        A (2p, 2, p + 1)-PCDP, which is optimal. Its blocks have p + 1 and p - 1 points.

    Raises:
        InputError: If p is not an odd prime.

    Examples:
        >>> from pcdp_sat.constructions import alternating_legendre
        >>> alternating_legendre(7)
        <(14, [6^1 8^1], 8)-PCDP>
    """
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
