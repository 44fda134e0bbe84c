"""The choice among the families of sets."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pcdp_sat.bounds.codes import code_bound
from pcdp_sat.constructions.planner import plan as single_plan
from pcdp_sat.constructions.sets.offers import SET_FAMILIES, offers_for
from pcdp_sat.constructions.sets.plan import Need, Offer, SetPlan
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import refuse_if_too_large
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError


def on_own_channels(design: Design, count: int) -> Ints:
    """One design makes a set, if each link takes it on channels of its own."""
    return design.array * count + np.arange(count)[:, None]


def _disjoint(need: Need) -> Iterator[Offer]:
    n, count = need.n, need.count
    m = min(need.m // count, n)
    if m == 0 or (m < n and n // m > need.index):
        return
    if (plan := single_plan(n, m)) and plan.index <= need.index:
        yield Offer(
            n=n,
            m=plan.m * count,
            count=count,
            index=plan.index,
            rule="one design, on other channels for each sequence",
            rows=lambda k: on_own_channels(plan.build(), count)[:k],
            uses_in_one=plan.largest,
            uses_in_all=plan.largest,
            bases=(plan,),
        )


def best_offers(need: Need, family: str | None = None) -> Iterator[Offer]:
    """The best first. Those that meet the code bound come before the others are planned."""
    if family not in (None, *SET_FAMILIES):
        raise InputError(
            f"there is no family of sets {family!r}: choose from {', '.join(SET_FAMILIES)}"
        )
    families = [family] if family else SET_FAMILIES

    def between(low: int, high: int) -> list[Offer]:
        narrowed = replace(need, index=high)
        offers = [offer for _, offer in offers_for(narrowed, families)]
        if "disjoint" in families:
            offers += _disjoint(narrowed)
        return sorted((o for o in offers if o.index >= low), key=lambda o: (o.index, -o.m))

    def in_order() -> Iterator[Offer]:
        bound = min(code_bound(need.n, need.m, need.n * need.count).value, need.index)
        yield from between(0, bound)
        if bound < need.index:
            yield from between(bound + 1, need.index)

    return in_order()


def set_plans_for(
    n: int, m: int, count: int, family: str | None = None, index: int | None = None
) -> Iterator[SetPlan]:
    """The plans for `count` sequences on m channels, best first, up to this index."""
    Request.of(n, m, count=count)
    refuse_if_too_large(n, count)
    offers = best_offers(Need(n, m, count, n if index is None else index), family)
    return (offer.plan(m, count) for offer in offers)
