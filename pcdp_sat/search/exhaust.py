"""The engine that raises the bound by quotient tests and exhaustion."""

from itertools import cycle

from pcdp_sat.bounds.quotient import decide, divisor_chains
from pcdp_sat.designs.answer import Bound
from pcdp_sat.search.contest import Contest
from pcdp_sat.search.turns import Turns

_WORK_PER_STEP = 2


def exhaust(contest: Contest) -> Turns:
    """What rules out every design also rules out those that meet the constraints."""
    n, m = contest.constraints.n, contest.constraints.m
    while True:
        index = contest.goal
        searches = cycle([decide(n, m, index, chain) for chain in divisor_chains(n)])
        while contest.goal == index:
            outcome = next(next(searches))
            if isinstance(outcome, Bound):
                contest.raise_bound(outcome)
            elif not isinstance(outcome, int):
                contest.offer(outcome, "exhaustive search")
                return
            yield outcome * _WORK_PER_STEP if isinstance(outcome, int) else 0
