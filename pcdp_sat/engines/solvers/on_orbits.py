"""A solver on the orbits of many groups at once, beside the plain model.

Each group gets restarts that grow longer, and drops out if it is refuted. That proves nothing.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple

from pcdp_sat.encodings.model import MAX_SIZE, Encoding
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.solvers.outcome import WORK_PER_EFFORT, Outcome, Settings
from pcdp_sat.engines.solvers.plain import Descent, Encode
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.effort import SOLVER_NAMES

Draw = Callable[[], Iterator[list[Encoding]]]
"""It gives new models for the goal, a few at a time, and perhaps none for a while."""

_WORK_PER_CLAUSE = 150
_TINY_MODEL = 3000
_LARGEST_MODEL = 1_500_000
_RUNS_AT_ONCE = 8
_PLAIN_SHARE = 6
_FIRST_EFFORT = 0.5
_GROWTH = 1.5


@dataclass(eq=False)
class _Trial:
    """One model, and the work that it has had."""

    encoding: Encoding
    size: int
    effort: float
    spent: int = 0

    @property
    def work(self) -> int:
        """Of its next run. A larger model takes longer to build, and longer for each conflict."""
        return self.size * _WORK_PER_CLAUSE + int(self.effort * (WORK_PER_EFFORT + 500 * self.size))

    @property
    def size_class(self) -> int:
        """Models whose sizes are within a factor of about 1.4 share one account of work."""
        return (self.size**2).bit_length()


class _Run(NamedTuple):
    trial: _Trial
    effort: float
    seed: int


def orbit_engine(standing: Standing[Any], backend: str, encode: Encode, draw: Draw) -> Engine:
    return Engine(_Race(standing, backend, encode, draw).turns())


class _Race:
    def __init__(self, standing: Standing[Any], backend: str, encode: Encode, draw: Draw) -> None:
        self._standing, self._backend = standing, backend
        self._encode, self._draw = encode, draw
        self._descent = Descent(standing, backend, encode)
        self._idle: SimpleQueue[Solver] = SimpleQueue()
        self._trials: list[_Trial] = []
        self._work_by_size_class: Counter[int] = Counter()
        self._plain_work = self._runs = 0

    def turns(self) -> Turns:
        standing, goal = self._standing, None
        settings = Settings(self._backend, standing.seed)
        with ExitStack() as stack:
            plain = stack.enter_context(Solver(settings, standing.deadline))
            for _ in range(min(standing.threads.size, _RUNS_AT_ONCE)):
                brief = settings._replace(is_brief=True)
                self._idle.put(stack.enter_context(Solver(brief, standing.deadline)))
            while True:
                # A tiny model is often settled before a group could be drawn.
                is_opening = (
                    self._encode(standing.goal).size <= _TINY_MODEL
                    and self._plain_work < 6 * WORK_PER_EFFORT
                )
                if goal != standing.goal and not is_opening:
                    goal, draws, self._trials = standing.goal, self._draw(), []
                if not is_opening:
                    self._enter(next(draws, []))
                yield self._take_turn(plain, is_opening)

    def _enter(self, encodings: list[Encoding]) -> None:
        sized = ((encoding, encoding.size) for encoding in encodings)
        self._trials += [
            _Trial(e, size, _FIRST_EFFORT) for e, size in sized if size <= _LARGEST_MODEL
        ]

    def _take_turn(self, plain: Solver, is_opening: bool) -> int:
        runs, work = self._plan() if not is_opening else ([], 0)
        jobs: list[Callable[[], Outcome]] = []
        recorders: list[Callable[[Outcome], None]] = []
        size = self._encode(self._standing.goal).size
        is_due = (
            _PLAIN_SHARE * (self._plain_work + 4 * size * _WORK_PER_CLAUSE)
            <= self._work_by_size_class.total()
        )
        if size <= MAX_SIZE and (is_due or not runs):
            # It goes first, so that the other runs fill the time that it takes.
            most_effort = None
            if runs and self._backend == "sat":
                most_effort = 1 + work // (2 * WORK_PER_EFFORT + 1000 * size)
            cost, effort = self._descent.next_attempt(most_effort)
            jobs.append(partial(plain.attempt, self._encode(cost), effort))
            recorders.append(partial(self._descent.record, cost))
            work_for_size = 0 if is_opening else 500 * size
            self._plain_work += effort * (WORK_PER_EFFORT + work_for_size)
        jobs += (partial(self._attempt, run) for run in runs)
        recorders += (partial(self._record, run.trial) for run in runs)
        outcomes = self._standing.threads.run(
            lambda job: job(), jobs, WORK_PER_EFFORT, lambda o: bool(o.satisfiable)
        )
        for record, outcome in zip(recorders, outcomes, strict=False):
            record(outcome)
        return work + 1

    def _plan(self) -> tuple[list[_Run], int]:
        """The next restarts, and their work."""
        runs: list[_Run] = []
        work = 0
        while self._trials and len(runs) < _RUNS_AT_ONCE:
            trial = min(self._trials, key=self._priority)
            self._runs += 1
            runs.append(_Run(trial, trial.effort, (self._standing.seed << 20) + self._runs))
            work += trial.work
            trial.spent += trial.work
            self._work_by_size_class[trial.size_class] += trial.work
            trial.effort *= _GROWTH
        return runs, work

    def _priority(self, trial: _Trial) -> int:
        """The lowest runs next."""
        return self._work_by_size_class[trial.size_class] + trial.spent + trial.work

    def _attempt(self, run: _Run) -> Outcome:
        solver = self._idle.get()
        try:
            return solver.attempt(run.trial.encoding, run.effort, run.seed)
        finally:
            self._idle.put(solver)

    def _record(self, trial: _Trial, outcome: Outcome) -> None:
        if outcome.satisfiable is False and trial in self._trials:
            self._trials.remove(trial)
        elif outcome.satisfiable:
            engine = SOLVER_NAMES[self._backend] + trial.encoding.under
            self._standing.offer_searched(trial.encoding.decode(outcome.true_variables), engine)
