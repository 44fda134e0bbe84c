"""The registry of the families of sets, and what can be made of their offers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

from pcdp_sat.bounds.counting import fewest_pairs
from pcdp_sat.constructions.products import times_field, times_ring
from pcdp_sat.constructions.sets import circles, cuts, galois, modular
from pcdp_sat.constructions.sets.interleaving import interleaved
from pcdp_sat.constructions.sets.plan import Need, Offer
from pcdp_sat.support.arithmetic import divisors, is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints

_BY_LENGTH: dict[str, Callable[[int], Iterator[Offer]]] = {
    "linear": modular.linear,
    "welch": modular.welch,
    "lempel-greenberger": galois.lempel_greenberger,
    "kumar": modular.kumar,
    "polynomials": modular.polynomials,
    "reed-solomon": galois.reed_solomon,
    "mds": circles.mds_offers,
    "sidelnikov": galois.sidelnikov,
    "affine-classes": galois.affine_classes,
    "cyclotomic": modular.cyclotomic,
    "trace": galois.trace,
    "even-windows": modular.even_windows,
    "circle": circles.circle_offers,
    "residues": modular.residue_offers,
}
SET_FAMILIES = (*_BY_LENGTH, "product", "interleaved", "cut", "disjoint")
"""Between offers that are equally good, the earlier family wins."""

_Named = list[tuple[str, Offer]]


def offers_for(need: Need, families: Iterable[str] = SET_FAMILIES) -> _Named:
    """All that these families have for a need, with the family's name.

    "disjoint" is left to the planner, because it builds on the plans for one sequence.
    """
    wanted = set(families)
    named = [] if wanted.isdisjoint(_BY_LENGTH) else _direct(need)
    named = [(name, offer) for name, offer in named if name in wanted]
    for name, offers in (
        ("product", _products),
        ("interleaved", _interleavings),
        ("cut", cuts.cut_offers),
    ):
        if name in wanted:
            named += _meeting(need, ((name, offer) for offer in offers(need)))
    return named


def _meeting(need: Need, named: Iterable[tuple[str, Offer]]) -> _Named:
    return [(name, o) for name, o in named if need.is_met_by(o.m, o.count, o.index)]


def _direct(need: Need) -> _Named:
    chosen = (("sidelnikov", offer) for offer in galois.chosen_sidelnikov(need))
    return _meeting(need, _of_length(need.n)) + _meeting(need, chosen)


@lru_cache(maxsize=1 << 12)
def _of_length(n: int) -> _Named:
    return [(name, offer) for name, offers in _BY_LENGTH.items() for offer in offers(n)]


def _products(need: Need) -> Iterator[Offer]:
    """One sequence has products of its own, so these have two or more."""
    least_count = max(need.count, 2)
    for w in (w for w in divisors(need.n)[1:-1] if 2 * w <= need.m):
        ways: list[tuple[Callable[[Ints, int], Ints], int, int, str]] = [
            (times_ring, w, prime_factors(w)[0] - 1, f"product with Z_{w}")
        ]
        if is_prime_power(w + 1):
            ways.append((times_field, w + 1, w + 1, f"product with GF({w + 1})"))
        for multiply, order, room, rule in ways:
            for _, base in _direct(Need(need.n // w, need.m // order, least_count, need.index)):
                fits_whole = base.uses_in_all <= room
                count = base.count if fits_whole else min(room // base.uses_in_one, base.count)
                if count >= least_count:
                    yield replace(
                        base,
                        n=need.n,
                        m=base.m * order,
                        count=count,
                        rule=rule,
                        rows=partial(_multiplied, multiply, base, order),
                        bases=(base,),
                        is_even=False,
                    )


def _multiplied(multiply: Callable[[Ints, int], Ints], base: Offer, order: int, count: int) -> Ints:
    return multiply(base.rows(count), order)


def _interleavings(need: Need) -> Iterator[Offer]:
    """Interleaving twice, or pieces of a cut, would give nothing new."""
    for d in (d for d in divisors(need.n)[1:-1] if d <= need.index):
        shorter = Need(need.n // d, need.m, need.count * d, need.index // d)
        hops = shorter.n * shorter.count
        if fewest_pairs(hops, need.m) <= shorter.index * shorter.count * (hops - 1):  # Peng-Fan
            bases = [*(base for _, base in _direct(shorter)), *_products(shorter)]
            yield from (interleaved(base, d) for base in bases)
