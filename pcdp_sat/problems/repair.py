"""A table that meets new constraints, and differs from the old one in as few slots as can be.

The changes are settled first, and then the index among the tables with so many.
"""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcdp_sat.bounds.arguments import CPSAT
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.derivation import searched
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.engines import scopes
from pcdp_sat.engines.repair.engine import Repair
from pcdp_sat.engines.scheduler import Engine, Turns, share_time, within
from pcdp_sat.engines.standing import Objective, Standing
from pcdp_sat.engines.threads import Threads
from pcdp_sat.problems.measured import PosedProblem
from pcdp_sat.problems.nearby import NearbyProblem
from pcdp_sat.problems.pipeline import blank_answer, solve
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.effort import Effort
from pcdp_sat.support.errors import InputError

_SOLVER_DELAY = 100_000_000
_QUICK_WORK, _QUICK_WORK_PER_SLOT = 20_000_000, 1000
_LONG_TABLE, _LAST_RESORT_SECONDS = 10_000, 0.5
"""Once time is up, a table of more than so many slots gets only so many seconds more."""
_SLOTS_REDRAWN = 600
"""A restart draws as many tables as have so many slots in all. A tiny one has few to search."""
_REDRAWING_PATIENCE = 20


def repair_table(
    given: HopTable,
    whole: PosedProblem,
    effort: Effort,
    progress: Callable[[Any], None] | None,
    deadline: Deadline,
) -> Answer | SetAnswer:
    if effort.method not in ("auto", "search"):
        raise InputError(f"a repair is a search, so it does not go with method {effort.method}")
    scopes.REPAIR.require(whole.request, "a repair")
    repair = Repair(whole.request, given.rows_among(whole.request.channels))
    unsolved = Standing(whole, whole.bound(), deadline, Threads(1, deadline), effort.seed)
    nearest = unsolved.aside(_Changes(repair), repair.bound())
    if progress:
        nearest.on_change = lambda: progress(blank_answer(whole, nearest.design, "few changes"))
    if not unsolved.settled:
        _minimize_changes(repair, nearest)
    if nearest.design is None:
        if nearest.bound.value > nearest.acceptable:
            unsolved.raise_bound(CPSAT.gives(whole.worst + 1, "CP-SAT finds no design"))
        failure: Answer | SetAnswer = whole.answer(unsolved)
        return failure
    how = searched("", "the fewest changes" if nearest.settled else "few changes", effort.seed)
    answer = solve(_RepairProblem(whole, nearest.design, how, repair), effort, progress, deadline)
    if not answer.design:
        return answer
    changed, least = repair.changes(answer.design.array), nearest.bound.value
    doubt = f"fewer changes may be possible: this number is not proved least. The bound is {least}"
    doubts = [doubt] if changed > least else []
    return replace(answer, changed=changed, remarks=(*answer.remarks, *doubts))


def _minimize_changes(repair: Repair, nearest: Standing[Ints]) -> None:
    def first_table() -> Turns:
        work = _QUICK_WORK + _QUICK_WORK_PER_SLOT * repair.old.size
        if (rows := (yield from within(work, repair.first_rows(nearest.seed)))) is not None:
            nearest.offer(rows, "")

    engines = Engine(repair.search(nearest)), Engine(repair.proofs(nearest), delay=_SOLVER_DELAY)
    deadline = nearest.deadline
    with deadline.catching_interrupts():
        share_time(engines, nearest.is_over)
        if nearest.design is None and not nearest.settled:
            grace = Deadline(_LAST_RESORT_SECONDS if repair.old.size > _LONG_TABLE else math.inf)
            share_time([Engine(first_table())], lambda: grace.passed or deadline.interrupted)


@dataclass(frozen=True)
class _Changes(Objective[Ints]):
    repair: Repair

    @property
    def worst(self) -> int:
        return self.repair.old.size

    def admit(self, proposal: Ints) -> Ints | None:
        request = self.repair.request
        uses = np.bincount(proposal.ravel(), minlength=request.m)
        is_valid = (uses.all() or not request.uses_every_channel) and all(
            map(request.allows, proposal)
        )
        return proposal.copy() if is_valid else None

    def cost(self, design: Ints) -> int:
        return self.repair.changes(design)

    def name(self, design: Ints) -> str:
        return ""


@dataclass(frozen=True)
class _RepairProblem(NearbyProblem):
    repair: Repair

    def is_near(self, rows: Ints) -> bool:
        return self.repair.changes(rows) <= self.repair.changes(self.start)

    def frozen_slots(self, rows: Ints) -> Ints:
        return np.asarray(rows == self.repair.old)

    def restart(self, rows: Ints, standing: Standing[Any], seed: int) -> Generator[int, None, Ints]:
        """As many changes, maybe in other slots."""
        from pcdp_sat.engines.repair.annealing import Annealer  # numba

        annealer, rows = Annealer(self.repair.request, self.repair.old, seed), rows.copy()
        for _ in range(1 + _SLOTS_REDRAWN // rows.size):
            for i in range(len(rows)):
                yield from annealer.rework(rows, i, -1, _REDRAWING_PATIENCE)
            standing.offer(rows.copy(), self.how)
        return rows
