"""Fewer changes in one sequence of a table, or as many in other slots."""

from collections.abc import Generator

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.repair.kernel import Mender, anneal
from pcdp_sat.engines.rules import rules_of
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded

_STAGES = ((25, 150), (25, 220), (22, 320), (19, 400), (15, 450), (8, 500))
"""The temperature, and the price of a fault."""
_MOVES_AT_ONCE = 500_000
_WORK_PER_MOVE = 8


class Annealer:
    def __init__(self, request: Request, old: Ints, seed: int) -> None:
        self._old = old.astype(np.int64)
        self._m = request.m
        self._rules = rules_of(request)
        self._rng = seeded(seed)
        self._strictness = [1] * len(old)
        """Of each row. Under a wide gap, it can take many changes to mend one fault."""

    def rework(self, rows: Ints, i: int, goal: int, patience: int) -> Generator[int, None, None]:
        """Replace row i, unless the result is worse. `patience` is in moves for each change."""
        row, old = rows[i].astype(np.int64), self._old[i]
        sizes = np.bincount(row, minlength=self._m)
        elsewhere = np.bincount(rows.ravel(), minlength=self._m) - sizes
        state = Mender(row, old, sizes, elsewhere, self._rng)
        before = after = anneal(state, self._rules, 1, 0, goal, 0)
        moves = patience * (1 + sum(before))
        for temperature, fault_price in _STAGES:
            for done in range(0, moves, _MOVES_AT_ONCE):
                if after <= (0, goal):
                    break
                part = min(_MOVES_AT_ONCE, moves - done)
                price = fault_price * self._strictness[i]
                after = anneal(state, self._rules, temperature, price, goal, part)
                yield _WORK_PER_MOVE * part + len(row)
        has_narrow_hops = after[0] > np.sum(sizes + elsewhere == 0)
        self._strictness[i] = max(self._strictness[i] + (2 if after[0] else -1), 1)
        if after <= before and not has_narrow_hops:
            rows[i] = row
        yield rows.size // 4
