"""The engine for long sequences and radio constraints: walkers that lower the index stepwise."""

import numpy as np

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.search.contest import Contest
from pcdp_sat.search.kernels.chance import seeded
from pcdp_sat.search.kernels.descent import BEST_INDEX, Rules, Walker, descend, shuffle_within_gap
from pcdp_sat.search.start import first_sequence
from pcdp_sat.search.turns import Turns

_LONG = 2048
_LONGEST_TURN = 3_000_000
_SHORT_STYLES = ((6, 1), (12, 0), (3, 1), (10, 1), (6, 1), (2, 2), (16, 0), (5, 2))
_LONG_STYLES = ((6, 0), (3, 1))
"""The chill of each walker, and how far below floor(n/m) a difference starts to cost.

Pressing on all the frequent differences lowers the worst sooner than chasing it alone does.
The number of walkers must not depend on the machine.
"""


def _rules(constraints: Constraints) -> Rules:
    n, m = constraints.n, constraints.m
    least, most = constraints.size_limits()
    is_pinned = np.zeros(n, np.int64)
    is_pinned[[slot for slot, _ in constraints.pins]] = 1
    most = np.minimum(most, np.maximum(least, 2 * (n // m) + 2))
    return Rules(least, most, is_pinned, constraints.first_far_symbols(), m * constraints.rounds)


def _walker(constraints: Constraints, rules: Rules, seed: int, chill: int, depth: int) -> Walker:
    n, m = constraints.n, constraints.m
    start, rng = first_sequence(constraints, seed).astype(np.int32), seeded(seed)
    if constraints.min_gap:
        shuffle_within_gap(start, rules, rng)
    return Walker(
        start=start,
        sequence=np.full(n, -1, np.int32),
        phi=np.zeros(n // 2 + 1, np.int32),
        members=np.empty((m, rules.most.max() + 1), np.int32),
        sizes=np.zeros(m, np.int64),
        place=np.empty(n, np.int32),
        prices=np.empty(m, np.int64),
        best=np.empty(n, np.int32),
        progress=np.array([0, n + 1, 0]),
        rng=rng,
        chill=chill,
        level=max(n // m - depth, 0),
    )


def walk(contest: Contest) -> Turns:
    constraints, n = contest.constraints, contest.constraints.n
    rules, styles = _rules(constraints), _LONG_STYLES if n > _LONG else _SHORT_STYLES
    walkers = [
        _walker(constraints, rules, contest.seed * len(styles) + i, *style)
        for i, style in enumerate(styles)
    ]

    def lowest_index() -> int:
        return min(int(walker.progress[BEST_INDEX]) for walker in walkers)

    def offer_best() -> None:
        if lowest_index() < (contest.design.index if contest.design else n + 1):
            best = next(w.best for w in walkers if w.progress[BEST_INDEX] == lowest_index())
            contest.offer(best, f"local search, seed {contest.seed}")

    def advance(walker: Walker) -> None:
        descend(walker, rules, contest.goal, work)

    # A long sequence takes a while to verify, so its improvements are offered in arrears.
    patience, unoffered, work = 20 * n * min(constraints.m, n // constraints.m), 0, 10_000
    try:
        while True:
            contest.crew.run(advance, walkers, work * len(walkers))
            unoffered += work
            if unoffered >= patience or lowest_index() <= contest.goal:
                offer_best()
                unoffered = 0
            yield work * len(walkers)
            work = min(work * 3 // 2, _LONGEST_TURN)
    finally:
        if not contest.settled:
            offer_best()
