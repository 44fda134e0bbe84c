"""Two blocks: an almost difference set and its complement (section 4 of the paper)."""

import math
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import Plan, Recipe, require
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import AlmostDifferenceSet
from pcdp_sat.support.arithmetic import is_prime, is_prime_power, logarithms
from pcdp_sat.support.arrays import Ints


def lempel_cohn_eastman(q: int) -> AlmostDifferenceSet:
    """Proposition 4.4: the t for which a^t + 1 is a non-square of GF(q).

    >>> lempel_cohn_eastman(9)
    <(8,4,1;2)-ADS>
    """
    require(q % 2 and q > 3 and is_prime_power(q), "an odd prime power q > 3")
    logarithms = Field(q).zech_logarithms()
    return AlmostDifferenceSet(q - 1, np.flatnonzero((logarithms > 0) & (logarithms % 2 == 1)))


def quartic_indicator(p: int, triple: tuple[int, ...]) -> Ints:
    """The set of Proposition 4.5 for the classes (i, j, l), as a sequence of 0 and 1."""
    i, j, last = triple
    classes = np.tile(logarithms(p) % 4, 2)
    is_odd = np.arange(2 * p) % 2
    is_member = (classes == j) | (classes == np.where(is_odd, last, i))
    indicator: Ints = is_member.astype(np.int64)
    indicator[[0, p]] = 1, 0
    return indicator


def two_squares(p: int) -> tuple[int, int]:
    """The positive s and t with p = s^2 + 4t^2, for a prime p = 1 mod 4."""
    pairs = ((math.isqrt(p - 4 * t * t), t) for t in range(1, math.isqrt(p // 4) + 1))
    return next((s, t) for s, t in pairs if s * s + 4 * t * t == p)


def _best_quartic_indicator(p: int) -> Ints:
    """The sign of t depends on the primitive root, so the triples are tried."""
    # Multiplying by a fourth power fixes the set, which leaves these shifts to compare.
    _, representatives = np.unique(logarithms(p)[1:] % 4, return_index=True)
    shifts = [p, *(representatives + 1), *(representatives + 1 + p)]

    def spread(triple: tuple[int, ...]) -> tuple[int, int]:
        indicator = quartic_indicator(p, triple).astype(bool)
        counts = [int(np.sum(indicator == np.roll(indicator, shift))) for shift in shifts]
        return max(counts), -min(counts)

    triples = [(0, *rest) for rest in permutations((1, 2, 3), 2)]
    return quartic_indicator(p, min(triples, key=spread))


def ding_helleseth_martinsen(p: int) -> AlmostDifferenceSet:
    """Proposition 4.5: quartic classes in Z_2 x Z_p.

    >>> ding_helleseth_martinsen(13)
    <(26,13,6;19)-ADS>
    """
    require(
        is_prime(p) and p % 8 == 5 and 1 in two_squares(p), "a prime s^2 + 4 or 1 + 4t^2, t odd"
    )
    return AlmostDifferenceSet(2 * p, np.flatnonzero(_best_quartic_indicator(p)))


def quartic_pcdp(p: int) -> Design:
    """The best set of Proposition 4.5 and its complement, almost difference set or not."""
    require(is_prime(p) and p % 8 == 5, "a prime p = 5 mod 8")
    return Design(_best_quartic_indicator(p))


def pcdp_from_ads(ads: AlmostDifferenceSet) -> Design:
    """Propositions 4.2 and 4.3: the set and its complement."""
    return Design(np.bincount(ads.points, minlength=ads.n))


def plans(n: int) -> Iterator[Plan]:
    if n % 2 or n < 4:
        return
    half = n // 2
    if n % 4 == 0:
        parameters = n, 2, half
        name = f"({n},{half},{(n - 4) // 4};{n // 4})-ADS"
        rule = "a set and its complement, Proposition 4.2"
    else:
        parameters = n, 2, half + 1
        name = f"({n},{half},{(n - 2) // 4};{(3 * n - 2) // 4})-ADS"
        rule = "a set and its complement, Proposition 4.3"
    if is_prime_power(n + 1):
        ads = Recipe(name, "Lempel-Cohn-Eastman, Proposition 4.4", lempel_cohn_eastman, (n + 1,))
        yield Plan.of(parameters, half, rule, pcdp_from_ads, ads)
    if half % 8 == 5 and is_prime(half):
        if 1 in two_squares(half):
            source = "Ding-Helleseth-Martinsen, Proposition 4.5"
            ads = Recipe(name, source, ding_helleseth_martinsen, (half,))
            yield Plan.of(parameters, half, rule, pcdp_from_ads, ads)
        elif two_squares(half)[1] == 3:
            yield Plan.of(
                parameters, half, "the quartic classes of Proposition 4.5", quartic_pcdp, half
            )
