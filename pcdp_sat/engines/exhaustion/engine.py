"""The engine that raises the bound by trying everything that an argument leaves."""

from itertools import cycle

from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.design import Design
from pcdp_sat.engines.exhaustion import multipliers, quotients, three_blocks
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing

_WORK_PER_STEP = 2
_BATCHES_PER_TURN = 100


def exhaustion(standing: Standing[Design], n: int, m: int) -> Turns:
    """What rules out every design also rules out those that meet the constraints."""
    while True:
        index = standing.goal
        searches = [quotients.decide(n, m, index, chain) for chain in quotients.divisor_chains(n)]
        # These are faster by far, so they take most of the turns.
        if multipliers.applies(n, m, index):
            searches += [multipliers.decide(n)] * _BATCHES_PER_TURN
        if three_blocks.applies(n, m, index):
            searches += [three_blocks.decide(n)] * _BATCHES_PER_TURN
        for outcome in map(next, cycle(searches)):
            if isinstance(outcome, Bound):
                standing.raise_bound(outcome)
            elif not isinstance(outcome, int):
                standing.offer(outcome, "exhaustive search")
                return
            yield outcome * _WORK_PER_STEP if isinstance(outcome, int) else 0
            if standing.goal != index:
                break
