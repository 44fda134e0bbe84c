"""The registry of families, and the choice among them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions.families import (
    affine,
    almost_difference_sets,
    binary,
    cyclic_matrices,
    cyclotomic,
    kumar,
    m_sequences,
    multiples,
    rotational,
    sidelnikov,
    small,
    triples,
)
from pcdp_sat.constructions.recipe import Plan, Recipe
from pcdp_sat.constructions.sets.cuts import cut_offers
from pcdp_sat.constructions.sets.offers import SET_FAMILIES, offers_for
from pcdp_sat.constructions.sets.plan import Need
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.atlas import stored_designs
from pcdp_sat.support.arithmetic import divisors
from pcdp_sat.support.errors import InputError

_DIRECT: dict[str, Callable[[int], Iterator[Plan]]] = {
    "small": small.plans,
    "progressions": triples.formula_plans,
    "ads": almost_difference_sets.plans,
    "cdm": cyclic_matrices.plans,
    "triples": triples.plans,
    "binary": binary.plans,
    "cyclotomic": cyclotomic.plans,
    "sidelnikov": sidelnikov.plans,
    "m-sequence": m_sequences.plans,
    "recurrence": affine.recurrence_plans,
    "affine-classes": affine.class_plans,
    "kumar": kumar.plans,
}
_COMPOUND: dict[str, Callable[[Plan, int, multiples.Bases], Iterator[Plan]]] = {
    "product": multiples.product_plans,
    "filled-product": multiples.filling_plans,
    "rotational": rotational.plans,
    "field-product": multiples.field_plans,
}
_FROM_SETS = ("circle", "residues", "interleaved", "cut")
FAMILIES = (*_DIRECT, *_COMPOUND, *_FROM_SETS)
"""Between plans that are equally good, the earlier family wins."""

_Named = list[tuple[str, Plan]]


@lru_cache(maxsize=1 << 12)
def _direct_plans(n: int) -> _Named:
    return [(name, plan) for name, plans in _DIRECT.items() for plan in plans(n)]


@lru_cache(maxsize=1 << 12)
def _compound_plans(n: int, use_atlas: bool) -> _Named:
    bases, factors = partial(_bases, use_atlas=use_atlas), divisors(n)[-2:0:-1]
    return [
        (name, plan)
        for name, plans in _COMPOUND.items()
        for plan in _undominated(
            p for w in factors for base in bases(n // w) for p in plans(base, w, bases)
        )
    ]


@lru_cache(maxsize=1 << 12)
def _bases(n: int, use_atlas: bool) -> list[Plan]:
    """The designs of length n that are worth building on."""
    built = (plan for _, plan in all_plans(n, use_atlas))
    return _undominated([*built, *(_stored_plans(n) if use_atlas else ())])


def _undominated(plans: Iterable[Plan]) -> list[Plan]:
    """Leave out those that another matches in blocks, index and everything that a base needs."""
    kept: dict[tuple[bool, bool], list[Plan]] = {}
    for plan in sorted(plans, key=lambda plan: (plan.m, plan.index, plan.largest)):
        rivals = kept.setdefault((1 in plan.sizes, plan.index in plan.sizes), [])
        if not any(
            rival.index <= plan.index and rival.largest <= plan.largest
            for rival in reversed(rivals)
        ):
            rivals.append(plan)
    return [plan for rivals in kept.values() for plan in rivals]


def all_plans(n: int, use_atlas: bool = True) -> _Named:
    """All that the families of single designs claim for length n, with the family's name."""
    return _direct_plans(n) + _compound_plans(n, use_atlas)


@lru_cache(maxsize=1 << 8)
def _stored_plans(n: int) -> list[Plan]:
    plans = []
    for stored in stored_designs(n):
        sizes = Counter(stored.sequence).values()
        recipe = Recipe.of(stored.derivation, Design, stored.sequence)
        plans.append(Plan.by(recipe, (n, stored.m, stored.claimed_index), max(sizes), sizes))
    return plans


