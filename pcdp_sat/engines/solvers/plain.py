"""A general solver on the plain model, which alone can prove that there is no design."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

from pcdp_sat.bounds.arguments import ARGUMENTS
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.solvers.outcome import WORK_PER_EFFORT, Outcome, Settings
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.effort import SOLVER_NAMES

_FIRST_EFFORT = 3
_DELAYS = {"sat": 20_000_000, "cpsat": 60_000_000}

Encode = Callable[[int], Encoding]
"""It gives the model for a design of at most some cost."""


def solver_engine(
    standing: Standing[Any], backend: str, encode: Encode, alone: bool = False
) -> Engine:
    """An engine that is `alone` uses all workers, and need not pause for others."""
    refuse_if_too_large(encode(standing.goal))
    return Engine(_turns(standing, backend, encode, alone), 4, 0 if alone else _DELAYS[backend])


def _turns(standing: Standing[Any], backend: str, encode: Encode, alone: bool) -> Turns:
    settings = Settings(backend, standing.seed, standing.threads.size if alone else 1)
    with Solver(settings, standing.deadline) as solver:
        descent = Descent(standing, backend, encode)
        while targets := descent.targets():
            cost, effort = descent.next_attempt()
            outcome = solver.attempt(
                encode(cost), math.inf if alone and len(targets) == 1 else effort
            )
            descent.record(cost, outcome)
            yield effort * WORK_PER_EFFORT


class Descent:
    """Which cost to ask the solver for next, and what follows from its reply."""

    def __init__(self, standing: Standing[Any], backend: str, encode: Encode) -> None:
        self._standing, self._backend, self._encode = standing, backend, encode
        self._spent: Counter[int] = Counter()
        self._floor = 0  # the symmetry allows no cost below this, which says nothing of others

    def targets(self) -> list[int]:
        standing, floor = self._standing, self._floor
        is_open = floor <= standing.acceptable and standing.is_beaten_by(floor)
        return sorted({max(cost, floor) for cost in standing.targets()}) if is_open else []

    def next_attempt(self, most_effort: int | None = None) -> tuple[int, int]:
        """A cost, and as much effort as it has had so far."""
        cost = min(self.targets(), key=self._spent.__getitem__)
        effort = max(self._spent[cost], _FIRST_EFFORT)
        effort = min(effort, most_effort or effort)
        self._spent[cost] += effort
        return cost, effort

    def record(self, cost: int, outcome: Outcome) -> None:
        standing, encoding = self._standing, self._encode(cost)
        name = SOLVER_NAMES[self._backend]
        if outcome.satisfiable:
            standing.offer_searched(encoding.decode(outcome.true_variables), name + encoding.under)
        elif outcome.satisfiable is False and encoding.is_complete:
            reason = f"{name} finds {encoding.denial}"
            standing.raise_bound(ARGUMENTS[self._backend].gives(cost + 1, reason))
        elif outcome.satisfiable is False:
            self._floor = cost + 1
