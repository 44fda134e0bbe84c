"""The fewest collisions under a zone, neighbours or a window, and among equals the lowest index."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from pcdp_sat.bounds.measures import none_within_index
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Bound, Collisions
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.encodings.measures import MeasureEncoding
from pcdp_sat.encodings.model import MAX_SIZE, Encoding
from pcdp_sat.engines import scopes
from pcdp_sat.engines.measure_search.limits import refuse_if_past_limits
from pcdp_sat.engines.measure_search.spaced import spaced_shuffle
from pcdp_sat.engines.scheduler import Engine, Turns, share_time, within
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.candidates import candidates
from pcdp_sat.problems.pipeline import Problem, look_up, search
from pcdp_sat.problems.tables import TableProblem
from pcdp_sat.shipped.known import best_collision_bound
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.effort import SOLVER_NAMES, Effort
from pcdp_sat.support.errors import whole_number
from pcdp_sat.verifier.bursts import Burst

if TYPE_CHECKING:
    from pcdp_sat.engines.measure_search.engine import Race

_SMALL_MODEL, _TINY_MODEL = 30_000, 3_000
_BRIEF_WORK = 150_000_000
_PATIENCE_WHEN_SETTLING = 10_000_000
_Table = Design | SequenceSet


def _briefly(turns: Turns) -> Turns:
    yield from within(_BRIEF_WORK, turns)


@dataclass
class MeasuredProblem(Problem[Any, Any]):
    """The cost is the collisions, and a limit on the index is one more constraint."""

    asked: TableProblem[Any, Any]
    collisions: int | None = None
    _bursts: WeakKeyDictionary[_Table, Burst] = field(default_factory=WeakKeyDictionary, init=False)
    _proved_index: Bound | None = field(default=None, init=False)
    _race: "Race | None" = field(default=None, init=False)

    def __post_init__(self) -> None:
        if self.collisions is not None:
            self.collisions = whole_number("the collisions", self.collisions, 0)
        if not self.request.counts_index:
            self.request.comparisons()

    @property
    def request(self) -> Request:
        return self.asked.request

    @property
    def index(self) -> int | None:
        return self.asked.index

    @cached_property
    def plain(self) -> TableProblem[Any, Any]:
        """The same question about the index."""
        return replace(self.asked, request=self.request.for_index)

    @property
    def worst(self) -> int:
        return self.request.n

    @property
    def wanted(self) -> int | None:
        return self.collisions

    def name(self, design: _Table) -> str:
        return self.plain.name(design)

    def admit(self, proposal: Ints | _Table) -> _Table | None:
        design: _Table | None = self.plain.admit(proposal)
        return design if design and design.index <= self.plain.acceptable else None

    def verified(self, proposal: Ints) -> _Table:
        design: _Table = self.plain.verified(proposal if self.request.is_set else proposal.ravel())
        design.check_index(self.plain.acceptable)
        return design

    def burst(self, design: _Table) -> Burst:
        if design not in self._bursts:
            self._bursts[design] = self.request.worst_burst(design)
        return self._bursts[design]

    def cost(self, design: _Table) -> int:
        return self.burst(design).hits

    def rank(self, design: _Table) -> tuple[int, int]:
        return self.cost(design), design.index

    def bound(self, use_stored: bool = True) -> Bound:
        return best_collision_bound(self.request, self.index, use_stored)

    @property
    def index_bound(self) -> Bound:
        known = self.plain.bound()
        return max(known, self._proved_index or known, key=lambda bound: bound.value)

    def encoding(self, cost: int) -> Encoding:
        return MeasureEncoding(self.request, cost, self.index)

    def check_effort(self, effort: Effort) -> None:
        """Refuse at once what the method would refuse after the constructions."""
        if effort.method in ("auto", "search") and not self.request.counts_index:
            refuse_if_past_limits(self.request)

    def given(self) -> Iterable[Recipe[_Table]]:
        return self.plain.given()

    def constructions(self, standing: Standing[_Table], effort: Effort) -> Iterator[Recipe[_Table]]:
        """Few constructions promise much here, so several are measured, and the best is taken."""
        best = standing.aside(self, standing.bound)
        for recipe in self._for_index(standing, effort):
            best.offer(recipe.build(), recipe.derivation)
        for recipe in candidates(best, self.request, self.plain, self._index_goal):
            best.offer(recipe.build(), recipe.derivation)
        if best.design and best.derivation:
            yield Recipe.ready(best.design, best.derivation)

    def stored(self, standing: Standing[_Table]) -> Iterator[Recipe[_Table]]:
        if not self._proved_index:  # or else they came with the constructions
            yield from self._for_index(standing, Effort("stored"))

    def _for_index(self, standing: Standing[_Table], effort: Effort) -> Iterator[Recipe[_Table]]:
        """The best table by the index. The searches for that reach a tight limit far sooner."""
        plain = standing.aside(self.plain, self.plain.bound(effort.uses_stored))
        look_up(replace(self.plain, start=None), plain, effort)
        if self.index is not None and effort.searches and not (plain.settled or standing.design):
            search(self.plain, plain, effort.method)
            if plain.bound.value > self.index:
                standing.raise_bound(none_within_index(self.request.n, plain.bound))
        self._proved_index = plain.bound
        self.plain.finish(plain, effort)
        if plain.design and plain.derivation:
            yield Recipe.ready(plain.design, plain.derivation)

    @property
    def _index_goal(self) -> int:
        """Whoever settles for some collisions also settles for the index of a shuffle."""
        if self.index is not None:
            return self.index
        enough = 0 if self.collisions is None else self.plain.index_of_shuffles
        return max(self.index_bound.value, enough)

    def race(self, standing: Standing[_Table]) -> "Race":
        from pcdp_sat.engines.measure_search.engine import Race  # numba

        self._race = self._race or Race(standing, self.request, self.index, self._index_goal)
        return self._race

    def engines(self, standing: Standing[_Table], method: str) -> list[Engine]:
        # The models for the index know of no limit on it, so they could not refute one.
        if self.request.counts_index and (self.index is None or method not in SOLVER_NAMES):
            return self.plain.engines(standing, method)
        from pcdp_sat.engines.solvers.plain import solver_engine  # it loads subprocess and pickle

        if method in SOLVER_NAMES:
            return [solver_engine(standing, method, self.encoding, alone=True)]
        can_search = scopes.MEASURE_SEARCH.covers(self.request)
        size = self.encoding(standing.goal).size
        if can_search and (rows := spaced_shuffle(self.request, standing.seed)) is not None:
            standing.offer_searched(rows, "a shuffle of channels that are no neighbours")
        engines = [Engine(self.race(standing).lower_collisions(), 4)] if can_search else []
        if method == "auto" and size <= (_SMALL_MODEL if can_search else MAX_SIZE):
            engines += [solver_engine(standing, backend, self.encoding) for backend in SOLVER_NAMES]
        if not (engines or standing.design):
            scopes.MEASURE_SEARCH.require(self.request, "the search")
        return engines

    def last_resort(self, standing: Standing[_Table], method: str) -> None:
        may_shuffle = method not in SOLVER_NAMES and scopes.FIRST_TABLE.covers(self.request)
        if may_shuffle and not standing.is_searched:
            self.plain.offer_unsearched(standing)

    def finish(self, standing: Standing[_Table], effort: Effort) -> None:
        """Once the collisions are settled, the time goes to the index."""
        goal = self._index_goal

        def is_over() -> bool:
            assert standing.design
            return standing.design.index <= goal or standing.deadline.passed

        if self.request.counts_index or not effort.searches or is_over():
            return
        if effort.method in SOLVER_NAMES:
            self._solve_for_index(standing, effort.method, alone=True)
            return
        if scopes.MEASURE_SEARCH.covers(self.request):
            patience = None if self.collisions is None else _PATIENCE_WHEN_SETTLING
            share_time([Engine(self.race(standing).lower_index(patience))], is_over)
        # In a tiny table, the prices can lead away from the best.
        if effort.method == "auto" and not is_over():
            self._solve_for_index(standing, "sat", alone=False)

    def _solve_for_index(self, standing: Standing[_Table], backend: str, alone: bool) -> None:
        from pcdp_sat.engines.solvers.plain import solver_engine  # it loads subprocess and pickle

        assert standing.design
        assert standing.cost is not None
        # What this proves holds only at these collisions, so it is no bound for the answer.
        floor = replace(self.index_bound, value=self._index_goal)
        tied = standing.aside(replace(self.plain, index=None), floor)
        tied.take(standing)
        encode = partial(MeasureEncoding, self.request, standing.cost)
        if encode(standing.design.index - 1).size <= (MAX_SIZE if alone else _TINY_MODEL):
            turns = solver_engine(tied, backend, encode, alone).turns
            share_time([Engine(turns if alone else _briefly(turns))], tied.is_over)
            standing.take(tied)

    def answer(self, standing: Standing[_Table]) -> Any:
        design = standing.shown[0]
        measured = Collisions(
            self.request.measure,
            standing.bound,
            self.burst(design) if design else None,
            self.collisions,
        )
        return replace(self.asked.answer(standing), bound=self.index_bound, measured=measured)


PosedProblem = TableProblem[Any, Any] | MeasuredProblem
