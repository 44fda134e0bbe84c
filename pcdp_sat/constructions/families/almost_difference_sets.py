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
    """Build the almost difference set of Lempel, Cohn and Eastman in Z_(q-1).

    An (n, k, lambda; t)-ADS, or almost difference set, is a set of k points of Z_n in which t
    non-zero differences occur lambda times, and the others lambda + 1 times. This one holds the i
    for which a^i + 1 is a non-square of GF(q), where a is a primitive element. `pcdp_from_ads`
    turns it into an optimal design with two blocks.

    Args:
        q: An odd prime power, at least 5.

    Returns:
        For q = 1 mod 4, a (q - 1, (q - 1)/2, (q - 5)/4; (q - 1)/4)-ADS. For q = 3 mod 4, a
        (q - 1, (q - 1)/2, (q - 3)/4; (3q - 5)/4)-ADS.

    Raises:
        InputError: If q is not an odd prime power of at least 5.

    Examples:
        >>> from pcdp_sat.constructions import lempel_cohn_eastman
        >>> lempel_cohn_eastman(9)
        <(8,4,1;2)-ADS>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 4.4.
        A. Lempel, M. Cohn and W. L. Eastman, "A class of binary sequences with optimal
            autocorrelation properties", IEEE Trans. Inform. Theory 23 (1977), 38-42.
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
    """Build the almost difference set of Ding, Helleseth and Martinsen in Z_2p.

    An (n, k, lambda; t)-ADS, or almost difference set, is a set of k points of Z_n in which t
    non-zero differences occur lambda times, and the others lambda + 1 times. `pcdp_from_ads` turns
    this one into an optimal design with two blocks.

    Let D_0 to D_3 be the cosets of the non-zero fourth powers modulo p. The set holds 0, the even
    points whose residue is in D_i or D_j, and the odd points whose residue is in D_l or D_j. Which
    triple (i, j, l) works depends on the primitive root, so the triples are tried.

    Args:
        p: A prime of the form x^2 + 4 or 1 + 4x^2, with x odd: 5, 13, 29, 37, 53, 101, 173, ...

    Returns:
        A (2p, p, (p - 1)/2; (3p - 1)/2)-ADS.

    Raises:
        InputError: If p is not such a prime.

    Examples:
        >>> from pcdp_sat.constructions import ding_helleseth_martinsen
        >>> ding_helleseth_martinsen(13)
        <(26,13,6;19)-ADS>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 4.5.
        C. Ding, T. Helleseth and H. Martinsen, "New families of binary sequences with optimal
            three-level autocorrelation", IEEE Trans. Inform. Theory 47 (2001), 428-433.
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
    """Take an almost difference set and its complement as two blocks.

    An (n, k, lambda; t)-ADS, or almost difference set, is a set of k points of Z_n in which t
    non-zero differences occur lambda times, and the others lambda + 1 times. An (n, m, L)-PCDP, or
    partitioned cyclic difference packing, is a partition of Z_n into m blocks in which no
    difference occurs more than L times inside blocks.

    The sets of `lempel_cohn_eastman` and `ding_helleseth_martinsen` give optimal designs: of index
    n/2 if 4 divides n, and otherwise of index n/2 + 1.

    Args:
        ads: An (n, k, lambda; t)-ADS with k < n.

    Returns:
        An (n, 2, n - 2k + 2 lambda + 2)-PCDP, in which block 1 is the set. For a difference set,
        where t = n - 1, the index is lower by 2.

    Raises:
        InvalidDesignError: If the set is all of Z_n.

    Examples:
        >>> from pcdp_sat.constructions import lempel_cohn_eastman, pcdp_from_ads
        >>> pcdp_from_ads(lempel_cohn_eastman(9))
        <(8, [4^2], 4)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Propositions 4.2 and 4.3.
    """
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