def stored_plan(n: int, m: int) -> Plan | None:
    """The best design in the atlas with at most m blocks, split into m."""
    usable = [plan for plan in _stored_plans(n) if plan.m <= m]
    return split_plan(min(usable, key=lambda plan: (plan.index, -plan.m)), m) if usable else None


def split(design: Design, m: int) -> Design:
    """Halve the largest blocks of a design, until it has m. That never raises the index.

    From an (n, m', L)-PCDP, a partition of Z_n into m' blocks with no difference inside blocks
    more than L times, it gives an (n, m, L)-PCDP.

    Args:
        design: Any design.
        m: The number of blocks to reach, from that of the design up to n.

    Returns:
        The verified design.

    Raises:
        InputError: If m is outside that range.

    Examples:
        >>> from pcdp_sat.constructions import kumar, split
        >>> split(kumar(5), 6)
        <(25, [4^5 5^1], 5)-PCDP>
    """
    if not design.m <= m <= design.n:
        raise InputError(f"{design} cannot be split into {m} blocks")
    return Design(split_blocks(design.array, m))


def split_plan(plan: Plan, m: int) -> Plan:
    if plan.m == m:
        return plan
    parameters = plan.n, m, plan.index
    step = Derivation(pcdp_name(*parameters), "splitting blocks", splits_blocks=True)
    return Plan.by(Recipe.of(step, split, plan.recipe, m), parameters, plan.largest)


def plans_for(
    n: int, m: int, family: str | None = None, use_atlas: bool = True, index: int | None = None
) -> Iterator[Plan]:
    """The plans for a design with m blocks, best first, up to this index.

    Blocks are split only where that promises an index within 1 of the bound, or as low as a cut's.
    The other plans take longer to make, so they wait for the direct ones that meet the bound with
    no splitting.
    """
    Request.of(n, m)
    if family not in (None, *FAMILIES):
        if family in SET_FAMILIES:
            raise InputError(f"{family} is a family of sets, so it needs a count")
        raise InputError(f"there is no family {family!r}: choose from {', '.join(FAMILIES)}")
    bound, highest = plain_bound(n, m).value, n if index is None else index

    def usable(named: _Named, split_up_to: int) -> list[Plan]:
        chosen = (p for name, p in named if family in (None, name) and p.index <= highest)
        fitting = (p for p in chosen if p.m == m or (1 < p.m < m and p.index <= split_up_to))
        return sorted(fitting, key=lambda plan: (plan.index, -plan.m, plan.largest))

    def in_order() -> Iterator[Plan]:
        optimal = [p for p in usable(_direct_plans(n), bound) if (p.m, p.index) == (m, bound)]
        yield from optimal
        by_cut = min((cut.index for cut in cut_offers(Need(n, m, 1, highest))), default=index or 0)
        split_up_to = max(bound + 1, by_cut)
        offers = offers_for(
            Need(n, m, 1, highest if family else min(highest, split_up_to)), _FROM_SETS
        )
        named = all_plans(n, use_atlas) + [(name, offer.single_plan()) for name, offer in offers]
        yield from (p for p in usable(named, split_up_to) if all(p is not o for o in optimal))

    return (split_plan(plan, m) for plan in in_order())


def plan(n: int, m: int) -> Plan | None:
    """Choose the best construction for a partition of Z_n into m blocks, without building it.

    Args:
        n: The number of points.
        m: The number of blocks.

    Returns:
        A plan, or None if no construction applies. It promises an `index`, which is the most
        times that a difference occurs inside blocks. It has a `derivation`, and `build()` gives
        the verified design.

    Raises:
        InputError: If n is too large, or m is not from 1 to n.

    Examples:
        >>> from pcdp_sat.constructions import plan
        >>> print(plan(21, 7).derivation)
        (21, 7, 3)-PCDP: columns as blocks, Theorem 5.1
          - (7,4,1)-CDM: linear, Proposition 5.3
        >>> plan(21, 7).build()
        <(21, [3^7], 3)-PCDP>
    """
    return next(plans_for(n, m), None)
