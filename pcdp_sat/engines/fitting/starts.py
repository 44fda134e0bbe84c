"""Tables for a search to start from: constructions of the right length, on up to 15% more channels.

A construction of another length has never helped.
"""

import math
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import NamedTuple, TypeVar

from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.engine import WORK, Family, Fit, fit, repaired
from pcdp_sat.support.arithmetic import is_prime_power
from pcdp_sat.support.arrays import Ints

_FAMILIES_COMPARED = 32
_STARTS = 3

_Kind = TypeVar("_Kind", Family, Fit)
_Families = Callable[[int], Iterable[Family]]
"""Those on at most so many channels, the best first."""


class Start(NamedTuple):
    rows: Ints
    origin: Derivation


Starts = Generator[int, None, list[Start]]
"""It yields the work done, until it has them."""


def starts_for(request: Request, families_on: _Families, made: list[Fit]) -> Starts:
    """The most promising, of the fits that are made and of those that other families give."""
    m, most = request.m, 1 if request.is_large or not request.is_set else _STARTS
    is_made = {fitted.family.derivation for fitted in made}
    families = [f for f in _families(m, families_on) if f.derivation not in is_made]
    families = _best(families, lambda f: _outlook(f, max(f.m - m, 0), f.m, request), request)
    fits = list(made)
    for family in families[:most]:
        fits.append(fit(family, request, WORK // 2))
        yield WORK // 2 if request.constraints else 100 * fits[-1].rows.size
    fits = [fitted for fitted in fits if fitted.is_repairable(request)]
    fits = _best(fits, lambda f: _outlook(f.family, f.faults, f.rows.size, request), request)
    starts = []
    for fitted in fits[:most]:
        if (rows := (yield from repaired(fitted, request))) is not None:
            starts.append(Start(rows, fitted.derivation(request)))
    return starts


def _families(m: int, families_on: _Families) -> list[Family]:
    widest = max(m + 15 * m // 100, m + 1)
    # A cut takes the largest field that it may, so the next one is asked for by itself.
    next_field = next(filter(is_prime_power, range(m + 1, widest)), widest)
    limits = dict.fromkeys([m, next_field, widest])
    found = (
        family for limit in limits for family in islice(families_on(limit), _FAMILIES_COMPARED)
    )
    return list({family.derivation: family for family in found}.values())


def _best(
    candidates: list[_Kind], outlook: Callable[[_Kind], int], request: Request
) -> list[_Kind]:
    """In order, without those that a search from a shuffle would soon leave behind.

    That comes within half a standard deviation of the mean for one sequence, and within three for
    a set.
    """
    mean = 256 * request.n // request.m
    spread = math.isqrt(256 * mean)
    limit = mean + 256 + (3 * spread if request.count > 1 or request.against else spread // 2)
    return sorted((c for c in candidates if outlook(c) <= limit), key=outlook)


def _outlook(family: Family, changed: int, slots: int, request: Request) -> int:
    """In 256ths, the index that a search may reach after this share of the slots is dealt anew.

    The pairs of slots that stay keep the family's index. The others collide at random, and a
    search leaves them one standard deviation above their mean.
    """
    kept = 256 * (slots - changed) ** 2 // slots**2
    by_chance = (256 - kept) * request.n // request.m
    return kept * family.promised_index + by_chance + math.isqrt(256 * by_chance)
