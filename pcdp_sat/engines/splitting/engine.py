"""The splitting engine: the symmetry under which a design is expected soonest goes next."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.symmetry import generator_of
from pcdp_sat.engines.promise import expected_work
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.splitting.kernel import split_unions
from pcdp_sat.engines.standing import Standing
from pcdp_sat.engines.symmetries.supply import Supply, under
from pcdp_sat.support.arrays import Ints

_PROBE = 40_000
_LONGEST_RUN = 2_000_000
_RUNS_PER_TURN = 16
_WORK_PER_TURN_WORK = 8
_PASS = 200_000
"""Work that is reported and not done, which gives the turn to the other engines."""
_WORK_PER_SCOUTING_WORK = 64
_PATIENCE = 64
"""A design is sought once it is expected within this many times the work and the passes so far."""


def splitting_applies(n: int, m: int) -> bool:
    """With any slack, or smaller blocks, the tabu search is quicker. Three blocks have a proof."""
    return (n + 1) % m == 0 and m > 3 and n // m >= 3


@dataclass
class _Trial:
    symmetry: Ints
    spent: int = 0
    promise: float = 0

    @property
    def expected_work(self) -> float:
        return expected_work(self.spent, self.promise)


class _Result(NamedTuple):
    is_found: bool
    work: int
    promise: float
    sequence: Ints


class _Race:
    def __init__(self, standing: Standing[Design], n: int, m: int) -> None:
        self._standing, self._n, self._index = standing, n, n // m
        self._supply = Supply(n, m, self._index, standing.seed, standing.deadline)
        self._untried = [np.array([generator_of(None, n, m)])]
        self._trials: list[_Trial] = []
        self._elapsed = self._scouting = 0

    def take_turn(self) -> int:
        """While no design is in sight, it passes."""
        best = min(self._trials, key=lambda trial: trial.expected_work, default=None)
        if self._scouting * _WORK_PER_SCOUTING_WORK <= self._elapsed:
            work = self._scout()
            self._scouting += work
        elif best and best.expected_work <= _PATIENCE * self._elapsed:
            length = min(best.spent, _LONGEST_RUN)
            count = min(2 + self._elapsed // (_WORK_PER_TURN_WORK * length), _RUNS_PER_TURN)
            work = self._search(best, length, count)
        else:
            work = _PASS
        self._elapsed += work
        return work

    def _scout(self) -> int:
        """Give one more symmetry a short run, which shows its promise."""
        if not self._untried:
            self._untried, work = self._supply.draw(self._elapsed // _WORK_PER_SCOUTING_WORK)
            return max(work, _PASS // _WORK_PER_SCOUTING_WORK)
        trial = _Trial(self._untried.pop())
        work = self._search(trial, _PROBE, 1)
        if trial.promise:
            self._trials.append(trial)
        return work

    def _search(self, trial: _Trial, length: int, count: int) -> int:
        """So many runs from random starts. Returns the work done."""

        def run(seed: int) -> _Result:
            sequence: Ints = np.empty(self._n, np.int64)
            result = split_unions(self._index, trial.symmetry, length, seed, sequence)
            return _Result(*result, sequence)

        seeds = list(islice(self._supply.seeds, count))
        results = self._standing.threads.run(run, seeds, length * count, lambda r: r.is_found)
        for result in results:
            trial.spent += result.work
            trial.promise += result.promise
            self._standing.promise += result.promise
            if result.is_found:
                engine = f"splitting unions{under(trial.symmetry)}"
                self._standing.offer_searched(result.sequence, engine)
        return sum(result.work for result in results)


def splitting(standing: Standing[Design], n: int, m: int) -> Turns:
    race = _Race(standing, n, m)
    while standing.goal == n // m:
        yield race.take_turn()
