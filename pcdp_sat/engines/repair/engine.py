"""Mend a table in as few slots as can be. The cost of a table is the number of its changes.

A valid table comes first. Annealing then undoes changes, and CP-SAT decides what counting cannot.
"""

import itertools
from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcdp_sat.bounds.arguments import COUNTING, CPSAT
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.repair import RepairEncoding
from pcdp_sat.engines.first_table.engine import row_seed
from pcdp_sat.engines.first_table.mending import fewest_changes, mended
from pcdp_sat.engines.scheduler import Turns, within
from pcdp_sat.engines.set_search.start import use_every_channel
from pcdp_sat.engines.solvers.outcome import WORK_PER_EFFORT, Settings
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_MAX_MODEL = 600_000
_EFFORT = 10
_WORK_PER_CLAUSE, _WORK_PER_SLOT = 400, 50
_ANNEALING_WORK, _SOLVING_WORK = 400_000_000, 200_000_000
"""Past these, the time is better spent on the index."""
_FIRST_PATIENCE = 50
_LULLS = 6


@dataclass(frozen=True)
class Repair:
    request: Request
    old: Ints
    """A row for each sequence, with -1 for a channel that is no longer allowed."""

    @cached_property
    def floors(self) -> Ints:
        """The changes that each row is proved to need."""
        return np.array([fewest_changes(row, self.request) for row in self.old])

    def changes(self, rows: Ints) -> int:
        return int(np.sum(rows != self.old))

    def bound(self) -> Bound:
        new_channels = self.request.m - len(np.unique(self.old[self.old >= 0]))
        needed = max(int(self.floors.sum()), new_channels)
        return COUNTING.gives(needed, "the faults and the new channels need so many")

    def first_rows(self, seed: int) -> Generator[int, None, Ints]:
        """It never ends if no sequence meets the constraints, and may leave a channel unused."""
        rows = np.empty_like(self.old)
        for i, old in enumerate(self.old):
            if i:  # a pause after the last row could lose a finished table to the clock
                yield _WORK_PER_SLOT * len(old)
            rows[i] = yield from mended(old, self.request, row_seed(seed, i))
        return use_every_channel(rows, self.request, rows == self.old)

    def search(self, standing: Standing[Ints]) -> Turns:
        rows = yield from self.first_rows(standing.seed)
        standing.offer(rows, "")
        yield 0
        while not standing.settled:
            yield from within(_ANNEALING_WORK, self._anneal(rows, standing))
            if standing.design is not None:
                return

    def _anneal(self, rows: Ints, standing: Standing[Ints]) -> Turns:
        """Each sweep of the rows takes twice as long as the one before."""
        from pcdp_sat.engines.repair.annealing import Annealer  # numba

        annealer = Annealer(self.request, self.old, standing.seed)
        lulls = 0
        for sweep in itertools.count():
            before = standing.cost
            is_open = np.sum(rows != self.old, axis=1) > self.floors
            try:
                for i in np.flatnonzero(is_open | (standing.design is None)).tolist():
                    yield from annealer.rework(
                        rows, i, int(self.floors[i]), _FIRST_PATIENCE << sweep
                    )
            finally:
                standing.offer(rows, "")
            yield _WORK_PER_SLOT * rows.size
            lulls = lulls + 1 if standing.cost == before else 0
            if lulls == _LULLS and standing.design is not None:
                return

    def proofs(self, standing: Standing[Ints]) -> Turns:
        """The rows one by one, and then all together, since they must use every channel."""
        with Solver(Settings("cpsat", standing.seed), standing.deadline) as solver:
            yield from within(_SOLVING_WORK, self._solve_rows(standing, solver))
            encoding = RepairEncoding.of(self.request, self.old)
            is_tried = len(self.old) == 1 and standing.design is not None
            for effort in () if is_tried or encoding.size > _MAX_MODEL else itertools.count():
                rows, least = self._solve(solver, encoding, _EFFORT << effort)
                if rows is not None:
                    standing.offer(rows, "")
                standing.raise_bound(_solved(least))
                yield WORK_PER_EFFORT * (_EFFORT << effort)
                if standing.design is not None:
                    return

    def _solve_rows(self, standing: Standing[Ints], solver: Solver) -> Turns:
        """It ends at the first row that stays open, since then the sum stays open."""
        for i, old in enumerate(self.old):
            if standing.design is not None and np.sum(standing.design[i] != old) == self.floors[i]:
                continue
            encoding = RepairEncoding.of(self.request, old[None])
            if encoding.size > _MAX_MODEL:
                return
            row, least = self._solve(solver, encoding, _EFFORT)
            if row is not None and standing.design is not None:
                standing.offer(np.vstack([standing.design[:i], row, standing.design[i + 1 :]]), "")
            self.floors[i] = max(self.floors[i], least)
            standing.raise_bound(_solved(int(self.floors.sum())))
            yield _WORK_PER_CLAUSE * encoding.size
            if not least:
                return

    def _solve(
        self, solver: Solver, encoding: RepairEncoding, effort: int
    ) -> tuple[Ints | None, int]:
        """Any rows that it finds, and the changes that it proves to be needed."""
        outcome = solver.attempt(encoding, effort)
        if not outcome.satisfiable:
            return None, 0 if outcome.satisfiable is None else self.old.size + 1
        rows = encoding.decode(outcome.true_variables)
        return rows, int(np.sum(rows != encoding.old)) if outcome.is_best else 0


def _solved(changes: int) -> Bound:
    return CPSAT.gives(changes, "CP-SAT finds no table with fewer")
