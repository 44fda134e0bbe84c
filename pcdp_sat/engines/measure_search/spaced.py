"""A shuffle that keeps to channels that are no neighbours. A search is slow to get there itself."""

import numpy as np

from pcdp_sat.bounds.counting import level_out
from pcdp_sat.bounds.measures import spaced_symbols
from pcdp_sat.designs.constraints import Sizes
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.engine import quick_table, row_seed
from pcdp_sat.support.arrays import Ints


def spaced_shuffle(request: Request, seed: int) -> Ints | None:
    """Each of the other channels takes one hop, in one of the rows. None if that cannot be."""
    n, m, count = request.n, request.m, request.count
    if not request.has_neighbours or request.sizes or request.balanced or request.rounds:
        return None
    spaced, rows = spaced_symbols(request), []
    others = np.setdiff1d(np.arange(m), spaced)
    for i in range(count):
        least = request.size_limits()[0]
        least[others[i::count]] = np.maximum(least[others[i::count]], 1)
        if least.sum() + len(spaced) > n:
            return None
        most = least.copy()
        most[spaced] = n
        sizes = Sizes(tuple(level_out(n, least, most).tolist()))
        rows.append(quick_table(request.with_constraints(sizes), row_seed(seed, i)))
        if not request.allows(rows[-1]):
            return None
    return np.array(rows)
