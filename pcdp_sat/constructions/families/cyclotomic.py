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
    """Blocks of size f and index f - 1; for odd f, zero can join a block at index f.

    >>> cosets(13, 3)
    <(13, [1^1 3^4], 2)-PCDP>
    """
    sequence = coset_of(v, f)
    return Design(np.maximum(sequence - 1, 0) if join_zero else sequence)


def cosets_with_lines(v: int, e: int) -> Design:
    """Index e - 2 on ev points: cosets on the multiples of e, and lines through the rest."""
    on_multiples = v + coset_of(v, e - 1)
    lines = [np.arange(v) * pow(j, -1, v) % v for j in range(1, e)]
    return Design(np.column_stack([on_multiples, *lines]).ravel())


def paired_classes(p: int, e: int) -> Design:
    """Neighbouring cyclotomic classes of order 2e, joined in pairs."""
    require(
        is_prime(p) and p % 4 == 3 and e >= 3 and (p - 1) % (2 * e) == 0, "p = 2ek + 1 = 3 mod 4"
    )
    return Design(logarithms(p) % (2 * e) // 2)


def paired_cosets(v: int, f: int) -> Design:
    """Paired classes for composite v: each coset of squares of f/2 units, with g times itself.

    >>> paired_cosets(301, 6).index
    6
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
    """A whist tournament on 3p points: one triple, and blocks of size 4, at index 3."""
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
