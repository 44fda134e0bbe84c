"""A table that meets new constraints, and differs from the old one in as few slots as can be."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pcdp_sat.bounds.arguments import CPSAT
from pcdp_sat.designs.answer import Answer, Bound, SetAnswer
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.engines import scopes
from pcdp_sat.engines.repair.engine import repair_row
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.set_search.start import use_every_channel
from pcdp_sat.engines.solvers.outcome import Settings
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.measured import MeasuredProblem, PosedProblem
from pcdp_sat.problems.pipeline import Problem, solve
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.effort import Effort
from pcdp_sat.support.errors import InputError

_NOT_LEAST = "fewer changes may be possible: this number is not proved least"


def repair_table(
    given: HopTable,
    whole: PosedProblem,
    effort: Effort,
    progress: Callable[[Any], None] | None,
) -> Answer | SetAnswer:
    if effort.method not in ("auto", "search"):
        raise InputError(f"a repair is a search, so it does not go with method {effort.method}")
    scopes.REPAIR.require(whole.request, "a repair")
    problem = RepairProblem(whole, given.rows_among(whole.request.channels))
    return solve(problem, effort, progress)


@dataclass(frozen=True)
class RepairProblem(Problem[Any, Answer | SetAnswer]):
    """Its bound and its status are those of the request with no old table to keep close to."""

    whole: PosedProblem
    old: Ints
    doubts: set[str] = field(default_factory=set)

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
        return self.whole.admit(proposal)

    def verified(self, proposal: Ints) -> Any:
        return self.whole.verified(proposal)

    def encoding(self, cost: int) -> Encoding:
        return self.whole.encoding(cost)

    def bound(self, use_stored: bool = True) -> Bound:
        return self.whole.bound(use_stored)

    def engines(self, standing: Standing[Any], method: str) -> list[Engine]:
        return [Engine(self._turns(standing))]

    def _turns(self, standing: Standing[Any]) -> Turns:
        request, rows = self.whole.request, []
        with Solver(Settings("cpsat", standing.seed), standing.deadline) as solver:
            for i, old in enumerate(self.old):
                row, is_least = yield from repair_row(
                    old, request, standing.seed * 8192 + i, solver
                )
                if row is None:
                    standing.raise_bound(CPSAT.gives(self.worst + 1, "CP-SAT finds no design"))
                    return
                rows.append(row)
                if not is_least:
                    self.doubts.add(_NOT_LEAST)
        table = use_every_channel(np.array(rows), request, np.array(rows) == self.old)
        standing.offer_searched(table, "the fewest changes")
        if np.all(table == self.old) or standing.is_over():
            return
        if isinstance(self.whole, MeasuredProblem) and not request.counts_index:
            yield from self.whole.race(standing).settle_free_slots(table, table == self.old)
        else:
            from pcdp_sat.engines.set_search.engine import settle_free_slots  # numba

            yield from settle_free_slots(standing, request, table, table == self.old)

    def answer(self, standing: Standing[Any]) -> Answer | SetAnswer:
        answer: Answer | SetAnswer = self.whole.answer(standing)
        if not answer.design:
            return answer
        return replace(
            answer, changed=int(np.sum(answer.design.array != self.old)), remarks=tuple(self.doubts)
        )
