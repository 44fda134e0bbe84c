"""Setting up a searcher: which symbols hit which, and what a hit costs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.measure_search.kernel import PROGRESS, Searcher, Style, search_measure
from pcdp_sat.engines.measure_search.tally import AIM, Table, Tally
from pcdp_sat.engines.prices import Tuning, price_curve, spread_of
from pcdp_sat.engines.rules import Rules, has_wide_gap, rules_of
from pcdp_sat.engines.set_search.groups import orbits_of, too_close_under
from pcdp_sat.engines.set_search.kernel import Group
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded

_TUNINGS = (Tuning(26, 40, 130), Tuning(26, 40, 130), Tuning(20, 128, 200))
_TUNINGS_IN_A_ZONE = (Tuning(28, 400, 90), Tuning(28, 400, 90), Tuning(26, 128, 110))
"""Hits can leave a zone, so there it pays to be colder. Each temperature is that of the start."""
_COOLING = 4
_FIRST_CYCLE = 1 << 20
_WEIGHTS = (1, 3)
"""Of a collision in excess, against a hit in excess of the index that is being lowered."""
_AMPLE_ROOM = 1 << 20


class Origin(NamedTuple):
    """A table to start from."""

    bases: Ints
    group: Group
    derivation: Derivation | None = None
    """None if it comes from a shuffle."""
    is_shuffle: bool = False


@dataclass(eq=False)
class Trial:
    """One searcher, with its start and its tuning."""

    origin: Origin
    state: Searcher
    rules: Rules
    style: Style
    warmest: int
    age: int = 0
    least_left: float = math.inf
    """The least excess that has stood in the way of its next record."""
    offered: tuple[float, float] = (math.inf, math.inf)
    """The record that the verifier saw last."""

    @property
    def enough(self) -> int | None:
        """The collisions at which it turns to the index, if it does."""
        return self.style.enough if self.style.lowers_index else None

    @property
    def record(self) -> tuple[int, int]:
        """The collisions of its best table, and the index if it is to lower that."""
        progress = self.state.progress
        return int(progress["collisions"]), int(progress["index"]) if self.style.lowers_index else 0

    @property
    def rank(self) -> tuple[int, int, float]:
        return *self.record, self.least_left

    def advance(self, goals: tuple[int, int], work: int) -> None:
        """It cools down again and again, each time twice as slowly."""
        cycle = 1 << (self.age + _FIRST_CYCLE).bit_length() - 1
        coldest, still_to_go = self.warmest // _COOLING, 2 * cycle - self.age - _FIRST_CYCLE
        temperature = coldest + (self.warmest - coldest) * still_to_go // cycle
        record, style = self.record, self.style._replace(temperature=temperature)
        search_measure(self.state, self.rules, style, goals, work)
        left = int(self.state.progress["left"])
        self.least_left = min(self.least_left, left) if self.record == record else left
        self.age += work

    @property
    def best(self) -> Origin:
        return self.origin._replace(bases=self.state.best.copy(), is_shuffle=False)


def new_trial(
    request: Request,
    origin: Origin,
    seed: int,
    index: int | None,
    enough: int | None = None,
    is_frozen: Ints | int = 0,
) -> Trial:
    """It keeps to the index given. Once it has no more than `enough` collisions, it lowers that."""
    n, m, group = request.n, request.m, origin.group
    tuning = (_TUNINGS_IN_A_ZONE if request.has_zone else _TUNINGS)[seed % 3]
    bases = len(origin.bases)
    rules = rules_of(request)._replace(too_close=too_close_under(request, group))
    follows_index = index is not None or enough is not None
    weight = _WEIGHTS[seed % 2] if enough is not None else 1
    progress = np.zeros(1, PROGRESS)[0]
    progress["collisions"] = progress["index"] = n + 1
    state = Searcher(
        table=_table(request, origin),
        measured=_tally(request, group, bases, tuning, weight),
        equal=_tally(request.for_index, group, bases if follows_index else 0, tuning, 1),
        is_frozen=(np.zeros((bases, n), np.int8) | is_frozen | rules.is_pinned).astype(np.int8),
        sizes=np.zeros((bases, m), np.int64),
        images=group.symbols,
        orbits=group.symbols.min(axis=0),
        # One more lets the kernel take a channel's last use away.
        uses=np.full(m, 0 if request.uses_every_channel else 1),
        best=origin.bases.astype(np.int32),
        progress=progress,
        rng=seeded(seed),
    )
    style = Style(
        temperature=tuning.temperature,
        tries=8 if request.has_window else 32,
        close=8 if request.has_zone else 0,
        reach=request.shifts.stop,
        reversals=8 if has_wide_gap(request) else 0,
        is_greedy=request.has_zone and origin.is_shuffle,
        index_limit=n if index is None else min(index, n),
        lowers_index=enough is not None,
        enough=enough or 0,
        hit_work=_hit_work(request),
    )
    return Trial(origin, state, rules, style, tuning.temperature)


def _near(request: Request) -> int:
    """About how many channels each collides with."""
    lowest, ends = request.neighbours_among(request.channels)
    return -(-int(np.sum(ends - lowest)) // request.m)


def _hit_work(request: Request) -> int:
    window = request.window
    if not request.has_window:
        return 12 if request.has_zone else 4
    return 4 * (4 + window // 64) * (1 + window * _near(request) // request.m)


def _numbers(request: Request) -> Ints:
    """The symbol of each channel of the band. Those of the fixed sequences alone come last."""
    is_foreign = np.ones(len(request.band), bool)
    is_foreign[request.symbols_in_band] = False
    return np.argsort(np.argsort(is_foreign, kind="stable"))


def _table(request: Request, origin: Origin) -> Table:
    """Only the fixed sequences are in its lists at first."""
    fixed, symbols = _numbers(request)[request.fixed_rows_in_band], len(request.band)
    own, order = orbits_of(origin.bases, origin.group), len(origin.group.symbols)
    rows = np.vstack([own, fixed]).astype(np.int32)
    # Where neighbours collide, the best table may use few of the channels nearly always.
    room = max(_AMPLE_ROOM // symbols, 2 * _near(request) * own.size // request.m + 2)
    room = min(room, own.size) + int(np.bincount(rows.ravel()).max())
    owners, slots = np.zeros((2, symbols, room), np.int32)
    if fixed.size:
        by_slot = fixed.T.ravel()
        places = by_slot, ranks(by_slot)
        slots[places], owners[places] = np.divmod(np.arange(fixed.size), len(fixed))
        owners += len(own)
    sizes = np.bincount(fixed.ravel(), minlength=symbols)
    return Table(rows, len(origin.bases), order, sizes, owners, slots)


def _contacts(request: Request, group: Group) -> tuple[Ints, Ints]:
    """The pairs of symbols that hit, in order: those of which some image collides."""
    lowest, ends = request.neighbours_among(request.band)
    symbols = np.repeat(np.arange(request.m), ends - lowest)
    others = _numbers(request)[lowest[symbols] + ranks(symbols)]
    if len(images := group.symbols.astype(np.int64)) == 1:
        return symbols, others
    return np.divmod(np.unique(images[:, symbols] * request.m + images[:, others]), request.m)


def _tally(request: Request, group: Group, bases: int, tuning: Tuning, weight: int) -> Tally:
    """With no bases, it counts nothing."""
    n, m, order, shifts = request.n, request.m, len(group.symbols), request.shifts
    symbols, others = _contacts(request, group) if bases else np.zeros((2, 0), np.int64)
    cells = bases * (bases * order + len(request.against)) * len(shifts)
    window = request.window if request.has_window else 0
    cell_bits = n + 2 * window if window else 0
    curve, zero = price_curve(spread_of(request.window, _near(request), m), tuning)
    curve[zero:] *= weight
    aim = np.zeros(1, AIM)[0]
    aim["target"] = n + 2
    return Tally(
        first=np.searchsorted(symbols, np.arange(m + 1)),
        symbols=others.astype(np.int32),
        shifts=len(shifts),
        zone=-shifts.start,
        window=window,
        hits=np.zeros(0 if window else cells, np.int32),
        marks=np.zeros(cells * cell_bits // 64 + 2, np.uint64),
        cell_bits=cell_bits,
        levels=np.zeros(request.window + 2, np.int64),
        curve=curve,
        zero=zero,
        prices=np.zeros(request.window + 2, np.int64),
        rises=np.zeros(request.window + 2, np.int64),
        suspects=np.empty(cells, np.int32),
        is_suspect=np.zeros(cells, np.int8),
        aim=aim,
    )
