"""The engine that asks a general solver for ever lower costs."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

from pcdp_sat.designs.answer import Bound
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.solvers.outcome import WORK_PER_EFFORT, Settings
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.effort import SOLVER_NAMES

_FIRST_EFFORT = 3
_DELAYS = {"sat": 20_000_000, "cpsat": 60_000_000}


def solver_engine(
    standing: Standing[Any], backend: str, encode: Callable[[int], Encoding], alone: bool = False
) -> Engine:
    """`encode` asks for a design of at most a given cost.

    An engine that is `alone` uses all workers, and need not pause for others.
    """
    refuse_if_too_large(encode(standing.goal))
    return Engine(_turns(standing, backend, encode, alone), 4, 0 if alone else _DELAYS[backend])


def _turns(
    standing: Standing[Any], backend: str, encode: Callable[[int], Encoding], alone: bool
) -> Turns:
    name = SOLVER_NAMES[backend]
    spent: Counter[int] = Counter()
    floor = 0  # the symmetry allows no cost below this, which says nothing of other designs
    settings = Settings(backend, standing.seed, standing.threads.size if alone else 1)
    with Solver(settings, standing.deadline) as solver:
        while floor <= standing.acceptable and standing.is_beaten_by(floor):
            targets = sorted({max(cost, floor) for cost in standing.targets()})
            cost = min(targets, key=spent.__getitem__)
            encoding, effort = encode(cost), max(spent[cost], _FIRST_EFFORT)
            spent[cost] += effort
            outcome = solver.attempt(encoding, math.inf if alone and len(targets) == 1 else effort)
            if outcome.satisfiable:
                how = f"{name}, seed {standing.seed}"
                standing.offer(encoding.decode(outcome.true_variables), how)
            elif outcome.satisfiable is False and encoding.is_complete:
                standing.raise_bound(Bound(cost + 1, backend, f"{name} finds {encoding.denial}"))
            elif outcome.satisfiable is False:
                floor = cost + 1
            yield effort * WORK_PER_EFFORT
