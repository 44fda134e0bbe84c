"""Every design of a small case, up to equivalence."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.engines.exhaustion.listing_kernel import Listing, list_designs
from pcdp_sat.support.arrays import Ints

_STEPS_AT_ONCE = 100_000
_DESIGNS_AT_ONCE = 64


def least_designs(n: int, m: int, index: int) -> Iterator[Ints]:
    """Yields rows of new designs, perhaps none, often enough for a clock to be read."""
    points = np.arange(n)
    state = Listing(
        sequence=np.full(n, -1),
        phi=np.zeros(n + 1, np.int64),
        sizes=np.zeros(m, np.int64),
        names=np.zeros(m, np.int64),
        units=points[np.gcd(points, n) == 1],
        found=np.zeros((_DESIGNS_AT_ONCE, n), np.int64),
    )
    point = 0
    while point >= 0:
        point, count = list_designs(state, index, point, _STEPS_AT_ONCE)
        yield state.found[:count]
