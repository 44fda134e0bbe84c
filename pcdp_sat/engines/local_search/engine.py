"""Walkers that each lower the index of a table of their own, step by step."""

import numpy as np

from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.engine import first_table
from pcdp_sat.engines.local_search.kernel import PROGRESS, Walker, descend
from pcdp_sat.engines.rules import UNASSIGNED, Rules, rules_of
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded

_LONG = 2048
_LONGEST_TURN = 3_000_000
_SHORT_STYLES = ((6, 1), (12, 0), (3, 1), (10, 1), (6, 1), (2, 2), (16, 0), (5, 2))
_LONG_STYLES = ((6, 0), (3, 1))
"""Each walker's inverse temperature, and how far below floor(n/m) a difference starts to cost.

Pressing on all the frequent differences lowers the worst sooner than chasing it alone does.
The number of walkers must not depend on the machine.
"""


def _walker(
    table: Ints, rules: Rules, seed: int, inverse_temperature: int, depth: int
) -> tuple[Walker, Rules]:
    """Its rules also keep each block within the room that it is given."""
    n, m = len(table), len(rules.most)
    room = np.minimum(rules.most, np.maximum(np.bincount(table), 2 * (n // m) + 2))
    progress = np.zeros(1, PROGRESS)[0]
    progress["best_index"] = n + 1
    walker = Walker(
        sequence=np.full(n, UNASSIGNED, np.int32),
        phi=np.zeros(n // 2 + 1, np.int32),
        members=np.empty(room.sum() + m, np.int32),
        first=np.cumsum(room + 1) - room - 1,
        sizes=np.zeros(m, np.int64),
        place=np.empty(n, np.int32),
        prices=np.empty(m, np.int64),
        best=table.astype(np.int32),
        progress=progress,
        rng=seeded(seed),
        inverse_temperature=inverse_temperature,
        level=max(n // m - depth, 0),
    )
    return walker, rules._replace(most=room)


def local_search(
    standing: Standing[Design],
    request: Request,
    start: Ints | None = None,
    origin: Derivation | None = None,
) -> Turns:
    """Without a table to start from, they start from shuffles."""
    n, m, rules = request.n, request.m, rules_of(request)
    styles = _SHORT_STYLES if n <= _LONG and start is None else _LONG_STYLES
    size = max(n // m, rules.least.max())
    walkers: list[tuple[Walker, Rules]] = []

    def leader() -> Walker:
        return min((walker for walker, _ in walkers), key=lambda w: w.progress["best_index"])

    def offer_best() -> None:
        if walkers and standing.is_beaten_by(leader().progress["best_index"]):
            standing.offer_searched(leader().best, "local search", origin)

    def advance(job: tuple[Walker, Rules]) -> None:
        descend(*job, size, standing.goal, work)

    # A long sequence takes a while to verify, so its improvements are offered only now and then.
    patience = 20 * n * min(m, n // m)
    table, unoffered, work = start, 0, 10_000
    try:
        for seed, style in enumerate(styles, standing.seed * len(styles)):
            if table is None or (n <= _LONG and start is None):
                table = yield from first_table(request, seed)
            walkers.append(_walker(table, rules, seed, *style))
        while True:
            standing.threads.run(advance, walkers, work * len(walkers))
            unoffered += work
            if unoffered >= patience or leader().progress["best_index"] <= standing.goal:
                offer_best()
                unoffered = 0
            yield work * len(walkers)
            work = min(work * 3 // 2, _LONGEST_TURN)
    finally:
        if not standing.settled:
            offer_best()
