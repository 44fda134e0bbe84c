"""Searchers with different symmetries race each other, and the leaders get most of the time."""

import itertools
import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.starts import Start, Starts
from pcdp_sat.engines.prices import UNIT_PRICE, Tuning, price_curve, spread_of
from pcdp_sat.engines.rules import Rules, has_wide_gap, rules_of
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.set_search.groups import (
    first_bases,
    group_of,
    groups_for,
    orbits_of,
    too_close_under,
)
from pcdp_sat.engines.set_search.kernel import PROGRESS, Group, Searcher, Style, search_set
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded

_FIRST_TURN, _LONGEST_TURN = 20_000, 4_000_000
_COLD_TURNS = 8
_LEAST_PATIENCE = 3_000_000
_LEADERS = 2


_TUNINGS = (Tuning(44, 0, 56), Tuning(32, UNIT_PRICE // 2, 56), Tuning(24, UNIT_PRICE, 90))


def _style(request: Request, spread: int, tuning: Tuning) -> Style:
    prices, zero = price_curve(spread, tuning)
    return Style(
        prices=prices.astype(np.int32),
        zero=zero,
        temperature=tuning.temperature,
        focus=15,
        symbols_tried=32,
        partners_tried=2,
        moves_per_visit=2 * request.n,
        reversals=8 if has_wide_gap(request) else 0,
        stride=max(spread // 256, 1),
    )


@dataclass(eq=False)
class _Trial:
    """One searcher, with its symmetry and its tuning."""

    state: Searcher
    group: Group
    rules: Rules
    style: Style
    origin: Derivation | None = None
    """Of the table that it started from, unless that was a shuffle."""

    @property
    def index(self) -> int:
        return int(self.state.progress["best_index"])

    @property
    def rank(self) -> tuple[int, int]:
        return self.index, int(self.state.progress["left"])


def _trial(
    request: Request, bases: Ints, group: Group, seed: int, is_frozen: Ints | int = 0
) -> _Trial:
    count, n = bases.shape
    m, rules = request.m, rules_of(request)._replace(too_close=too_close_under(request, group))
    table = np.vstack([orbits_of(bases, group), request.fixed_rows]).astype(np.int32)
    room = max(2 * (n // m) + 3, *(np.bincount(row).max() for row in bases))
    spread = spread_of(n, 1, m)
    progress = np.zeros(1, PROGRESS)[0]
    progress["entered"], progress["best_index"] = -1, n + 1
    progress["target"] = min(n // m + 3 * spread // 16 + 1, n)
    uses = np.bincount(bases.ravel(), minlength=m)
    if not request.uses_every_channel:
        uses += 1  # so that the kernel may take a channel's last use away
    state = Searcher(
        table=table,
        is_frozen=(np.zeros_like(bases) | is_frozen | rules.is_pinned).astype(np.int8),
        best=table[: count * len(group.slots)].copy(),
        worst=np.full((count, count + 1), n + 1, np.int32),
        uses=uses,
        others=np.empty(table.size + 1, np.int32),
        first=np.empty(m + 1, np.int64),
        own=np.empty((m, room + 2), np.int32),
        sizes=np.empty(m, np.int64),
        hits=np.empty(2 * table.size, np.int32),
        rise=np.empty(2 * table.size, np.int32),
        fall=np.zeros(2 * table.size, np.int32),
        suspects=np.empty(table.size, np.int32),
        is_suspect=np.empty(2 * table.size, np.int8),
        progress=progress,
        rng=seeded(seed),
    )
    style = _style(request, spread, _TUNINGS[seed % 8 % len(_TUNINGS)])
    return _Trial(state, group, rules._replace(most=np.minimum(rules.most, room)), style)


def _trials(request: Request, seed: int, with_groups: bool) -> Generator[int, None, list[_Trial]]:
    n, m = request.n, request.m
    typical = n // m + 1 + math.isqrt(n // m)
    groups = groups_for(request, typical) if with_groups else []
    groups.append(group_of(request, 1))
    # The best group runs in two tunings. A large set has time for no more than that.
    groups = [groups[0], *groups][: _LEADERS if request.is_large else None]
    trials: list[_Trial] = []
    for i, group in enumerate(groups):
        if (bases := (yield from first_bases(request, group, seed * 8 + i))) is not None:
            trials.append(_trial(request, bases, group, seed * 8 + i))
    if not trials:
        return (yield from _trials(request, seed, with_groups=False))
    return trials


def set_search(standing: Standing[Any], request: Request, starts: Starts) -> Turns:
    """The searchers that start from constructions join in, unless the request proves easy.

    A small set can be trapped where no move keeps the constraints, so a long lull ends the race,
    and another begins.
    """
    warm: list[Start] | None = None
    for attempt in itertools.count():
        seed = standing.seed + (attempt << 32)
        patience = (_LEAST_PATIENCE + 1000 * (request.n * request.count) ** 2) * (4 + attempt) // 4
        trials = yield from _trials(request, seed, with_groups=not request.against)
        with closing(_race(standing, trials, request.count, patience)) as race:
            yield from itertools.islice(race, _COLD_TURNS)
            warm = (yield from starts) if warm is None else warm
            # The best start gets the third tuning, which is the warmest.
            for own_seed, (rows, origin) in enumerate(warm, seed * 8 + 5):
                trial = _trial(request, rows, group_of(request, 1), own_seed)
                trials.append(replace(trial, origin=origin))
            yield from race


def settle_free_slots(
    standing: Standing[Any], request: Request, rows: Ints, is_frozen: Ints, seed: int
) -> Turns:
    """The same search on a few slots. It ends when it has long found nothing better."""
    group = group_of(request, 1)
    trials = [_trial(request, rows, group, seed * 8 + i, is_frozen) for i in range(2)]
    free = int(np.sum(is_frozen == 0))
    yield from _race(standing, trials, len(rows), _LEAST_PATIENCE + 20 * free * free * rows.size)


def _race(standing: Standing[Any], trials: list[_Trial], count: int, patience: int) -> Turns:
    def offer_best() -> None:
        leader = min(trials, key=lambda trial: trial.rank)
        # Before its first round, a searcher has no record, but has mended many sequences.
        rows = leader.state.best if leader.state.progress["sweeps"] else leader.state.table
        if standing.is_beaten_by(leader.index) or not leader.state.progress["sweeps"]:
            order = len(leader.group.slots)
            under = f" under a symmetry of order {order}" if order > 1 else ""
            standing.offer_searched(rows[:count], f"local search{under}", leader.origin)

    def advance(trial: _Trial) -> None:
        search_set(trial.state, trial.group, trial.rules, trial.style, standing.goal, work)

    # A large set takes a while to verify, so its improvements are offered only now and then.
    size, m = trials[0].state.table.size, len(trials[0].state.sizes)
    work, record = _FIRST_TURN, math.inf
    unoffered = work_since_record = turn = 0
    try:
        while work_since_record < patience:
            trials.sort(key=lambda trial: trial.rank)
            turn += 1
            is_open = work < _LONGEST_TURN // 4 or turn % (len(trials) + 1) == 0
            running = trials if is_open else trials[:_LEADERS]
            standing.threads.run(advance, running, work * len(running))
            best = min(trial.index for trial in trials)
            unoffered += work
            work_since_record = 0 if best < record else work_since_record + work
            record = min(record, best)
            if unoffered >= 5 * size * size // m + 100_000 or best <= standing.goal:
                offer_best()
                unoffered = 0
            yield work * len(running)
            work = min(work * 3 // 2, _LONGEST_TURN)
    finally:
        if not standing.settled:
            offer_best()
