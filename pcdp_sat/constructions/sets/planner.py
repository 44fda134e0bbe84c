"""The registry of the families of sets, their products, and the choice among them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import numpy as np

from pcdp_sat.constructions.planner import plan as single_plan
from pcdp_sat.constructions.products import times_field, times_ring
from pcdp_sat.constructions.sets import galois, modular
from pcdp_sat.constructions.sets.plan import Offer, SetPlan
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import refuse_if_too_large
from pcdp_sat.support.arithmetic import divisors, is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError

_DIRECT: dict[str, Callable[[int], Iterator[Offer]]] = {
    "linear": modular.linear,
    "welch": modular.welch,
    "lempel-greenberger": galois.lempel_greenberger,
    "kumar": modular.kumar,
    "polynomials": modular.polynomials,
    "reed-solomon": galois.reed_solomon,
    "mds": galois.cyclic_mds,
    "sidelnikov": galois.sidelnikov,
    "affine-classes": galois.affine_classes,
    "cyclotomic": modular.cyclotomic,
    "trace": galois.trace,
    "even-windows": modular.even_windows,
}
SET_FAMILIES = (*_DIRECT, "product", "disjoint")
"""Between plans that are equally good, the earlier family wins."""


@lru_cache(maxsize=1 << 8)
def _direct_offers(n: int) -> list[tuple[str, Offer]]:
    return [(name, offer) for name, offers in _DIRECT.items() for offer in offers(n)]


def _products(n: int) -> Iterator[Offer]:
    for w in divisors(n)[1:-1]:
        ways: list[tuple[Callable[[Ints, int], Ints], int, int, str]] = [
            (times_ring, w, prime_factors(w)[0] - 1, f"product with Z_{w}")
        ]
        if is_prime_power(w + 1):
            ways.append((times_field, w + 1, w + 1, f"product with GF({w + 1})"))
        for (multiply, order, room, rule), (_, base) in product(ways, _direct_offers(n // w)):
            count = (
                base.count
                if base.uses_in_all <= room
                else min(room // base.uses_in_one, base.count)
            )
            if count > 1:
                rows = partial(_multiplied, multiply, base, order)
                yield replace(
                    base,
                    n=n,
                    m=base.m * order,
                    count=count,
                    rule=rule,
                    rows=rows,
                    origins=(base.derivation,),
                )


def _multiplied(multiply: Callable[[Ints, int], Ints], base: Offer, order: int, count: int) -> Ints:
    return multiply(base.rows(count), order)


def all_offers(n: int) -> list[tuple[str, Offer]]:
    """Everything that any family claims for length n, with the family's name."""
    return [*_direct_offers(n), *(("product", offer) for offer in _products(n))]


def on_own_channels(design: Design, count: int) -> Ints:
    """One design makes a set, if each link takes it on channels of its own."""
    return design.array * count + np.arange(count)[:, None]


def _disjoint(n: int, m: int, count: int) -> Iterator[Offer]:
    if m >= count and (plan := single_plan(n, min(m // count, n))):
        yield Offer(
            n=n,
            m=plan.m * count,
            count=count,
            index=plan.index,
            rule="one design, on other channels for each sequence",
            rows=lambda k: on_own_channels(plan.build(), count)[:k],
            uses_in_one=plan.largest,
            uses_in_all=plan.largest,
            origins=(plan.derivation,),
        )


def set_plans_for(n: int, m: int, count: int, family: str | None = None) -> list[SetPlan]:
    """The plans for `count` sequences on m channels, best first."""
    Request.of(n, m, count=count)
    refuse_if_too_large(n, count)
    if family not in (None, *SET_FAMILIES):
        raise InputError(
            f"there is no family of sets {family!r}: choose from {', '.join(SET_FAMILIES)}"
        )
    offers = [*all_offers(n), *(("disjoint", offer) for offer in _disjoint(n, m, count))]
    usable = [o for name, o in offers if family in (None, name) and o.m <= m and o.count >= count]
    return [offer.plan(m, count) for offer in sorted(usable, key=lambda o: (o.index, -o.m))]
