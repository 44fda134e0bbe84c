"""Section 4 of the paper: almost difference sets."""

from functools import partial
from itertools import permutations

import numpy as np

from pcdp_sat.constructions import ding_helleseth_martinsen, lempel_cohn_eastman, pcdp_from_ads
from pcdp_sat.constructions.families.almost_difference_sets import quartic_indicator, two_squares
from pcdp_sat.crosscheck.finding import (
    Check,
    Conclusion,
    Verdict,
    compared,
    expect,
    expect_pcdp,
    fault_of,
    primes,
)
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import AlmostDifferenceSet
from pcdp_sat.designs.request import Request
from pcdp_sat.proofs.certificates import refute
from pcdp_sat.support.arithmetic import is_prime_power
from pcdp_sat.support.clock import Deadline


def _lce_sets(limit: int) -> list[AlmostDifferenceSet]:
    return [lempel_cohn_eastman(q) for q in range(5, 2 * limit, 2) if is_prime_power(q)]


def _dhm_sets(limit: int) -> list[AlmostDifferenceSet]:
    usable = (p for p in primes(5, 4 * limit) if p % 8 == 5 and 1 in two_squares(p))
    return list(map(ding_helleseth_martinsen, usable))


def _expect_parameters(ads: AlmostDifferenceSet) -> None:
    n = ads.n
    wanted = n // 2, (n - 2) // 4, (3 * n - 2) // 4 if n % 4 else n // 4
    expect((len(ads.points), ads.index, ads.t) == wanted, f"{ads} to have parameters {wanted}")


def _pcdp(ads: AlmostDifferenceSet) -> Design:
    half = ads.n // 2
    return expect_pcdp(pcdp_from_ads(ads), [half, half], half + 1 if half % 2 else half)


def _complements(limit: int) -> Conclusion:
    sets = _lce_sets(limit) + _dhm_sets(limit)
    for ads in sets:
        _expect_parameters(AlmostDifferenceSet(ads.n, np.setdiff1d(range(ads.n), ads.points)))
    return Verdict.CONFIRMED, f"{len(sets)} complements have the parameters of their sets"


def _parity(_: int) -> Conclusion:
    for n in (6, 10, 14):
        expect(refute(Request.of(n, 2), n // 2, Deadline()), f"no ({n}, 2, {n // 2})-PCDP")
    return (
        Verdict.CONFIRMED,
        "CaDiCaL refutes index n/2 for n = 6, 10, 14. The printed proof covers equal blocks only; "
        "the index of any two blocks has the parity of n",
    )


def _set_and_complement(residue: int, limit: int) -> Conclusion:
    sets = [ads for ads in _lce_sets(limit) + _dhm_sets(limit) if ads.n % 4 == residue]
    return Verdict.CONFIRMED, compared(map(_pcdp, sets))


def _lempel_cohn_eastman(limit: int) -> Conclusion:
    sets = _lce_sets(limit)
    for ads in sets:
        _expect_parameters(ads)
    return (
        Verdict.CONFIRMED,
        f"verified over all {len(sets)} odd fields of order 5 to {sets[-1].n + 1}",
    )


def _ding_helleseth_martinsen(limit: int) -> Conclusion:
    fault = fault_of(AlmostDifferenceSet, 26, np.flatnonzero(quartic_indicator(13, (0, 1, 3))))
    sets = _dhm_sets(limit)
    for ads in sets:
        _expect_parameters(ads)
    return (
        Verdict.WRONG,
        f"case (i) needs the right primitive element. With p = 13, w = 2 and (0,1,3): {fault}",
        f"if the triples fail, replace w by 1/w. Verified for p = {[ads.n // 2 for ads in sets]}",
    )


def _two_blocks(limit: int) -> Conclusion:
    best = min(Design(quartic_indicator(109, t)).index for t in permutations(range(4), 3))
    expect(best > 110, "no triple to work for p = 109")
    return (
        Verdict.WRONG,
        f"the construction for (ii) fails at p = 109: the best triple gives {best}, not 110",
        "require s = 1 or t = 1 in p = s^2 + 4t^2. "
        + compared(map(_pcdp, _lce_sets(limit) + _dhm_sets(limit))),
    )


CHECKS: dict[str, Check] = {
    "Proposition 4.1": _complements,
    "Corollary 4.1": _parity,
    "Proposition 4.2": partial(_set_and_complement, 0),
    "Proposition 4.3": partial(_set_and_complement, 2),
    "Proposition 4.4": _lempel_cohn_eastman,
    "Proposition 4.5": _ding_helleseth_martinsen,
    "Theorem 4.1": _two_blocks,
}
