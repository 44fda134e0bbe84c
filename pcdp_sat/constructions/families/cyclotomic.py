"""Blocks that are cosets of a group of units."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import (
    combine,
    divisors,
    factorisation,
    is_prime,
    logarithms,
    prime_factors,
    primitive_root,
)
from pcdp_sat.support.arrays import Ints


def common_order(v: int) -> int:
    """The largest f that divides p - 1 for every prime p of v."""
    return math.gcd(*(p - 1 for p in prime_factors(v)))


def unit_of_order(v: int, f: int | None) -> int:
    """It has order f modulo every prime of v. For None, it is a primitive root of each."""
    unit, modulus = 0, 1
    for p, e in factorisation(v):
        exponent = p ** (e - 1) * (p - 1) // f if f else 1
        local = pow(primitive_root(p), exponent, p**e)
        unit = int(combine(unit, modulus, local, p**e))
        modulus *= p**e
    return unit


def coset_of(v: int, f: int) -> Ints:
    """The orbits of a unit whose order is f modulo every prime of v. Zero is block 0."""
    require(v > 1 and f >= 2 and common_order(v) % f == 0, "f >= 2 to divide p - 1 for each prime")
    unit = unit_of_order(v, f)
    least = points = np.arange(v)
    for doubling in range((f - 1).bit_length()):
        least = np.minimum(least, least[points * pow(unit, 1 << doubling, v) % v])
    return compact(least)


def cosets(v: int, f: int, join_zero: bool = False) -> Design:
    """Split Z_v into the cosets of a group of f units.

    Take a unit u whose order is f modulo v and modulo every prime factor of v. The blocks are {0}
    and the sets {x, ux, ..., u^(f-1) x}. For a prime v, these are the cyclotomic classes.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        v: The length, greater than 1.
        f: The size of a coset, at least 2. It must divide p - 1 for every prime factor p of v.
        join_zero: Whether 0 joins the coset of 1. Otherwise it is a block by itself.

    Returns:
        A (v, (v - 1)/f + 1, f - 1)-PCDP. With `join_zero`, it has (v - 1)/f blocks, and its index
        is f for odd f, and f + 1 for even f.

    Raises:
        InputError: If v or f does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import cosets
        >>> cosets(13, 3)
        <(13, [1^1 3^4], 2)-PCDP>
        >>> cosets(13, 3, join_zero=True)
        <(13, [3^3 4^1], 3)-PCDP>
    """
    sequence = coset_of(v, f)
    return Design(np.maximum(sequence - 1, 0) if join_zero else sequence)


def cosets_with_lines(v: int, e: int) -> Design:
    """Build a design of index e - 2 on ev points, from cosets and lines.

    The multiples of e are a copy of Z_v, and are split as by `cosets(v, e - 1)`. The other points
    form the lines {j + ejc : 0 < j < e}, one for each c in Z_v.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        v: An integer greater than 1, whose prime factors are all 1 modulo e - 1.
        e: An integer, at least 3.

    Returns:
        An (ev, (ev - 1)/(e - 1) + 1, e - 2)-PCDP. One block is {0}, and the others have e - 1
        points.

    Raises:
        InputError: If v or e does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import cosets_with_lines
        >>> cosets_with_lines(7, 4)
        <(28, [1^1 3^9], 2)-PCDP>
    """
    is_usable = v > 1 and e >= 3 and common_order(v) % (e - 1) == 0
    require(is_usable, "e >= 3, and e - 1 to divide p - 1 for each prime p of v")
    on_multiples = v + coset_of(v, e - 1)
    lines = [np.arange(v) * pow(j, -1, v) % v for j in range(1, e)]
    return Design(np.column_stack([on_multiples, *lines]).ravel())


def paired_classes(p: int, e: int) -> Design:
    """Split Z_p into e blocks, each of two cyclotomic classes of order 2e.

    Class i holds the residues whose logarithm, to the least primitive root, is i modulo 2e. Block j
    is the union of classes 2j and 2j + 1. Zero joins block 0.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: A prime that is 3 modulo 4.
        e: The number of blocks: an odd divisor of p - 1, at least 3.

    Returns:
        A (p, e, f)-PCDP with f = (p - 1)/e, which is optimal. One block has f + 1 points, and the
        others have f.

    Raises:
        InputError: If p or e does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import paired_classes
        >>> paired_classes(19, 3)
        <(19, [6^2 7^1], 6)-PCDP>
    """
    require(
        is_prime(p) and p % 4 == 3 and e >= 3 and (p - 1) % (2 * e) == 0, "p = 2ek + 1 = 3 mod 4"
    )
    return Design(logarithms(p) % (2 * e) // 2)


def paired_cosets(v: int, f: int) -> Design:
    """Split Z_v into blocks that are each two cosets of a group of f/2 units.

    This extends `paired_classes` to composite lengths. Let g be a primitive root of every prime
    factor of v. Half of the non-zero points count as squares, and g times them gives the other
    half. Each coset C of squares forms a block with gC. Zero joins the block of 1.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        v: The length, greater than 1. Each of its prime factors must be 3 modulo 4, and 1 modulo f.
        f: An even number, greater than 2.

    Returns:
        A (v, (v - 1)/f, f)-PCDP, which is optimal. One block has f + 1 points, and the others have
        f. The exception is v = f + 1, which gives a single block of index v.

    Raises:
        InputError: If v or f does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import paired_cosets
        >>> paired_cosets(301, 6)
        <(301, [6^49 7^1], 6)-PCDP>
    """
    primes = factorisation(v)
    is_usable = v > 1 and f > 2 and f % 2 == 0 and common_order(v) % f == 0
    require(
        is_usable and all(p % 4 == 3 for p, _ in primes),
        "even f > 2, and primes 3 mod 4 and 1 mod f",
    )
    points = np.arange(v)
    is_square = np.ones(v, bool)
    for p, e in reversed(primes):  # the first prime at which a point is not 0 decides
        unit_part = points % p**e
        for _ in range(e - 1):
            unit_part = np.where(unit_part % p, unit_part, unit_part // p)
        is_square = np.where(unit_part, logarithms(p)[unit_part % p] % 2 == 0, is_square)
    squares = np.where(is_square, points, points * pow(unit_of_order(v, None), -1, v) % v)
    squares[0] = 1
    return Design(compact(coset_of(v, f // 2)[squares]))


def moore(p: int) -> Design:
    """Build a design of index 3 on 3p points, from Moore's whist tournament.

    One block is {0, p, 2p}. Each of the others has 4 points, whose residues modulo p are x, ix, -x
    and -ix, where i^2 = -1. Modulo 3, they alternate between two values.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: A prime that is 1 modulo 4.

    Returns:
        A (3p, (3p + 1)/4, 3)-PCDP, which is optimal.

    Raises:
        InputError: If p is not such a prime.

    Examples:
        >>> from pcdp_sat.constructions import moore
        >>> moore(13)
        <(39, [3^1 4^9], 3)-PCDP>
    """
    require(is_prime(p) and p % 4 == 1, "a prime p = 1 mod 4")
    points = np.arange(3 * p)
    quarter, base = np.divmod(logarithms(p)[points % p], (p - 1) // 4)
    return Design(np.where(points % p, 1 + 3 * base + (points - quarter % 2) % 3, 0))


def plans(n: int) -> Iterator[Plan]:
    if n < 2:
        return
    for f in divisors(common_order(n))[1:]:
        rule = f"cosets of a group of {f} units"
        classes = (n - 1) // f
        yield Plan.of((n, classes + 1, f - 1), f, rule, cosets, n, f, sizes=[1])
        if f % 2:
            yield Plan.of((n, classes, f), f + 1, rule, cosets, n, f, True)
        elif n % 4 == 3 and classes >= 3 and is_prime(n):
            rule = "paired cyclotomic classes"
            yield Plan.of((n, classes, f), f + 1, rule, paired_classes, n, classes)
        elif f > 2 and classes >= 3 and all(p % 4 == 3 for p in prime_factors(n)):
            yield Plan.of((n, classes, f), f + 1, "paired cosets", paired_cosets, n, f)
    for e in divisors(n)[:-1]:
        if e >= 3 and common_order(n // e) % (e - 1) == 0:
            parameters = n, (n - 1) // (e - 1) + 1, e - 2
            rule = "cosets with lines"
            yield Plan.of(parameters, e - 1, rule, cosets_with_lines, n // e, e, sizes=[1])
    if n % 12 == 3 and is_prime(n // 3):
        yield Plan.of((n, (n + 1) // 4, 3), 4, "Moore's whist tournament", moore, n // 3)
