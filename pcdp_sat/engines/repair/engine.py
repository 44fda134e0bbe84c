"""Mend a table in as few slots as can be. CP-SAT decides what counting cannot."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.repair import RepairEncoding
from pcdp_sat.engines.first_table.mending import (
    faults_freed,
    fewest_changes,
    filled,
    filled_with_neighbours,
)
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.support.arrays import Ints

_MAX_MODEL = 600_000
_EFFORT = 20


class Repair(NamedTuple):
    row: Ints | None
    """None if no sequence meets the constraints."""
    is_least: bool = True


def repair_row(
    old: Ints, request: Request, seed: int, solver: Solver
) -> Generator[int, None, Repair]:
    """`old` has -1 for a channel that is no longer allowed."""
    kept = faults_freed(old, request)
    row = yield from filled(kept, request, seed)
    if row is not None and np.sum(row != old) == fewest_changes(old, request):
        return Repair(row)
    encoding = RepairEncoding(request, tuple(old.tolist()))
    if encoding.size <= _MAX_MODEL:
        outcome = solver.attempt(encoding, _EFFORT)
        if outcome.satisfiable is False:
            return Repair(None)
        if outcome.satisfiable:
            solved = encoding.decode(outcome.true_variables)
            if outcome.is_best or row is None or np.sum(solved != old) < np.sum(row != old):
                return Repair(solved, outcome.is_best)
    if row is None:
        row = yield from filled_with_neighbours(kept, request, seed)
    return Repair(row, is_least=False)
