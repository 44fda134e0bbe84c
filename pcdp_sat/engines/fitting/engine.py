"""From a family to a table for one request. The work is counted, and no seed has a say."""

from collections.abc import Callable, Generator, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from pcdp_sat.constructions.recipe import Plan
from pcdp_sat.constructions.sets.plan import Offer
from pcdp_sat.designs.derivation import Derivation, pcdp_name, set_name
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import MAX_COUNT
from pcdp_sat.engines import scopes
from pcdp_sat.engines.first_table.mending import mended
from pcdp_sat.engines.fitting import names
from pcdp_sat.engines.fitting.fleet import other_members
from pcdp_sat.engines.fitting.members import (
    Choice,
    best_members,
    first_least,
    rotated_blindly,
    time_multiplied,
)
from pcdp_sat.engines.scheduler import within
from pcdp_sat.engines.set_search.start import use_every_channel
from pcdp_sat.support.arithmetic import units
from pcdp_sat.support.arrays import Ints

WORK = 1 << 24
"""For each way to fit the most promising family, in slots looked at."""

_MAX_POOL_SLOTS = 1 << 20
_WORK_PER_CHOICE = 30_000
_LEAST_CHOICE = 3
"""Members to choose from, for each that is needed."""
_UNITS_RENAMED = 2
_REPAIR_WORK = 5_000
_MOST_REPAIRED, _MOST_REPAIRED_IF_LARGE = 4, 16
"""One slot in so many. Beyond that, little is left of a construction to pay for the time."""


