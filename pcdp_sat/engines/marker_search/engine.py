"""Climb from the bound to a first system, and then come down again."""

from itertools import count

import numpy as np

from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.engines.marker_search.kernel import search_marker
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_FIRST_RUN = 100_000
_LONGEST_RUN = 8_000_000
_RUNS_AT_ONCE = 4


def marker_search(standing: Standing[DifferenceSystem], n: int, symbols: int, index: int) -> Turns:
    def run(seed: int) -> Ints | None:
        marker = np.empty(n, np.int64)
        return marker if search_marker(marker, symbols, index, points, work, seed) else None

    seeds = count(standing.seed << 30)
    points = standing.bound.value
    work = _FIRST_RUN
    while True:
        batch = [next(seeds) for _ in range(_RUNS_AT_ONCE)]
        markers = standing.threads.run(run, batch, work, lambda marker: marker is not None)
        if markers and markers[-1] is not None:
            standing.offer_searched(markers[-1], "local search")
        else:
            work = min(work * 5 // 4, max(_LONGEST_RUN, 100 * points**2))
        yield work * _RUNS_AT_ONCE
        points = min(points + 1 + points // 12, n) if standing.cost is None else standing.cost - 1
