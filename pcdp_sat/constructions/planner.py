"""The registry of families, and the choice among them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions.families import (
    almost_difference_sets,
    binary,
    cyclic_matrices,
    cyclotomic,
    kumar,
    m_sequences,
    sidelnikov,
    small,
    triples,
)
from pcdp_sat.constructions.recipe import Plan
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.design import Design
from pcdp_sat.shipped.atlas import stored_designs
from pcdp_sat.shipped.known import best_plain_bound
from pcdp_sat.support.arithmetic import divisors
from pcdp_sat.support.errors import InputError, whole_number

if TYPE_CHECKING:
    from pcdp_sat.constructions.sets.plan import SetPlan

MAX_LENGTHS = 10_000


def _products(n: int) -> Iterator[Plan]:
    for w in reversed(divisors(n)[1:-1]):
        if w % 2:  # no CDM has even order
            yield from cyclic_matrices.product_plans(_direct_plans(n // w), w)


FAMILIES: dict[str, Callable[[int], Iterator[Plan]]] = {
    "small": small.plans,
    "progressions": triples.formula_plans,
    "ads": almost_difference_sets.plans,
    "cdm": cyclic_matrices.plans,
    "triples": triples.plans,
    "binary": binary.plans,
    "cyclotomic": cyclotomic.plans,
    "sidelnikov": sidelnikov.plans,
    "m-sequence": m_sequences.plans,
    "product": _products,
    "kumar": kumar.plans,
}
"""Between plans that are equally good, the earlier family wins."""


@lru_cache(maxsize=1 << 10)
def _direct_plans(n: int) -> list[Plan]:
    return [plan for name, plans in FAMILIES.items() if name != "product" for plan in plans(n)]


@lru_cache(maxsize=1 << 6)
def all_plans(n: int) -> list[tuple[str, Plan]]:
    """Everything that any family claims for length n, with the family's name."""
    return [(name, plan) for name, plans in FAMILIES.items() for plan in plans(n)]


def split(design: Design, m: int) -> Design:
    """Splitting blocks never raises the index."""
    if not design.m <= m <= design.n:
        raise InputError(f"{design} cannot be split into {m} blocks")
    return Design(split_blocks(design.array, m))


def plans_for(n: int, m: int, family: str | None = None) -> list[Plan]:
    """The plans for a design with m blocks, best first.

    Blocks are split only where that promises an index within 1 of the bound.
    """
    Constraints.of(n, m)
    if family is not None and family not in FAMILIES:
        raise InputError(f"there is no family {family!r}: choose from {', '.join(FAMILIES)}")
    worst = plain_bound(n, m).value + 1
    usable = [
        plan
        for name, plan in all_plans(n)
        if family in (None, name) and (plan.m == m or (1 < plan.m < m and plan.index <= worst))
    ]
    usable.sort(key=lambda plan: (plan.index, -plan.m, plan.largest))
    return [split_plan(plan, m) for plan in usable]


def split_plan(plan: Plan, m: int) -> Plan:
    if plan.m == m:
        return plan
    return Plan.of((plan.n, m, plan.index), plan.largest, "splitting blocks", split, plan.recipe, m)


@lru_cache(maxsize=1 << 8)
def _stored_plans(n: int) -> list[Plan]:
    return [
        Plan.of((n, m, index), max(Counter(sequence).values()), rule, Design, sequence)
        for m, index, rule, sequence in stored_designs(n)
    ]


def stored_plan(n: int, m: int) -> Plan | None:
    """The best design in the atlas with at most m blocks, split into m."""
    usable = [plan for plan in _stored_plans(n) if plan.m <= m]
    return split_plan(min(usable, key=lambda plan: (plan.index, -plan.m)), m) if usable else None


def plans(
    n: int, m: int, *, count: int | None = None, family: str | None = None
) -> Sequence["Plan | SetPlan"]:
    """All that the constructions promise, best first. With a count, for a set."""
    if count is None:
        return plans_for(n, m, family)
    from pcdp_sat.constructions.sets.planner import set_plans_for

    return set_plans_for(n, m, count, family)


def optimal_plans(
    lengths: Iterable[int], m: int, *, count: int | None = None, family: str | None = None
) -> list["Plan | SetPlan"]:
    """The best plan for each of these lengths at which it meets the lower bound.

    >>> [plan.n for plan in optimal_plans(range(230, 241), 40)]
    [240]
    """
    usable = list(islice(lengths, MAX_LENGTHS + 1))
    if len(usable) > MAX_LENGTHS:
        raise InputError(f"a range takes at most {MAX_LENGTHS:,} lengths")
    whole_number("m", m, 1)
    best = (plans(n, m, count=count, family=family)[:1] for n in usable if m <= n * (count or 1))
    return [
        p for found in best for p in found if p.index == best_plain_bound(p.n, m, count or 1).value
    ]


def plan(n: int, m: int) -> Plan | None:
    """The best that the constructions promise, without building it.

    >>> print(plan(21, 7).derivation)
    (21, 7, 3)-PCDP: columns as blocks, Theorem 5.1
      - (7,4,1)-CDM: linear, Proposition 5.3
    """
    return next(iter(plans_for(n, m)), None)
