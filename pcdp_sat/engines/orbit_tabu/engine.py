"""The tabu engine: symmetries race each other, and the promising ones get more time."""

import heapq
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.symmetry import Symmetry, generator_of
from pcdp_sat.engines.orbit_tabu.kernel import HOPELESS, TOO_NARROW, search_orbits
from pcdp_sat.engines.promise import doubt
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.engines.symmetries.supply import Supply, under
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import compile_ahead

_FIRST_RUN_PER_POINT = 50
_LONGEST_RUN = 400_000
_LARGEST_BATCH = 32_000_000
_GOAL_HEAD_START = 400_000
_STEPS_PER_DOUBLING = 16
_EXCESS_POWER = 4
_EXCESS_OFFSET = 12
_NEAR_MISSES_PER_DESIGN = 20
_REPETITION_POWER = 3
_RARITY_PER_EXCESS = 8 ** (1 / 16)  # each orbit of pairs less is met 8 times more seldom


@dataclass
class _Trial:
    """One symmetry, and how the search under it has gone."""

    symmetry: Ints
    spent: int = 0
    least: int = HOPELESS
    fingerprint: int = 0
    repeats: int = 0
    """How often it fell back into its best design: a sign that it has nothing better."""
    near_misses: float = 0
    """Its restarts, each weighed by its chance of a design, to judge by how near it came."""
    restarts: int = 0
    endings: set[int] = field(default_factory=set)

    @property
    def promise(self) -> float:
        """How many designs its work should have given. Few, if its restarts end alike."""
        repeated_endings = self.restarts - len(self.endings)
        return self.near_misses / math.pow(1 + repeated_endings, _REPETITION_POWER)

    @property
    def priority(self) -> int:
        """The lowest runs next. It is a logarithm of the work spent, scaled up by the excess."""
        if not self.spent:
            return 0
        effort: int = self.spent * (self.least + _EXCESS_OFFSET) ** _EXCESS_POWER
        effort *= int(doubt(self.near_misses))
        steps: int = (effort**_STEPS_PER_DOUBLING).bit_length()
        return steps + _STEPS_PER_DOUBLING * self.repeats

    def record(self, excess: int, fingerprint: int) -> None:
        self.near_misses += _RARITY_PER_EXCESS**-excess / _NEAR_MISSES_PER_DESIGN
        self.endings.add(fingerprint)
        self.restarts += 1
        if excess < self.least:
            self.least, self.fingerprint, self.repeats = excess, fingerprint, 0
        elif fingerprint == self.fingerprint:
            self.repeats += 1


class _Run(NamedTuple):
    trial: _Trial
    work: int
    seed: int


class _Race:
    """The search for one index."""

    def __init__(
        self, standing: Standing[Design], n: int, m: int, index: int, given: Symmetry | None
    ) -> None:
        self._standing, self._given = standing, given
        self._n, self._m, self._index = n, m, index
        # The one symmetry that a user gives must be searched exactly. Among the drawn ones, a
        # difference far above the index is rare, and its overflow only spoils that restart.
        self._highest = n if given else min(n, 2 * index + 8)
        self._supply = Supply(n, m, index, standing.seed, standing.deadline)
        self.spent = 0
        self._trials = [_Trial(np.array([generator_of(given, n, m)]))]

    @property
    def is_hopeless(self) -> bool:
        """Can no trial even start, because no sequence has its symmetry, or for its size?"""
        return all(trial.least == HOPELESS for trial in self._trials)

    def take_turn(self) -> int:
        work = 0
        if not self._given:
            found, work = self._supply.draw(self.spent)
            self._trials += map(_Trial, found)
        runs = self._plan()
        work += sum(run.work + self._n * self._m for run in runs)
        results = self._standing.threads.run(
            self._search, runs, work, lambda result: result[0] == 0
        )
        for run, (excess, fingerprint, sequence) in zip(runs, results, strict=False):
            promised = run.trial.promise
            run.trial.record(excess, fingerprint)
            if self._index == self._standing.goal:
                self._standing.promise += run.trial.promise - promised
            if excess == 0:
                engine = f"tabu search{under(run.trial.symmetry)}"
                self._standing.offer_searched(sequence, engine)
                run.trial.repeats += 1  # if the race goes on, this design broke a constraint
        self.spent += work
        return work

    def _plan(self) -> list[_Run]:
        """The next batch of restarts. Each is as long as all of that trial's earlier ones."""
        queue = [(trial.priority, i) for i, trial in enumerate(self._trials)]
        heapq.heapify(queue)
        first_run = _FIRST_RUN_PER_POINT * self._n
        longest = max(_LONGEST_RUN, 2 * self._n**2)
        budget = min(max(self.spent // 4, 4 * first_run), _LARGEST_BATCH)
        runs: list[_Run] = []
        while queue and budget > 0:
            i = heapq.heappop(queue)[1]
            trial = self._trials[i]
            if trial.spent and trial.least == HOPELESS and runs:
                break
            work = min(max(trial.spent, first_run), longest)
            runs.append(_Run(trial, work, next(self._supply.seeds)))
            trial.spent += work
            budget -= work + self._n * self._m
            heapq.heappush(queue, (trial.priority, i))
        return runs

    def _search(self, run: _Run) -> tuple[int, int, Ints]:
        arguments = self._index, self._highest, run.trial.symmetry, run.work, run.seed
        for lane_type in np.int16, np.int32:
            sequence: Ints = np.empty(self._n, lane_type)
            excess, fingerprint = search_orbits(*arguments, sequence)
            if excess != TOO_NARROW:
                break
        return excess, fingerprint, sequence


def orbit_tabu(standing: Standing[Design], n: int, m: int, given: Symmetry | None) -> Turns:
    if standing.threads.size > 1:
        compile_ahead(search_orbits, 0, 0, np.zeros((1, 1), np.int64), 0, 0, np.zeros(1, np.int16))
    return _turns(standing, n, m, given)


def _turns(standing: Standing[Design], n: int, m: int, given: Symmetry | None) -> Turns:
    races: dict[int, _Race] = {}
    while True:
        targets = standing.targets()
        if targets[0] not in races or races[targets[0]].spent < _GOAL_HEAD_START:
            del targets[1:]
        races = {
            index: races.get(index) or _Race(standing, n, m, index, given) for index in targets
        }
        chosen = min(races.values(), key=lambda race: race.spent)
        yield chosen.take_turn()
        if given and chosen.is_hopeless:
            return