class Family(NamedTuple):
    """So many sequences on at most m symbols. Any of them make a set of at most this index."""

    m: int
    size: int
    promised_index: int
    members: Callable[[int], Ints]
    derivation: Derivation

    @classmethod
    def of(cls, source: Offer | Plan) -> "Family":
        if isinstance(source, Offer):
            return cls(source.m, source.count, source.index, source.rows, source.derivation)

        def only_member(count: int) -> Ints:
            return source.build().array[None]

        return cls(source.m, 1, source.index, only_member, source.derivation)

    def pool(self, request: Request, work: int) -> Ints:
        needed = request.count + len(request.against)
        spare = min(_MAX_POOL_SLOTS * work // WORK // max(request.n, request.m), MAX_COUNT)
        return self.members(min(max(_LEAST_CHOICE * needed, spare), self.size))


class Fit(NamedTuple):
    family: Family
    rows: Ints
    faults: int
    """About how many slots must still change."""
    steps: tuple[str, ...]

    def is_repairable(self, request: Request) -> bool:
        is_known = scopes.FITTING.covers(request) and request.n <= scopes.MAX_SEARCH_LENGTH
        share = _MOST_REPAIRED_IF_LARGE if request.is_large else _MOST_REPAIRED
        return is_known and self.faults * share <= self.rows.size

    def derivation(self, request: Request) -> Derivation:
        origin, n, m, index = (
            self.family.derivation,
            request.n,
            request.m,
            self.family.promised_index,
        )
        steps = [*self.steps, *(["repairing some slots"] if self.faults else [])]
        if not steps:
            return origin
        if self.faults:  # a repair promises no index
            name = f"a table with n = {n}, m = {m}"
        elif request.is_set:
            name = set_name(n, m, request.count, index)
        else:
            name = pcdp_name(n, m, index)
        rule = " and ".join(filter(None, [", ".join(steps[:-1]), steps[-1]]))
        return Derivation(name, rule, (origin,), splits_blocks=self.family.m < m)


def fit(family: Family, request: Request, work: int) -> Fit:
    """The member of the family's class with the fewest faults that this much work finds."""
    pool = names.on_channels(family.pool(request, work), request).astype(np.int32)
    best: tuple[Choice, list[str]] | None = None
    for image, steps in _images(pool, request, work):
        choice = best_members(image, request)
        if best is None or choice.faults < best[0].faults:
            best = choice, steps
        if choice.faults == 0:
            break
    assert best
    choice, steps = best
    if family.m != request.m:
        steps = ["splitting symbols" if family.m < request.m else "dropping symbols", *steps]
    return _fit_of(family, choice, steps, request)


def continuation(family: Family, request: Request, work: int) -> Fit | None:
    """More members of the family, if the fixed sequences are found to belong to it."""
    pool = other_members(family.pool(request, work), request.fixed_rows, request.m, 4 * work)
    if pool is None:
        return None
    return _fit_of(family, best_members(pool, request), ["continuing the family in use"], request)


def _fit_of(family: Family, choice: Choice, steps: list[str], request: Request) -> Fit:
    rows = rotated_blindly(choice.rows, request)
    if family.size > request.count:
        steps = [*steps, "choosing sequences"]
    if choice.is_rotated or not np.array_equal(rows, choice.rows):
        steps = [*steps, "rotating"]
    return Fit(family, rows, choice.faults, tuple(steps))


def _images(pool: Ints, request: Request, work: int) -> Iterator[tuple[Ints, list[str]]]:
    """The pool under multipliers of time and renamings, the plainest first."""
    yield pool, []
    tries = max(work // (_WORK_PER_CHOICE + pool.size * (4 + len(request.pins))), 1)
    multipliers = _multipliers(request.n, tries)
    if request.pins:
        for unit in multipliers:
            multiplied = time_multiplied(pool, unit)
            renamings = names.names_for_pins(multiplied[0], request)
            for new in islice(renamings, tries // len(multipliers)):
                yield names.renamed(multiplied, new), _steps(unit, is_renamed=True)
    if not request.min_gap:
        return
    # A multiplier alone would give one sequence constant steps, which it can do without.
    for unit in multipliers[1:] if request.count > 1 else ():
        yield time_multiplied(pool, unit), _steps(unit, is_renamed=False)
    if request.m <= names.MAX_RENAMED_FOR_GAP:
        kinds = names.kinds_of_symbols(request, keeping_pins=False)
        for unit in _with_fewest_stays(pool, request, work):
            multiplied = time_multiplied(pool, unit)
            rows = multiplied[first_least(_stays(multiplied, 1), request.count)]
            new = names.names_for_gap(rows, request, kinds, unit, WORK // work)
            yield names.renamed(multiplied, new), _steps(unit, is_renamed=True)


def _steps(unit: int, is_renamed: bool) -> list[str]:
    steps = [f"multiplying time by {unit}"] if unit > 1 else []
    return [*steps, "renaming channels"] if is_renamed else steps


def _multipliers(n: int, most: int) -> list[int]:
    """One of each a and -a, because reversing time changes no gap."""
    return list(islice(takewhile(lambda unit: unit == 1 or 2 * unit < n, units(n)), most))


def _stays(pool: Ints, unit: int) -> Ints:
    """How often each member would stay on its channel after t -> unit t. No renaming mends that."""
    return np.asarray(np.sum((pool == np.roll(pool, unit, axis=1)) & (pool >= 0), axis=1))


def _with_fewest_stays(pool: Ints, request: Request, work: int) -> list[int]:
    if request.rounds and request.m < request.n:
        return [1]
    tried = _multipliers(request.n, max(work // (1000 + pool.size), 1))
    ranked = sorted(tried, key=lambda unit: np.sort(_stays(pool, unit))[: request.count].sum())
    return ranked[:_UNITS_RENAMED]


def repaired(fitted: Fit, request: Request) -> Generator[int, None, Ints | None]:
    """Yields the work done until the rows meet the constraints. None if that takes long."""
    rows = fitted.rows.copy()
    for i in range(len(rows) if fitted.faults else 0):
        row = yield from within(_REPAIR_WORK * (request.n + 1000), mended(rows[i], request, i))
        if row is None:
            return None
        rows[i] = row
        yield 20_000 + 100 * request.n
    return use_every_channel(rows, request, rows == fitted.rows)
