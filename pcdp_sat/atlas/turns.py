"""Giving cells their turns on a pool of workers, and storing what comes of each."""

import time
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol, Self

from pcdp_sat.atlas.cells import Cell, History
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.pools import Pool
from pcdp_sat.atlas.store import Store
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Status
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.pipeline import work_on
from pcdp_sat.support.clock import compiler
from pcdp_sat.support.effort import SEEDS, Effort

_SEED_STEP = 1_000_003


class _ReleasedVisit(NamedTuple):
    n: int
    m: int
    status: Status
    searched: bool = False
    error: str = ""


class Visit(_ReleasedVisit):
    """What became of one cell in this run. As a tuple, it is without its `count`."""

    count: int = 1  # type: ignore[assignment]
    timed_out: bool = False
    """Did the time limit cut the turn short?"""

    @classmethod
    def of(cls, place: Place, status: Status, searched: bool = False, error: str = "") -> Self:
        visit = cls(place.n, place.m, status, searched, error)
        visit.count = place.count
        return visit

    @property
    def place(self) -> Place:
        return Place(self.n, self.m, self.count)

    @property
    def is_open(self) -> bool:
        """Might another turn, or another cell's design, make it better?"""
        return self.status is not Status.OPTIMAL and not self.error

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in (*self._fields, "count"))
        return f"Visit({fields})"

    def after(self, earlier: "Visit | None") -> "Visit":
        """What two turns of one cell come to."""
        searched = self.searched or bool(earlier and earlier.searched)
        return Visit.of(self.place, self.status, searched, self.error)


class Turn(NamedTuple):
    place: Place
    start: Cell | None
    seconds: float


class Outcome(NamedTuple):
    cell: Cell
    used: float
    """The seconds that the turn took, without those of `waited`."""
    waited: float
    """The seconds in which kernels were compiled or loaded."""


class Agenda(Protocol):
    """Which cell comes next."""

    def take(self) -> Turn | Visit | None:
        """A visit, for a cell that needs no turn. None if nothing can start now."""

    def hand_back(self, turn: Turn, outcome: Outcome | None) -> None:
        """The cell has been stored. There is no outcome if the turn failed."""


@dataclass(frozen=True)
class Searcher:
    """What a worker is sent."""

    effort: Effort
    use_atlas: bool

    def search(self, turn: Turn) -> Outcome:
        """Each turn of a cell has a seed of its own, so none repeats an earlier one."""
        before = turn.start or Cell(turn.place.answer(None, None))
        turns, spent, promise = before.history
        seed = (self.effort.seed + turns * _SEED_STEP) % SEEDS
        recipe: Recipe[Any] | None = None
        if before.answer.design and before.answer.derivation:
            recipe = Recipe.ready(before.answer.design, before.answer.derivation)
        problem = replace(
            table_problem(turn.place.request, start=recipe),
            use_atlas=self.use_atlas,
            known_bound=before.answer.bound,
        )
        began, began_without_waits = time.monotonic(), compiler.now()
        standing = work_on(
            problem, replace(self.effort, time_limit=turn.seconds, seed=seed, workers=1)
        )
        used = compiler.now() - began_without_waits
        if standing.deadline.interrupted:  # it has not had its time, so it is not stored as done
            raise KeyboardInterrupt
        cell = before._replace(answer=problem.answer(standing))
        if self.effort.searches and turn.seconds:
            if standing.bound.value > before.answer.lower_bound:
                spent = promise = 0
            history = History(turns + 1, spent + used, promise + max(standing.promise, 0))
            cell = Cell(cell.answer, turn.seconds, history)
        return Outcome(cell, used, time.monotonic() - began - used)


def take_turns(agenda: Agenda, searcher: Searcher, store: Store, pool: Pool) -> Iterator[Visit]:
    """Each turn is committed to the store as soon as it is over."""
    running: dict[Future[Outcome], Turn] = {}
    while True:
        while len(running) < pool.slots():
            while isinstance(turn := agenda.take(), Visit):
                yield turn
            if turn is None:
                break
            running[pool.submit(searcher.search, turn)] = turn
        if not running:
            return
        for future in pool.finished(running):
            turn = running.pop(future)
            if error := future.exception():
                agenda.hand_back(turn, None)
                yield Visit.of(turn.place, Status.UNKNOWN, True, str(error) or type(error).__name__)
            else:
                cell = store.save(future.result().cell)
                agenda.hand_back(turn, future.result()._replace(cell=cell))
                visit = Visit.of(turn.place, cell.answer.status, True)
                visit.timed_out = future.result().cell.answer.timed_out
                yield visit
