"""Tables for a search to start from: constructions of the right length, on up to 15% more channels.

A construction of another length has never helped.
"""

import math
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import NamedTuple

from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.engine import WORK, Family, Fit, fit, repaired
from pcdp_sat.support.arithmetic import is_prime_power
from pcdp_sat.support.arrays import Ints

_FAMILIES_COMPARED = 32
_STARTS = 3
_LARGE = 100_000


class Start(NamedTuple):
    rows: Ints
    origin: Derivation


Starts = Generator[int, None, list[Start]]
"""It yields the work done, until it has them."""


def starts_for(
    request: Request, families_on: Callable[[int], Iterable[Family]], made: list[Fit]
) -> Starts:
    """The most promising. `families_on(m)` gives those on at most m channels, the best first."""
    m, most = request.m, 1 if request.n * request.count > _LARGE else _STARTS
    widest = max(m + 15 * m // 100, m + 1)
    # A cut takes the largest field that it may, so the next one is asked for by itself.
    next_field = next(filter(is_prime_power, range(m + 1, widest)), widest)
    families = {
        family.derivation: family
        for limit in dict.fromkeys([m, next_field, widest])
        for family in islice(families_on(limit), _FAMILIES_COMPARED)
    }
    for fitted in made:
        families.pop(fitted.family.derivation, None)
    fits = list(made)
    for family in sorted(
        families.values(), key=lambda f: _outlook(f, max(f.m - m, 0), f.m, request)
    )[:most]:
        fits.append(fit(family, request, WORK // 2))
        yield WORK // 2 if request.constraints else 100 * fits[-1].rows.size
    fits = [fitted for fitted in fits if fitted.is_repairable(request)]
    fits.sort(key=lambda f: _outlook(f.family, f.faults, f.rows.size, request))
    starts = []
    for fitted in fits[:most]:
        rows = yield from repaired(fitted, request)
        if rows is not None:
            starts.append(Start(rows, fitted.derivation(request)))
    return starts


def _outlook(family: Family, changed: int, slots: int, request: Request) -> int:
    """In 256ths, the index that a search may reach after this share of the slots is dealt anew.

    The pairs of slots that stay keep the family's promise. The others collide at random, and a
    search leaves them one standard deviation above their mean.
    """
    kept = 256 * (slots - changed) ** 2 // slots**2
    by_chance = (256 - kept) * request.n // request.m
    return kept * family.promise + by_chance + math.isqrt(256 * by_chance)
