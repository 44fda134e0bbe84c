"""Sets whose period is a multiple of q + 1, the number of points on a circle over GF(q)."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.fields import MAX_LISTED_ORDER, Field
from pcdp_sat.constructions.recipe import require
from pcdp_sat.constructions.sets.plan import Offer
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.arithmetic import divisors, is_prime_power
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import whole_number


def circle(q: int, e: int, count: int | None = None) -> SequenceSet:
    """Build a set from the logarithms of an m-sequence of degree 2 over GF(q).

    Let u be that sequence, whose zeros lie q + 1 apart. Write e = Dk, with D a power of 2 and k
    odd, and let c = (k + 1)/2. Term t of sequence j is log u(t) - ct + j modulo e, or a symbol of
    its own where u(t) = 0. The term ct cuts the period down to D(q + 1).

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself.

    Args:
        q: A prime power.
        e: A divisor of q - 1, at least 2.
        count: How many of the k sequences to build. The default is all.

    Returns:
        The verified set, of length D(q + 1) on e + 1 symbols. Its index is at most D(q - 1)/e.

    Raises:
        InputError: If an argument does not meet its condition, or the set is too large.

    Examples:
        >>> from pcdp_sat.constructions import circle
        >>> circle(43, 21)
        <(44, 22, 2)-set of 21>
    """
    q, e = whole_number("q", q, 2), whole_number("e", e, 2)
    require(is_prime_power(q) and (q - 1) % e == 0, "a prime power q = 1 mod e")
    return _circle(q, e).build(count)


def _circle(q: int, e: int) -> Offer:
    turns = e & -e
    n, odd_part, index = turns * (q + 1), e // turns, turns * (q - 1) // e

    def rows(count: int) -> Ints:
        t = np.arange(n)
        turn, point = np.divmod(t, q + 1)
        first = Field(q).recurrence_logarithms()[point] + turn - (odd_part + 1) // 2 * t
        return np.where(point == 0, e, (first + np.arange(count)[:, None]) % e)

    rule = f"logarithms round a circle over GF({q})"
    return Offer(n, e + 1, odd_part, index, rule, rows, min(2 * index, q), q)


def circle_offers(n: int) -> Iterator[Offer]:
    for turns in divisors(n & -n):
        if is_prime_power(q := n // turns - 1):
            yield from (_circle(q, e) for e in divisors(q - 1)[1:] if e & -e == turns)


def mds(q: int, count: int | None = None) -> SequenceSet:
    """Build a large set of index 2 from a cyclic maximum distance separable (MDS) code.

    Let a be a primitive element of GF(q^2). The sequences are the trace of a^(j + (q-1)t) to
    GF(q), plus each constant. Two agree where a line meets a circle, so at most twice.

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself.

    Args:
        q: A prime power, up to 2,048.
        count: How many of the q^2 - q sequences to build. The default is all.

    Returns:
        The verified set, of length q + 1 on q symbols. Its index is at most 2.

    Raises:
        InputError: If an argument does not meet its condition, or the set is too large.

    Examples:
        >>> from pcdp_sat.constructions import mds
        >>> mds(7)
        <(8, 7, 2)-set of 42>
    """
    offers = list(mds_offers(whole_number("q", q, 2) + 1))
    require(offers, "a prime power q, up to 2,048")
    return offers[0].build(count)


def mds_offers(n: int) -> Iterator[Offer]:
    q = n - 1

    def rows(count: int) -> Ints:
        j, constant = np.divmod(np.arange(count)[:, None], q)
        traces = Field(q * q).windows(q, 1)[(j + (q - 1) * np.arange(n)) % (q * q - 1)]
        return Field(q).add(traces, constant)

    if q * q <= MAX_LISTED_ORDER and is_prime_power(q):
        yield Offer(n, q, q * q - q, 2, f"a cyclic MDS code over GF({q})", rows, 2, q * q - 1)
