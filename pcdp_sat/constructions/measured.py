"""Constructions for a zone, neighbours or a window. `docs/constructions.md` has the arguments."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from pcdp_sat.bounds.measures import spaced_symbols
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.constructions.recipe import Plan
from pcdp_sat.constructions.sets.modular import welch
from pcdp_sat.constructions.sets.plan import Need, Offer, SetPlan
from pcdp_sat.constructions.sets.planner import best_offers, set_plans_for
from pcdp_sat.designs.blocks import ranks, split_blocks
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.support.arithmetic import divisors
from pcdp_sat.support.arrays import Ints

_EVEN_FAMILIES = ("even-windows", "trace")


@dataclass(frozen=True)
class MeasuredPlan:
    """A promise of a table with at most so many collisions, and at most this index."""

    request: Request
    collisions: int
    index: int
    rule: str
    rows: Callable[[], Ints]
    ingredients: tuple[Derivation, ...] = ()

    @property
    def n(self) -> int:
        return self.request.n

    @property
    def m(self) -> int:
        return self.request.m

    @property
    def derivation(self) -> Derivation:
        name = f"a table with {self.request.condition(collisions=self.collisions)}"
        return Derivation(name, self.rule, self.ingredients)

    def build(self) -> Design | SequenceSet:
        return SequenceSet(self.rows()) if self.request.is_set else Design(self.rows()[0])


def measured_plans(request: Request, family: str | None = None) -> Iterator[MeasuredPlan]:
    """The fewest collisions first, and then the lowest index. They know of no constraint."""
    request = replace(request, constraints=(), against=())
    if not request.uses_every_channel:
        return iter(())
    if request.is_set:
        refuse_if_too_large(request.n, request.count)
    kinds = [_plain, _even, _bands, _arcs, _shifts]
    if request.has_neighbours:
        kinds = [_welch, _bands, _spaced]
    plans = [kind(request, family) for kind in kinds]
    return heapq.merge(*plans, key=lambda plan: (plan.collisions, plan.index))


def _from(request: Request, base: Plan | SetPlan, collisions: int, rule: str) -> MeasuredPlan:
    def rows() -> Ints:
        return base.rows() if isinstance(base, SetPlan) else base.build().array[None]

    collisions = min(collisions, request.window)
    return MeasuredPlan(request, collisions, base.index, rule, rows, (base.derivation,))


def _plain(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    n, m, count = request.n, request.m, request.count
    plans = set_plans_for(n, m, count, family) if request.is_set else plans_for(n, m, family)
    return (_from(request, plan, plan.index, "a table of low index") for plan in plans)


def _even(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    """In these families, the hits at one shift lie n / index slots apart."""
    n, m, count, window = request.n, request.m, request.count, request.window
    names = [name for name in _EVEN_FAMILIES if request.has_window and family in (None, name)]
    offers = [o for name in names for o in best_offers(Need(n, m, count, n), name) if o.is_even]
    for offer in sorted(offers, key=lambda offer: offer.index):
        share = -(-window * offer.index // n)
        yield _from(request, offer.plan(m, count), share, "a table whose hits are spread evenly")


def _shifts(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    """Shifts of one sequence that lie more than the zone apart are never in step."""
    n, m, count, step = request.n, request.m, request.count, request.shifts.stop
    if (bases := -(-count // (n // step))) == count:
        return

    def rows(members: Callable[[int], Ints]) -> Ints:
        turns, numbers = np.divmod(np.arange(count)[:, None], bases)
        return split_blocks(members(bases)[numbers, (np.arange(n) + turns * step) % n], m)

    for offer in islice(best_offers(Need(n, m, bases, n), family), 1):
        collisions, rule = min(offer.index, request.window), f"shifts by multiples of {step}"
        yield MeasuredPlan(
            request, collisions, n, rule, partial(rows, offer.rows), (offer.derivation,)
        )


def _arcs(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    """The hops in order of time are cut into even arcs, and each arc counts up from channel 0."""
    n, m, count = request.n, request.m, request.count
    hops, arcs = n * count, n // request.shifts.stop

    def rows() -> Ints:
        labels = ranks(np.arange(hops) * arcs // hops)
        return split_blocks(labels.reshape(n, count).T, m)

    if not family and request.has_zone and hops <= m * arcs:
        yield MeasuredPlan(request, 0, n, f"{arcs} arcs that use no channel twice", rows)


def _reach(request: Request) -> int:
    """How many symbols above its own a channel may collide with."""
    return int(np.max(request.neighbours_among(request.channels)[1] - np.arange(request.m))) - 1


def _bands(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    """The slots take bands of channels in turn, and in a band the links keep their distance."""
    n, m, count, least = request.n, request.m, request.count, request.shifts.stop
    if family or not request.has_zone or (request.has_neighbours and (least > 1 or n < m)):
        return
    bands = next(d for d in divisors(n) if d >= least)
    width = m // bands

    def rows() -> Ints:
        # Any order would do. Rounds that are shuffled keep the index low, and the use even.
        rounds = -(-n // (bands * width))
        keys = np.random.PCG64(0).random_raw((rounds, width, bands))
        places = np.argsort(keys, axis=1).ravel()[:n] + np.arange(count)[:, None] * (width // count)
        return split_blocks(np.arange(n) % bands * width + places % width, m)

    if width // count > _reach(request):
        rule = f"{bands} bands in turn" if bands > 1 else "one sequence, on channels moved apart"
        yield MeasuredPlan(request, 0, n, rule, rows)


def _welch(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    n, count, reach = request.n, request.count, _reach(request)
    collisions, step = min(2 * reach + 2, request.window), n // count

    def rows(offer: Offer) -> Ints:
        return (offer.rows(1) + step * np.arange(count)[:, None]) % n

    if family in (None, "welch") and n == request.m and step > reach:
        for offer in welch(n):
            rule, origin = f"constants that lie {step} apart", (offer.derivation,)
            yield MeasuredPlan(request, collisions, offer.index, rule, partial(rows, offer), origin)


def _spaced(request: Request, family: str | None) -> Iterator[MeasuredPlan]:
    """A table on channels that are no neighbours. Each of the others then takes a single hop."""
    n, m, count, spaced = request.n, request.m, request.count, spaced_symbols(request)
    others = np.setdiff1d(np.arange(m), spaced)
    per_row = -(-len(others) // count)
    if n < len(spaced) + per_row:
        return

    def rows(base: MeasuredPlan) -> Ints:
        table = spaced[base.rows()]
        for i, row in enumerate(table):
            visitors, repeats = others[i::count], np.flatnonzero(ranks(row))
            row[repeats[np.arange(len(visitors)) * len(repeats) // per_row]] = visitors
        return table

    apart = replace(request.measure, neighbours=None)
    for base in measured_plans(
        replace(request, channels=range(len(spaced)), measure=apart), family
    ):
        collisions = min(base.collisions + 2 * per_row, request.window)
        rule = f"{len(spaced)} channels that are no neighbours, and one hop on each of the others"
        yield MeasuredPlan(request, collisions, n, rule, partial(rows, base), (base.derivation,))
