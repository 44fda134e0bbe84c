"""The engine that raises the bound by quotient tests and exhaustion."""

from itertools import cycle

from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.design import Design
from pcdp_sat.engines.exhaustion.quotients import decide, divisor_chains
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing

_WORK_PER_STEP = 2


def exhaustion(standing: Standing[Design], n: int, m: int) -> Turns:
    """What rules out every design also rules out those that meet the constraints."""
    while True:
        index = standing.goal
        searches = cycle([decide(n, m, index, chain) for chain in divisor_chains(n)])
        while standing.goal == index:
            outcome = next(next(searches))
            if isinstance(outcome, Bound):
                standing.raise_bound(outcome)
            elif not isinstance(outcome, int):
                standing.offer(outcome, "exhaustive search")
                return
            yield outcome * _WORK_PER_STEP if isinstance(outcome, int) else 0
