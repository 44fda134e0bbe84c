"""Sets of any length, cut from an m-sequence."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import count as count_from

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import require
from pcdp_sat.constructions.sets.plan import Need, Offer
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.support.arithmetic import is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import whole_number

_MAX_ORDER = 1 << 21
_MAX_CUBIC_ORDER = 1 << 12
_MAX_SPANS = 1 << 26
"""Over all the decimations that are compared. That is every one, for q up to 139."""


def cut(q: int, n: int, count: int = 1, degree: int = 2) -> SequenceSet:
    """Build a set of any length, by cutting pieces off an m-sequence over GF(q).

    An m-sequence u of degree r is a linear recurring sequence of the greatest period, q^r - 1.
    Term t of sequence j is u(jn + t). A cyclic shift of a piece is two stretches of u, and two
    stretches agree where a third has its zeros. For degree 3, u is decimated so as to spread its
    zeros evenly. The symbols are not used equally often.

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself.

    Args:
        q: A prime power: at most 2^21 for degree 2, and at most 4,096 for degree 3.
        n: The length, at least 2.
        count: The number of sequences. n times this must be below q^r.
        degree: The degree r, which is 2 or 3.

    Returns:
        The verified set, on q symbols if it has as many slots. For degree 2, its index is at most
        floor((n - 2)/(q + 1)) + 2. For degree 3, it is at most the most zeros in two stretches
        of n terms in all.

    Raises:
        InputError: If an argument does not meet its condition, or the set is too large.

    Examples:
        >>> from pcdp_sat.constructions import cut
        >>> cut(79, 1000, 6)
        <(1000, 79, 14)-set of 6>
        >>> cut(13, 247, 8, degree=3)
        <(247, 13, 25)-set of 8>
    """
    q, n = whole_number("q", q, 2), whole_number("n", n, 2)
    count, degree = whole_number("the count", count, 1), whole_number("the degree", degree, 2, 3)
    limit = _MAX_ORDER if degree == 2 else _MAX_CUBIC_ORDER
    require(q <= limit and is_prime_power(q), f"a prime power q, up to {limit:,}")
    refuse_if_too_large(n, count)
    require(n * count < q**degree, f"fewer than q^{degree} hops in all")
    return (_quadratic(q, n) if degree == 2 else _cubic(q, n)).build(count)


def cut_offers(need: Need) -> Iterator[Offer]:
    """The largest field is the best, and so is the lowest degree that has room."""
    n, hops = need.n, need.n * need.count
    if n < 2 or need.m < 2:
        return
    q = next(filter(is_prime_power, range(min(need.m, _MAX_ORDER), 1, -1)))
    if hops < q**2:
        yield _quadratic(q, n)
    elif hops < q**3:
        # One stretch has two zeros in a row, and the other has its share of them.
        least_index = 2 + -(-(n - 2) * (q + 1) // _zero_period(q))
        if least_index <= need.index:
            yield _cubic(q, n)


def _quadratic(q: int, n: int) -> Offer:
    def rows(count: int) -> Ints:
        turn, point = np.divmod(np.arange(count * n).reshape(count, n), q + 1)
        return np.where(
            point == 0, q - 1, (Field(q).recurrence_logarithms()[point] + turn) % (q - 1)
        )

    rule = f"pieces of an m-sequence of degree 2 over GF({q})"
    return Offer(n, q, (q * q - 1) // n, (n - 2) // (q + 1) + 2, rule, rows, q, q)


@lru_cache(maxsize=1 << 8)
def _cubic(q: int, n: int) -> Offer:
    decimations, spans = _spans_of_zeros(q)
    promises = _most_zeros_in_two_stretches(spans, q, n)
    # Adding a period keeps the zeros, and makes the decimation an m-sequence.
    lifts = count_from(int(decimations[promises.argmin()]), _zero_period(q))
    step = next(a for a in lifts if math.gcd(a, q - 1) == 1)

    def rows(count: int) -> Ints:
        return Field(q**3).windows_at(q, 1, range(0, count * n * step, step)).reshape(count, n)

    rule = f"pieces of an m-sequence of degree 3 over GF({q})"
    return Offer(n, q, (q**3 - 1) // n, int(promises.min()), rule, rows, q * q, q * q)


def _zero_period(q: int) -> int:
    """An m-sequence of degree 3 has q + 1 zeros in each run of this length."""
    return q * q + q + 1


@lru_cache(maxsize=1 << 5)
def _spans_of_zeros(q: int) -> tuple[Ints, Ints]:
    """Some decimations, and [decimation, k]: the fewest terms in a row that hold k + 1 zeros."""
    period = _zero_period(q)
    zeros = np.flatnonzero(Field(q**3).windows_at(q, 1, range(period)) == 0)
    factors = _inequivalent_units(q)
    places = np.sort(zeros[:, None] * factors % period, axis=0)
    twice = np.vstack([places, places + period]).astype(np.min_scalar_type(2 * period))
    spans = [(twice[k : k + q + 1] - twice[: q + 1]).min(axis=0) + 1 for k in range(q + 1)]
    decimations = np.array([pow(factor, -1, period) for factor in factors.tolist()])
    return decimations, np.array(spans, np.int64).T


def _inequivalent_units(q: int) -> Ints:
    """Multiplying the zeros by the characteristic only shifts them, and by -1 reflects them."""
    period, (p, *others) = _zero_period(q), prime_factors(q**3)
    most = max(_MAX_SPANS // period, 1)
    units = np.arange(1, min(period // 2 + 1, 20 * most))
    units = units[np.gcd(units, period) == 1]
    for power in range(1, len(others) + 1):
        images = units * pow(p, power, period) % period
        units = units[units <= np.minimum(images, period - images)]
    return np.asarray(units[:most])


def _most_zeros_in_two_stretches(spans: Ints, q: int, n: int) -> Ints:
    """For each decimation. The first stretch may as well end at zeros, and fit in a period."""
    period, row = _zero_period(q), np.arange(len(spans))[:, None]
    firsts = spans[:, : np.sum(spans.min(axis=0) <= n)]
    periods, rest = np.divmod(n - firsts, period)
    # With each row raised by a period more, one search serves them all.
    in_rest = np.searchsorted((spans + row * period).ravel(), rest + row * period, "right")
    in_second = periods * (q + 1) + in_rest - row * (q + 1)
    in_both = np.arange(1, firsts.shape[1] + 1) + in_second
    return np.asarray(np.where(firsts <= n, in_both, 0).max(axis=1))
