"""The engine that asks a general solver for ever lower indices."""

import math
from collections import Counter

from pcdp_sat.designs.answer import Bound
from pcdp_sat.search.contest import Contest
from pcdp_sat.search.exact.outcome import SOLVER_NAMES, WORK_PER_EFFORT
from pcdp_sat.search.exact.packing import PackingEncoding
from pcdp_sat.search.exact.solver import Solver
from pcdp_sat.search.turns import Turns

_FIRST_EFFORT = 3


def solve_exactly(contest: Contest, backend: str, alone: bool = False) -> Turns:
    """An engine that is `alone` uses all workers, and need not pause for others."""
    name = SOLVER_NAMES[backend]
    spent: Counter[int] = Counter()
    floor = 0  # the symmetry allows no index below this, which says nothing of other designs
    workers = contest.crew.size if alone else 1
    with Solver(backend, contest.deadline, contest.seed, workers) as solver:
        while targets := _targets(contest, floor):
            index = min(targets, key=spent.__getitem__)
            encoding = PackingEncoding(contest.constraints, index, contest.symmetry)
            effort = max(spent[index], _FIRST_EFFORT)
            spent[index] += effort
            outcome = solver.attempt(encoding, math.inf if alone and len(targets) == 1 else effort)
            if outcome.satisfiable:
                contest.offer(
                    encoding.decode(outcome.true_variables), f"{name}, seed {contest.seed}"
                )
            elif outcome.satisfiable is False and encoding.is_complete:
                of_index = f" of index {index}" if index < contest.constraints.n else ""
                contest.raise_bound(Bound(index + 1, backend, f"{name} finds no design{of_index}"))
            elif outcome.satisfiable is False:
                floor = index + 1
            yield effort * WORK_PER_EFFORT


def _targets(contest: Contest, floor: int) -> list[int]:
    ceiling = contest.design.index - 1 if contest.design else contest.acceptable
    return sorted({max(index, floor) for index in contest.targets()} if floor <= ceiling else ())
