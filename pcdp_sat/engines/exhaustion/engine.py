"""The engine that raises the bound by trying everything that an argument leaves."""

from collections.abc import Iterator
from itertools import cycle

from pcdp_sat.bounds.arguments import ARGUMENTS, MULTIPLIER, THREE_BLOCKS
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.design import Design
from pcdp_sat.engines.exhaustion import multipliers, quotients, three_blocks
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_WORK_PER_STEP = 2
_BATCHES_PER_TURN = 100
_SPECIAL_CASES = {MULTIPLIER: multipliers.decide, THREE_BLOCKS: three_blocks.decide}


def exhaustion(standing: Standing[Design], n: int, m: int) -> Turns:
    """What rules out every design also rules out those that meet the constraints."""
    while True:
        index = standing.goal
        searches = [quotients.decide(n, m, index, chain) for chain in quotients.divisor_chains(n)]
        # These are faster by far, so they take most of the turns.
        for argument, decide in _SPECIAL_CASES.items():
            if argument.applies(n, m, index):
                searches += [decide(n)] * _BATCHES_PER_TURN
        for outcome in map(next, cycle(searches)):
            if isinstance(outcome, Bound):
                standing.raise_bound(outcome)
            elif not isinstance(outcome, int):
                standing.offer(outcome, "exhaustive search")
                return
            yield outcome * _WORK_PER_STEP if isinstance(outcome, int) else 0
            if standing.goal != index:
                break


def run_again(n: int, m: int, bound: Bound) -> Iterator[int | Bound | Ints]:
    """The steps of the exhaustion that a bound names, and at last its outcome."""
    argument, index = ARGUMENTS[bound.argument], bound.value - 1
    if argument not in _SPECIAL_CASES:
        yield from quotients.decide(n, m, index, bound.moduli)
    elif argument.applies(n, m, index):
        yield from _SPECIAL_CASES[argument](n)
