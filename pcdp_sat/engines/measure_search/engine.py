"""Searchers race for the fewest collisions, and among equals for the lowest index."""

import itertools
import operator
from collections.abc import Generator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.measure_search.limits import (
    MAX_CONTACTS,
    MAX_TALLY_BYTES,
    contact_count,
    tally_bytes,
)
from pcdp_sat.engines.measure_search.trials import Origin, Trial, new_trial
from pcdp_sat.engines.scheduler import Turns, within
from pcdp_sat.engines.set_search.groups import first_bases, group_of, groups_for, orbits_of
from pcdp_sat.engines.set_search.kernel import Group
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_FIRST_TURN, _LONGEST_TURN = 20_000, 4_000_000
_LEADERS = 2
_FIRST_GUEST = 1 << 15
_TURNS_PER_POLISH, _TURNS_PER_OPEN = 7, 23
_LEAST_PATIENCE = 2_000_000
_SCOUTING, _SCOUTING_PER_HOP = 50_000_000, 1000
_LULLS = 3
"""So many races in a row that find nothing end the work on the index."""


def _patience(hops: int) -> int:
    """The work without a record that ends a race, when so many hops may change."""
    return _LEAST_PATIENCE + 1000 * hops * hops


@dataclass
class Race:
    standing: Standing[Any]
    request: Request
    index: int | None
    """The highest that is allowed."""
    index_goal: int
    """The index that is low enough."""
    _last_found: tuple[object, Origin] | None = None
    """The last design that a searcher gave the standing, and the searcher's own form of it."""
    _is_frozen: Ints | int = 0
    _seeds: "itertools.count[int]" = field(default_factory=itertools.count)

    def lower_collisions(self) -> Turns:
        """A small table can be trapped where no move keeps the constraints, so races restart."""
        scouted = (yield from self._scout()) if self.index is not None else []
        for attempt in itertools.count():
            origins = scouted + self._warm() + (yield from self._cold())
            trials = [self._trial(origin) for origin in origins[: self._room]]
            yield from self._race(trials, _patience(self._hops) * (4 + attempt) // 4)

    def settle_free_slots(self, rows: Ints, is_frozen: Ints) -> Turns:
        """The same search on a few slots. It ends when it has long found nothing better."""
        self._is_frozen = is_frozen
        origin = Origin(rows, group_of(self.request, 1))
        trials = [self._trial(origin) for _ in range(_LEADERS)]
        yield from self._race(trials, _patience(int(np.sum(is_frozen == 0))))

    def lower_index(self, most_patience: int | None = None) -> Turns:
        """For when the collisions are settled. It ends when it has long found nothing."""
        lulls, patience = 0, min(_patience(self._hops), most_patience or _patience(self._hops))
        if not self._last_found:  # a construction for a zone often has a very high index
            yield from self._scout()
        while lulls < _LULLS:
            design = self.standing.design
            origins = self._warm() + (yield from self._cold())
            trials = [self._trial(origin, self.standing.cost) for origin in origins[: self._room]]
            yield from self._race(trials, patience)
            lulls = lulls + 1 if self.standing.design is design else 0

    def _scout(self) -> Generator[int, None, list[Origin]]:
        """A short race that ignores the index, which is far more work to follow than a zone."""
        if not self.request.has_zone:
            return []
        origins = (yield from self._cold())[:_LEADERS]
        trials = [new_trial(self.request, origin, self._seed(), None) for origin in origins]
        race = self._race(trials, _patience(self._hops))
        yield from within(_SCOUTING + _SCOUTING_PER_HOP * self._hops, race)
        return [trials[0].best]

    @property
    def _hops(self) -> int:
        return self.request.n * self.request.count

    def _seed(self, number: int | None = None) -> int:
        return (self.standing.seed << 16) + (next(self._seeds) if number is None else number)

    @property
    def _room(self) -> int:
        """How many searchers fit in memory."""
        return max(_LEADERS, MAX_TALLY_BYTES // tally_bytes(self.request))

    def _trial(self, origin: Origin, enough: int | None = None, number: int | None = None) -> Trial:
        seed = self._seed(number)
        return new_trial(self.request, origin, seed, self.index, enough, self._is_frozen)

    def _warm(self) -> list[Origin]:
        """The best table so far: as it is, and under any symmetry that it was found with."""
        if not (design := self.standing.design):
            return []
        found = self._last_found[1] if self._last_found and self._last_found[0] is design else None
        derivation = found.derivation if found else self.standing.derivation
        best = Origin(np.atleast_2d(design.array), group_of(self.request, 1), derivation)
        return [best, found] if found else [best]

    def _cold(self) -> Generator[int, None, list[Origin]]:
        origins = []
        for group in self._groups():
            if (bases := (yield from first_bases(self.request, group, self._seed()))) is not None:
                origins.append(Origin(bases, group, is_shuffle=True))
        return origins

    def _groups(self) -> list[Group]:
        request, plain = self.request, group_of(self.request, 1)
        mean = request.n // request.m
        most = MAX_CONTACTS // contact_count(request)
        symmetric = [] if request.against else groups_for(request, mean + 1)
        symmetric = [group for group in symmetric if len(group.symbols) <= most]
        return [*symmetric[:1], plain, *symmetric[1:], *symmetric[:1], plain, plain]

    def _race(self, trials: list[Trial], patience: int) -> Turns:
        """The leaders get most of the time.

        Until the collisions are settled, some goes to polishers. Those lower the index of the best
        table so far.
        """
        standing = self.standing
        polishers: list[Trial] = []
        guests: list[Trial] = []
        work, record = _FIRST_TURN, trials[0].record
        unoffered = lull = turn = 0
        try:
            while lull < patience and not self._is_done(trials[0]):
                turn += 1
                is_early = work < _LONGEST_TURN // 4
                if turn % _TURNS_PER_POLISH == 0 and standing.design and not standing.settled:
                    running = polishers = self._polishers(polishers)
                elif is_early or turn % _TURNS_PER_OPEN == 0:
                    running = trials
                else:
                    running = trials[:_LEADERS]
                if not (is_early or guests):
                    guests = self._guests(trials[0], len(trials))
                standing.threads.run(
                    partial(self._advance, work), running + guests, work * len(running)
                )
                trials.sort(key=lambda trial: trial.rank)
                lull = 0 if trials[0].record < record else lull + work
                record = min(record, trials[0].record)
                unoffered += work
                if unoffered >= self._verifying_work or self._is_done(trials[0]):
                    self._offer(trials, polishers)
                    unoffered = 0
                yield work * len(running)
                work = min(work * 3 // 2, _LONGEST_TURN)
        finally:
            self._offer(trials, polishers)
            if guests and standing.deadline.has_cut_short:
                self._offer(guests)

    def _goals(self, trial: Trial) -> tuple[int, int]:
        """For its collisions, and for its index."""
        if trial.enough is None:
            return self.standing.goal, self.request.n
        return trial.enough, self.index_goal

    def _advance(self, work: int, trial: Trial) -> None:
        trial.advance(self._goals(trial), work)

    def _is_done(self, trial: Trial) -> bool:
        return all(map(operator.le, trial.record, self._goals(trial)))

    def _polishers(self, old: list[Trial]) -> list[Trial]:
        if old and old[0].enough == self.standing.cost:
            return old
        origins = (self._warm() * _LEADERS)[:_LEADERS]
        return [self._trial(origin, self.standing.cost) for origin in origins]

    def _guests(self, leader: Trial, others: int) -> list[Trial]:
        """A searcher for each core that the leaders leave idle.

        Their tables count only once the time is up, so a run that ends before that is the same on
        any number of cores.
        """
        count = min(self.standing.threads.size - _LEADERS, self._room - others)
        return [self._trial(leader.best, leader.enough, _FIRST_GUEST + i) for i in range(count)]

    @cached_property
    def _verifying_work(self) -> int:
        """A large table takes a while to verify, so offers wait for a few times that work."""
        request, hops = self.request, self._hops
        for_index = 3 * hops * min(hops // request.m, 100 * request.count)
        return 100_000 + request.comparisons() // 2 + for_index

    def _offer(self, *fields: list[Trial]) -> None:
        """The leader of each, if it has a new record."""
        for leader in (min(trials, key=lambda trial: trial.rank) for trials in fields if trials):
            if leader.record < leader.offered and leader.record[0] <= self.request.n:
                leader.offered, best, before = leader.record, leader.best, self.standing.design
                order = len(best.group.symbols)
                under = f" under a symmetry of order {order}" if order > 1 else ""
                rows = orbits_of(best.bases, best.group)[: self.request.count]
                self.standing.offer_searched(rows, f"local search{under}", best.derivation)
                if self.standing.design is not before:
                    self._last_found = self.standing.design, best
