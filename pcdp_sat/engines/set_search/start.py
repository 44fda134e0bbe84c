"""A first set that meets the constraints."""

from collections.abc import Generator

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.engine import first_table, row_seed
from pcdp_sat.support.arrays import Ints

_SLOTS_TRIED = 200


def first_rows(
    request: Request, count: int, seed: int, too_close: Ints
) -> Generator[int, None, Ints]:
    rows = np.empty((count, request.n), np.int32)
    for i in range(count):
        rows[i] = yield from first_table(request, row_seed(seed, i), too_close)
        yield 5000 + 20 * (request.n + request.m)
    return rows


def use_every_channel(rows: Ints, request: Request, is_frozen: Ints | None = None) -> Ints:
    """Give each unused channel to a slot that can spare its own. Frozen slots come last."""
    uses, n = np.bincount(rows.ravel(), minlength=request.m), request.n
    unused = np.flatnonzero(uses == 0).tolist() if request.uses_every_channel else []
    if not unused:
        return rows
    rows, keys = rows.copy(), np.random.PCG64(0).random_raw(rows.size)
    frozen = np.zeros_like(keys) if is_frozen is None else is_frozen.ravel()
    places = np.lexsort((keys, frozen)).tolist()[::-1]
    for symbol in unused:
        passed_over: list[int] = []
        while places and len(passed_over) < _SLOTS_TRIED:
            row, slot = divmod(place := places.pop(), n)
            if uses[old := rows[row, slot]] > 1:
                rows[row, slot] = symbol
                if request.allows(rows[row]):
                    uses[old] -= 1
                    break
                rows[row, slot] = old
                passed_over.append(place)
        places += passed_over
    return rows
