"""Sets of sequences from arithmetic modulo a number.

Below, g is a primitive root of every prime of the modulus.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from pcdp_sat.constructions.families.cyclotomic import common_order, coset_of, unit_of_order
from pcdp_sat.constructions.recipe import require
from pcdp_sat.constructions.sets.plan import Offer
from pcdp_sat.designs.sequence_set import MAX_COUNT, SequenceSet
from pcdp_sat.support.arithmetic import divisors, is_prime, logarithms, prime_factors
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import whole_number


def _numbers(count: int) -> Ints:
    return np.arange(count)[:, None]


def _powers(base: int, count: int, modulus: int) -> Ints:
    return np.array([pow(base, i, modulus) for i in range(count)])


def welch(n: int) -> Iterator[Offer]:
    """(p - 1, p - 1, p - 1, 2), for an odd prime p.

    The sequences are permutations: g^t modulo p, plus each constant modulo p - 1.
    """

    def rows(count: int) -> Ints:
        return (np.argsort(logarithms(n + 1)[1:]) + _numbers(count)) % n

    if n > 1 and is_prime(n + 1):
        yield Offer(n, n, n, 2, f"Welch's permutations modulo {n + 1}", rows, 1, n)


def linear(n: int) -> Iterator[Offer]:
    """(n, n, p - 1, 1), where p is the least prime of n.

    The sequences are permutations: ct modulo n, for 0 < c < p.
    """

    def rows(count: int) -> Ints:
        return (_numbers(count) + 1) * np.arange(n) % n

    if n > 1:
        most = prime_factors(n)[0] - 1
        yield Offer(n, n, most, 1, "multiples of t, which hop by constant steps", rows, 1, most)


def kumar(n: int) -> Iterator[Offer]:
    """(p^2, p, p, p), for a prime p.

    The sequences are the multiplication table of Z_p, row after row, plus each constant.
    """
    p = math.isqrt(n)

    def rows(count: int) -> Ints:
        return (np.outer(np.arange(p), np.arange(p)).ravel() + _numbers(count)) % p

    if p * p == n and is_prime(p):
        yield Offer(n, p, p, p, "Kumar's multiplication table", rows, 2 * p - 1, n)


def polynomials(p: int) -> Iterator[Offer]:
    """(p, p, p^k, k), for a prime p and 1 <= k < p - 1.

    The sequences are t^(k+1) modulo p, plus each polynomial of degree below k.
    """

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
    """(v, (v - 1)/f + 1, (p - 1)/f, f), where p is the least prime of v.

    Every prime of v must be 1 modulo f, and f >= 2. Term t of sequence j is the coset of g^j t
    under a group of f units.
    """

    def rows(f: int, count: int) -> Ints:
        multipliers = _powers(unit_of_order(v, None), count, v)
        return coset_of(v, f)[multipliers[:, None] * np.arange(v) % v]

    if v < 2:
        return
    for f in divisors(common_order(v))[1:]:
        most = (prime_factors(v)[0] - 1) // f
        rule = f"cosets of a group of {f} units"
        yield Offer(v, (v - 1) // f + 1, most, f, rule, partial(rows, f), f, f * most)


def residues(p: int, e: int, count: int | None = None) -> SequenceSet:
    """Build a set from the classes of power residues modulo a prime.

    Let p = ef + 1. For t > 0, term t of sequence j is log t + j modulo e, to the base of the least
    primitive root. Term 0 is -j if f is odd, and otherwise 0.

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself.

    Args:
        p: A prime.
        e: A divisor of p - 1, at least 2.
        count: How many of the e sequences to build. The default is all.

    Returns:
        The verified set, of length p on e symbols. Its index is at most f + 1.

    Raises:
        InputError: If an argument does not meet its condition, or the set is too large.

    Examples:
        >>> from pcdp_sat.constructions import residues
        >>> residues(101, 20)
        <(101, 20, 6)-set of 20>
    """
    p, e = whole_number("p", p, 2), whole_number("e", e, 2)
    require(is_prime(p) and (p - 1) % e == 0, "a prime p = 1 mod e")
    return _residues(p, e).build(count)


def _residues(p: int, e: int) -> Offer:
    f = (p - 1) // e

    def rows(count: int) -> Ints:
        symbols = (logarithms(p) + _numbers(count)) % e
        symbols[:, :1] = -_numbers(count) % e if f % 2 else 0
        return symbols

    return Offer(p, e, e, f + 1, f"power residues modulo {p}", rows, f + 1, p - 1 + e)


def residue_offers(p: int) -> Iterator[Offer]:
    if is_prime(p):
        yield from (_residues(p, e) for e in divisors(p - 1)[1:])


def even_windows(n: int) -> Iterator[Offer]:
    """(ev, v, (p - 1)/e, e), where p is the least prime of v.

    Every prime of v must be 1 modulo e, and e >= 2. Sequence j is g^j t h^(t mod e) modulo v, for a
    unit h of order e. Its hits are spread evenly over the period.
    """

    def rows(e: int, count: int) -> Ints:
        v = n // e
        t = np.arange(n)
        first = t % v * _powers(unit_of_order(v, e), e, v)[t % e] % v
        return _powers(unit_of_order(v, None), count, v)[:, None] * first % v

    for e in divisors(n)[1:-1]:
        if common_order(n // e) % e == 0:
            most = (prime_factors(n // e)[0] - 1) // e
            rule = "multiples of t, in turns"
            yield Offer(n, n // e, most, e, rule, partial(rows, e), e, e * most, is_even=True)
