"""The price of a hit, for the searches that anneal. It grows exponentially with a cell's hits."""

import math
from typing import NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints

UNIT_PRICE = 1 << 8
_TOP_PRICE = 1 << 24


class Tuning(NamedTuple):
    steepness: int
    """A hit costs 1 + steepness / spread times as much as the one before."""
    surcharge: int
    """For each hit above the target."""
    temperature: int


def spread_of(slots: int, near: int, m: int) -> int:
    """In sixteenths, the standard deviation of random hits, if `near` of m symbols hit each."""
    return max(math.isqrt(256 * slots * near * (m - near) // m**2), 12)


def price_curve(spread: int, tuning: Tuning) -> tuple[Ints, int]:
    """The price of one more hit, by the hits above the target. Also the place where those are 0."""
    below, above = [UNIT_PRICE << 16], [UNIT_PRICE << 16]
    while below[-1] >> 16:
        below.append(below[-1] * spread // (spread + tuning.steepness))
    while above[-1] >> 16 < _TOP_PRICE:
        above.append(above[-1] * (spread + tuning.steepness) // spread)
    prices = np.array([0, *below[::-1], *above[1:]]) >> 16
    prices[len(below) :] += tuning.surcharge
    return prices, len(below)
