"""Sets of sequences from finite fields.

Below, q is a prime power and a is a primitive element.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import count as count_from
from itertools import islice

import numpy as np

from pcdp_sat.constructions.families.m_sequences import projective_spaces
from pcdp_sat.constructions.fields import MAX_LISTED_ORDER, Field, subfields
from pcdp_sat.constructions.sets.plan import Need, Offer
from pcdp_sat.designs.sequence_set import MAX_COUNT
from pcdp_sat.support.arithmetic import divisors, is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints

_MAX_EXAMINED = 4096
_POLE_SYMBOLS_TRIED = 4


def lempel_greenberger(n: int) -> Iterator[Offer]:
    """(p^r - 1, p^k, p^k, p^(r-k)), for a prime p and 1 <= k <= r.

    The sequences are k coordinates of a^t in GF(p^r), plus each constant.
    """

    def rows(m: int, count: int) -> Ints:
        field = Field(n + 1)
        return field.add(field.powers % m, np.arange(count)[:, None])

    if not is_prime_power(n + 1):
        return
    rule = f"Lempel-Greenberger over GF({n + 1})"
    for m in divisors(n + 1)[1:]:
        index = (n + 1) // m
        yield Offer(n, m, m, index, rule, partial(rows, m), index, n)


def _evaluated(q: int, exponents: list[int], numbers: list[int]) -> Ints:
    """Polynomials at each a^t. The digits of a number, lowest first, are their coefficients."""
    field = Field(q)
    t = np.arange(q - 1)
    values: Ints = np.zeros((1, 1), np.int64)
    for i, exponent in enumerate(exponents):
        coefficients = np.array([[number // q**i % q] for number in numbers])
        values = field.add(values, field.times_power(coefficients, exponent * t))
    return values


def reed_solomon(n: int) -> Iterator[Offer]:
    """(q - 1, q, q^k, k), for 1 <= k < q - 1.

    The sequences are polynomials in x = a^t, no two of which are shifts of each other. If k + 1 is
    below every prime of q - 1, there is also (q - 1, q, (q^(k+1) - 1)/(q - 1), k).
    """
    q = n + 1

    def with_x(k: int, count: int) -> Ints:
        return _evaluated(q, [1, 0, *range(2, k + 1)], [1 + q * i for i in range(count)])

    def every_orbit(k: int, count: int) -> Ints:
        """A shift can make the highest coefficient 1."""
        monic = (number for degree in count_from() for number in range(q**degree, 2 * q**degree))
        return _evaluated(q, list(range(1, k + 2)), list(islice(monic, count)))

    if not is_prime_power(q):
        return
    rule = f"Reed-Solomon over GF({q})"
    for k in range(1, n):
        if q ** (k - 1) >= MAX_COUNT:
            return
        yield Offer(n, q, q**k, k, rule, partial(with_x, k), k, n * q ** (k - 1))
        if k + 1 < prime_factors(n)[0]:
            orbits = (q ** (k + 1) - 1) // n
            yield Offer(
                n, q, orbits, k, f"{rule}, all orbits", partial(every_orbit, k), k + 1, q**k
            )


def affine_classes(n: int) -> Iterator[Offer]:
    """(q^r - 1, e + 1, e, f q^(r-k)), for f >= 2 dividing q - 1, 1 <= k < r and e = (q^k - 1)/f.

    Term t is the orbit of a^t + b under the maps x -> hx + v, with h^f = 1 and v in a subspace of
    dimension r - k. There is one b from each orbit but the subspace.
    """

    def rows(q: int, k: int, f: int, count: int) -> Ints:
        field = Field(n + 1)
        classes = field.affine_classes(q, k, f)
        firsts = np.unique(classes, return_index=True)[1]
        return classes[field.add(field.powers, firsts[1 : count + 1, None])]

    for q, r in subfields(n + 1):
        rule = f"affine classes of GF({q}^{r})"
        for k in range(1, r):
            for f in divisors(q - 1)[1:]:
                e = (q**k - 1) // f
                index = f * q ** (r - k)
                yield Offer(n, e + 1, e, index, rule, partial(rows, q, k, f), index, e * index)


def trace(n: int) -> Iterator[Offer]:
    """((q^r - 1)/d, q^k, d, (q^(r-k) - 1)/d), for d >= 2 dividing q - 1 and coprime to r.

    The sequences are the d decimations of an m-sequence of degree r over GF(q), in windows of k
    terms, for 1 <= k < r.
    """

    def rows(q: int, r: int, k: int, count: int) -> Ints:
        return Field(q**r).windows(q, k).reshape(n, -1).T[:count]

    for points in divisors(n):
        for q, r in projective_spaces(points):
            d, rest = divmod(q - 1, n // points)
            if rest or d < 2 or math.gcd(d, r) != 1 or q**r > MAX_LISTED_ORDER:
                continue
            rule = f"decimations of an m-sequence of degree {r} over GF({q})"
            for k in range(1, r):
                uses = q ** (r - k)
                index, members = (uses - 1) // d, partial(rows, q, r, k)
                yield Offer(n, q**k, d, index, rule, members, uses, uses, is_even=r == 2)


def sidelnikov(n: int) -> Iterator[Offer]:
    """(q - 1, e + 1, e, f) and (q - 1, e, e, f + 2), for q = ef + 1 and e >= 2.

    Sequence j is log(a^t + 1) + j modulo e. The pole, where a^t = -1, has a symbol of its own in
    the first set, and takes an old one in the second.
    """
    if not is_prime_power(n + 1):
        return
    rule = f"Sidelnikov sequences over GF({n + 1})"
    for e in divisors(n)[1:]:
        f = n // e
        yield Offer(n, e + 1, e, f, rule, partial(_sidelnikov_rows, n, e, None, range(e)), f, n)
        yield _with_no_pole(n, e, 0, range(e), f + 2)


def chosen_sidelnikov(need: Need) -> Iterator[Offer]:
    """(q - 1, e, K, f + 1): a choice of K offsets j, for short lengths and f > 1."""
    n = need.n
    if n <= _MAX_EXAMINED and is_prime_power(n + 1):
        for e in divisors(n)[1:-1]:
            if need.is_met_by(e, e, n // e + 1):
                yield _with_safe_offsets(n, e)


@lru_cache(maxsize=1 << 10)
def _with_safe_offsets(n: int, e: int) -> Offer:
    zech = Field(n + 1).zech_logarithms()
    choices = ((pole, _safe_offsets(zech, e, pole)) for pole in range(min(e, _POLE_SYMBOLS_TRIED)))
    pole, offsets = max(choices, key=lambda choice: len(choice[1]))
    return _with_no_pole(n, e, pole, offsets, n // e + 1)


def _with_no_pole(n: int, e: int, pole: int, offsets: Sequence[int], index: int) -> Offer:
    rule = f"Sidelnikov sequences over GF({n + 1}), with no pole"
    rows = partial(_sidelnikov_rows, n, e, pole, offsets)
    return Offer(n, e, len(offsets), index, rule, rows, n // e + 1, n)


def _sidelnikov_rows(n: int, e: int, pole: int | None, offsets: Sequence[int], count: int) -> Ints:
    logarithms = Field(n + 1).zech_logarithms()
    is_pole = logarithms < 0
    added = np.array(offsets[:count])[:, None]
    if pole is None:
        return np.where(is_pole, e, (logarithms + added) % e)
    return np.asarray((np.where(is_pole, pole, logarithms) + added) % e)


def _safe_offsets(zech: Ints, e: int, pole_symbol: int) -> list[int]:
    """Offsets j, no two of which let both poles add a hit at a shift that has f already."""
    shifts = np.arange(1, len(zech))
    pole = int(zech.argmin())
    ahead = (zech[(pole + shifts) % len(zech)] - pole_symbol) % e
    behind = (pole_symbol - zech[pole - shifts]) % e
    bad = ahead[(ahead == behind) & (ahead != 0) & (ahead != shifts % e)]
    is_free = np.ones(e, bool)
    offsets = []
    for j in range(e):
        if is_free[j]:
            offsets.append(j)
            is_free[(j + bad) % e] = is_free[(j - bad) % e] = False
    return offsets
