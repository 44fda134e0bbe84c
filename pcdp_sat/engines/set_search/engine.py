"""Searchers with different symmetries race each other, and the leaders get most of the time."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.engines.rules import Rules, rules_of
from pcdp_sat.engines.scheduler import Turns
from pcdp_sat.engines.set_search.groups import group_of, groups_for
from pcdp_sat.engines.set_search.kernel import PROGRESS, Group, Searcher, Style, search_set
from pcdp_sat.engines.set_search.start import first_rows, use_every_channel
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded

_FIRST_TURN, _LONGEST_TURN = 20_000, 4_000_000
_UNIT_PRICE, _TOP_PRICE = 1 << 8, 1 << 24
_LARGE = 100_000
_LEADERS = 2
_LEADERS_TURNS = 3


class _Temper(NamedTuple):
    steepness: int
    """A hit costs 1 + steepness / spread times as much as the one before."""
    surcharge: int
    """For each hit above the target."""
    heat: int


_TEMPERS = (_Temper(44, 0, 56), _Temper(60, 2 * _UNIT_PRICE, 72), _Temper(24, _UNIT_PRICE, 64))


def _style(n: int, spread: int, temper: _Temper) -> Style:
    """`spread` is the standard deviation of a cell's hits in a random set, in sixteenths."""
    below, above = [_UNIT_PRICE << 16], [_UNIT_PRICE << 16]
    while below[-1] >> 16:
        below.append(below[-1] * spread // (spread + temper.steepness))
    while above[-1] >> 16 < _TOP_PRICE:
        above.append(above[-1] * (spread + temper.steepness) // spread)
    prices = np.array([0, *below[::-1], *above[1:]]) >> 16
    prices[len(below) :] += temper.surcharge
    return Style(
        prices=prices.astype(np.int32),
        zero=len(below),
        heat=temper.heat,
        focus=13,
        symbols_tried=40,
        partners_tried=2,
        stint=2 * n,
        stride=max(spread // 256, 1),
    )


@dataclass(eq=False)
class _Entrant:
    state: Searcher
    group: Group
    rules: Rules
    style: Style

    @property
    def index(self) -> int:
        return int(self.state.progress["best_index"])

    @property
    def rank(self) -> tuple[int, int]:
        return self.index, -len(self.group.slots)


def _entrant(
    constraints: Constraints, bases: Ints, against: Ints, is_frozen: Ints, group: Group, seed: int
) -> _Entrant:
    (count, n), m, rules = bases.shape, constraints.m, rules_of(constraints)
    orbits = np.empty((count, len(group.slots), n), np.int32)
    for i, (slots, symbols) in enumerate(zip(group.slots, group.symbols, strict=True)):
        orbits[:, i, slots] = symbols[bases]
    table = np.vstack([orbits.reshape(-1, n), against]).astype(np.int32)
    room = max(2 * (n // m) + 3, *(np.bincount(row).max() for row in bases))
    spread = max(math.isqrt(256 * n * (m - 1) // m**2), 12)
    progress = np.zeros(1, PROGRESS)[0]
    progress["entered"], progress["best_index"] = -1, n + 1
    progress["target"] = min(n // m + 3 * spread // 16 + 1, n)
    state = Searcher(
        table=table,
        is_frozen=(is_frozen | rules.is_pinned).astype(np.int8),
        best=table[: count * len(group.slots)].copy(),
        worst=np.full((count, count + 1), n + 1, np.int32),
        uses=np.bincount(bases.ravel(), minlength=m) + (not constraints.uses_every_channel),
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
    style = _style(n, spread, _TEMPERS[seed % 8 % len(_TEMPERS)])
    return _Entrant(state, group, rules._replace(most=np.minimum(rules.most, room)), style)


def _entrants(
    constraints: Constraints, against: Ints, seed: int
) -> Generator[int, None, list[_Entrant]]:
    n, m, count = constraints.n, constraints.m, constraints.count
    typical = n // m + 1 + math.isqrt(n // m)
    groups = [] if len(against) else groups_for(constraints, typical)
    groups.append(group_of(constraints, 1))
    # The best group runs in two tempers. A large set has time for no more than that.
    groups = [groups[0], *groups][: _LEADERS if n * count > _LARGE else None]
    entrants: list[_Entrant] = []
    for i, group in enumerate(groups):
        bases = yield from first_rows(constraints, -(-count // len(group.slots)), seed * 8 + i)
        bases = use_every_channel(bases, constraints)
        entrants.append(_entrant(constraints, bases, against, 0 * bases, group, seed * 8 + i))
    return entrants


def set_search(standing: Standing[Any], constraints: Constraints, against: Ints) -> Turns:
    entrants = yield from _entrants(constraints, against, standing.seed)
    yield from _race(standing, entrants, constraints.count, math.inf)


def settle_free_slots(
    standing: Standing[Any], constraints: Constraints, rows: Ints, is_frozen: Ints
) -> Turns:
    """The same search on a few slots. It ends when it has long found nothing better."""
    group, nobody = group_of(constraints, 1), rows[:0]
    entrants = [
        _entrant(constraints, rows, nobody, is_frozen, group, standing.seed * 8 + i)
        for i in range(2)
    ]
    free = int(np.sum(is_frozen == 0))
    yield from _race(standing, entrants, len(rows), 3_000_000 + 20 * free * free * rows.size)


def _race(standing: Standing[Any], entrants: list[_Entrant], count: int, patience: float) -> Turns:
    def offer_best() -> None:
        leader = min(entrants, key=lambda entrant: entrant.rank)
        # Before its first round, a searcher has no record, but has mended many sequences.
        rows = leader.state.best if leader.state.progress["sweeps"] else leader.state.table
        if standing.is_beaten_by(leader.index) or not leader.state.progress["sweeps"]:
            order = len(leader.group.slots)
            under = f" under a symmetry of order {order}" * (order > 1)
            standing.offer_searched(rows[:count], f"local search{under}")

    def advance(entrant: _Entrant) -> None:
        search_set(entrant.state, entrant.group, entrant.rules, entrant.style, standing.goal, work)

    # A large set takes a while to verify, so its improvements are offered in arrears.
    size, m = entrants[0].state.table.size, len(entrants[0].state.sizes)
    work, unoffered, fruitless, record, turn = _FIRST_TURN, 0, 0, math.inf, 0
    try:
        while fruitless < patience:
            entrants.sort(key=lambda entrant: entrant.rank)
            turn += 1
            is_open = work < _LONGEST_TURN // 4 or turn % (_LEADERS_TURNS + 1) == 0
            running = entrants if is_open else entrants[:_LEADERS]
            standing.threads.run(advance, running, work * len(running))
            best = min(entrant.index for entrant in entrants)
            unoffered, fruitless = unoffered + work, 0 if best < record else fruitless + work
            record = min(record, best)
            if unoffered >= 5 * size * size // m + 100_000 or best <= standing.goal:
                offer_best()
                unoffered = 0
            yield work * len(running)
            work = min(work * 3 // 2, _LONGEST_TURN)
    finally:
        if not standing.settled:
            offer_best()
