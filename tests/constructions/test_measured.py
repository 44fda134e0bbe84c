import random
from itertools import islice, product

import oracles
import pytest

from pcdp_sat import InputError
from pcdp_sat.constructions import optimal_plans, plans


def rows_of(design):
    return design.sequences if hasattr(design, "sequences") else [design.sequence]


def test_every_plan_keeps_its_promises():
    rng, rules = random.Random(0), set()
    for _ in range(250):
        n, count = rng.randint(2, 22), rng.choice([None, 1, 2, 3, 5])
        m = rng.choice([n, rng.randint(1, min(2 * n, n * (count or 1)))])
        measure = {
            "zone": rng.randint(0, 4),
            "neighbours": rng.randint(1, 2),
            "window": rng.randint(1, n),
        }
        measure = dict(rng.sample(sorted(measure.items()), rng.choice([1, 1, 2])))
        listed = list(plans(n, m, count=count, **measure))
        assert [plan.collisions for plan in listed] == sorted(plan.collisions for plan in listed)
        for plan in {plan.rule: plan for plan in reversed(listed)}.values():
            design = plan.build()
            assert (design.n, design.m, len(rows_of(design))) == (n, m, count or 1)
            assert design.index <= plan.index
            assert oracles.measured(rows_of(design), **measure) <= plan.collisions, plan.derivation
            rules.add(plan.rule)
    for word in "arcs", "bands", "apart", "shifts", "constants", "evenly", "no neighbours", "low":
        assert any(word in rule for rule in rules), word


def test_a_zone_has_no_collisions_just_when_the_hops_fit():
    for n, m, count, zone in product(range(6, 14), range(2, 9), (1, 2, 3), (0, 1, 2)):
        best = next(plans(n, m, count=count, zone=zone), None) if m <= n * count else None
        fits = m <= n * count <= m * (n // (zone + 1))
        assert fits == bool(best and best.collisions == 0), (n, m, count, zone)


@pytest.mark.parametrize(
    ("n", "m", "count", "family"), [(21, 7, 2, "even-windows"), (16, 7, 3, "trace")]
)
def test_even_families_share_their_index_out_over_every_window(n, m, count, family):
    for window in range(1, n):
        (plan,) = islice(plans(n, m, count=count, family=family, window=window), 1)
        measured = oracles.measured(plan.build().sequences, window=window)
        assert measured == plan.collisions == -(-window * plan.index // n)


def test_lengths_with_an_optimal_plan():
    best = {plan.n: plan.collisions for plan in optimal_plans(range(7, 13), 7, count=2, zone=2)}
    assert best == {7: 0, 8: 1, 9: 0, 10: 0, 11: 1, 12: 0}
    assert {plan.n for plan in optimal_plans(range(5, 12), 5, window=9)} == {9, 10, 11}
    with pytest.raises(InputError, match="zone"):
        optimal_plans(range(0), 5, zone=-1)
