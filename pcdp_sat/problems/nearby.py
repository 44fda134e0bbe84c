"""The best table among those that keep close to a given one."""

from abc import abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, Bound, SetAnswer
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.measured import MeasuredProblem, PosedProblem
from pcdp_sat.problems.pipeline import Problem
from pcdp_sat.support.arrays import Ints

_LULLS = 4
"""So many searches in a row that find nothing end the work."""


@dataclass(frozen=True)
class NearbyProblem(Problem[Any, Answer | SetAnswer]):
    """Its bound and its status are those of the whole request, with no table to keep close to."""

    whole: PosedProblem
    start: Ints
    how: Derivation

    @abstractmethod
    def is_near(self, rows: Ints) -> bool: ...

    @abstractmethod
    def frozen_slots(self, rows: Ints) -> Ints:
        """Those that a search from this table must leave alone."""

    def restart(self, rows: Ints, standing: Standing[Any], seed: int) -> Generator[int, None, Ints]:
        """Where the next search starts, given the best table so far."""
        yield 0
        return rows

    @property
    def worst(self) -> int:
        return self.whole.worst

    @property
    def wanted(self) -> int | None:
        return self.whole.wanted

    def cost(self, design: Any) -> int:
        return self.whole.cost(design)

    def rank(self, design: Any) -> tuple[int, ...]:
        return self.whole.rank(design)

    def name(self, design: Any) -> str:
        return self.whole.name(design)

    def admit(self, proposal: Ints) -> Any:
        design = self.whole.admit(proposal)
        return design if design and self.is_near(np.atleast_2d(design.array)) else None

    def verified(self, proposal: Ints) -> Any:
        return self.whole.verified(proposal)

    def encoding(self, cost: int) -> Encoding:
        return self.whole.encoding(cost)

    def bound(self, use_stored: bool = True) -> Bound:
        return self.whole.bound(use_stored)

    def given(self) -> list[Recipe[Any]]:
        return [Recipe.ready(self.start, self.how)]

    def engines(self, standing: Standing[Any], method: str) -> list[Engine]:
        return [] if self.frozen_slots(self.start).all() else [Engine(self._turns(standing))]

    def _turns(self, standing: Standing[Any]) -> Turns:
        rows, lulls = self.start, 0
        for seed in count(standing.seed, 1 << 32):
            before = standing.design
            yield from self._settle(rows, standing, seed)
            best = np.atleast_2d(standing.design.array) if standing.design else self.start
            rows = yield from self.restart(best, standing, seed)
            lulls = lulls + 1 if standing.design is before else 0
            if lulls == _LULLS:
                return

    def _settle(self, rows: Ints, standing: Standing[Any], seed: int) -> Turns:
        request, is_frozen = self.whole.request, self.frozen_slots(rows)
        if isinstance(self.whole, MeasuredProblem) and not request.counts_index:
            return self.whole.race(standing).settle_free_slots(rows, is_frozen)
        from pcdp_sat.engines.set_search.engine import settle_free_slots  # numba

        return settle_free_slots(standing, request, rows, is_frozen, seed)

    def answer(self, standing: Standing[Any]) -> Answer | SetAnswer:
        answer: Answer | SetAnswer = self.whole.answer(standing)
        return answer
