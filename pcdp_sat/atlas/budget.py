"""Spending a budget of time on the open cells, the most promising first."""

import heapq
import math
from collections.abc import Iterator
from time import monotonic

from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.grid import Chains, Grid
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.pools import Pool
from pcdp_sat.atlas.store import Store
from pcdp_sat.atlas.turns import Outcome, Searcher, Turn, Visit, take_turns
from pcdp_sat.engines.promise import expected_work
from pcdp_sat.support.effort import Effort
from pcdp_sat.support.errors import InputError

_SHORTEST_TURN, _LONGEST_FIRST_TURN = 0.02, 0.2
_BLIND_PROMISE = 0.01
"""What is granted to any cell that is open by 1, so that none is written off."""


def expected_seconds(cell: Cell) -> float:
    answer, history = cell.answer, cell.history
    gap = answer.design.index - answer.lower_bound if answer.design else 1
    return expected_work(history.spent, history.promise + _BLIND_PROMISE / gap**2)


class _Budget:
    """Time on the clock, without that in which the workers wait for their kernels."""

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    def refund(self, seconds: float) -> None:
        self._end += seconds


class _FirstTurns(Chains):
    """A short turn for each cell that has had none. With no time left, it still gets a design."""

    def __init__(self, grid: Grid, store: Store, budget: _Budget, slots: int, limit: float) -> None:
        super().__init__(grid, store, self._first_turn)
        even_half = budget.remaining * slots / (2 * len(grid))
        self._seconds = min(max(even_half, _SHORTEST_TURN), _LONGEST_FIRST_TURN, limit)
        self._budget, self._slots = budget, slots

    def _first_turn(self, cell: Cell | None) -> float | None:
        if cell and (cell.history.turns or not self._budget.remaining):
            return None
        return self._seconds if self._budget.remaining else 0

    def hand_back(self, turn: Turn, outcome: Outcome | None) -> None:
        super().hand_back(turn, outcome)
        if outcome:
            self._budget.refund(outcome.waited / self._slots)


class _Ranking:
    """Each turn is as long as all of that cell's earlier ones at its bound, within the limits."""

    def __init__(
        self, places: list[Place], store: Store, budget: _Budget, slots: int, limit: float
    ) -> None:
        self._store, self._budget, self._slots, self._limit = store, budget, slots, limit
        cells = filter(None, map(store.get, places))
        self._queue = sorted((expected_seconds(cell), cell.place) for cell in cells if cell.is_open)

    def take(self) -> Turn | None:
        while self._queue and self._budget.remaining > _SHORTEST_TURN:
            place = heapq.heappop(self._queue)[1]
            # Since it was ranked, it may have taken over a design.
            if (cell := self._store.get(place)) and cell.is_open:
                # On a cluster, a turn may have to wait for one more to end.
                seconds = max(min(cell.history.spent, self._budget.remaining / 2), _SHORTEST_TURN)
                return Turn(place, cell, min(seconds, self._limit))
        return None

    def hand_back(self, turn: Turn, outcome: Outcome | None) -> None:
        if not outcome:
            return
        self._budget.refund(outcome.waited / self._slots)
        # A turn that ends early has nothing more to try, or a bound that cannot be stored.
        if outcome.cell.is_open and outcome.used >= turn.seconds:
            heapq.heappush(self._queue, (expected_seconds(outcome.cell), turn.place))


def check_budget(seconds: float, effort: Effort) -> None:
    if not 0 < seconds < math.inf:
        raise InputError(f"the budget must be a number of seconds above 0, not {seconds}")
    if not (effort.searches and effort.time_limit > 0):
        raise InputError("a budget needs a method that searches, and a time limit above 0")


def spend(
    seconds: float, grid: Grid, searcher: Searcher, store: Store, pool: Pool
) -> Iterator[Visit]:
    terms = store, _Budget(seconds), pool.slots(), searcher.effort.time_limit
    still_open = []
    for visit in take_turns(_FirstTurns(grid, *terms), searcher, store, pool):
        if visit.is_open:
            still_open.append(visit.place)
        yield visit
    yield from take_turns(_Ranking(still_open, *terms), searcher, store, pool)
