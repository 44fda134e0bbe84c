import random

import numpy as np
import oracles
import pytest
import z3

from pcdp_sat import InputError, constructions, find
from pcdp_sat.constructions.planner import FAMILIES, all_plans, plans_for
from pcdp_sat.designs.blocks import split_blocks


@pytest.mark.parametrize("n", [*range(1, 131), 143, 156, 221, 243, 255, 312, 314, 342])
def test_every_plan_keeps_its_promise(n):
    for _, plan in all_plans(n):
        sequence = plan.build().sequence
        assert (len(sequence), set(sequence)) == (n, set(range(plan.m)))
        assert oracles.index_of(sequence) <= plan.index
        assert max(map(sequence.count, range(plan.m))) <= plan.largest


@pytest.mark.parametrize(
    ("family", "n", "m", "index"),
    [
        ("small", 41, 21, 1),
        ("progressions", 48, 16, 3),
        ("ads", 80, 2, 40),
        ("ads", 74, 2, 38),
        ("cdm", 44, 11, 4),
        ("cdm", 125, 31, 4),
        ("triples", 90, 30, 3),
        ("triples", 60, 20, 3),
        ("triples", 150, 50, 3),
        ("binary", 143, 2, 71),
        ("binary", 140, 2, 70),
        ("cyclotomic", 91, 31, 2),
        ("cyclotomic", 43, 7, 6),
        ("cyclotomic", 39, 10, 3),
        ("cyclotomic", 28, 10, 2),
        ("sidelnikov", 124, 31, 4),
        ("m-sequence", 80, 9, 8),
        ("m-sequence", 62, 25, 2),
        ("product", 77, 22, 3),
        ("kumar", 49, 7, 7),
    ],
)
def test_published_parameters(family, n, m, index):
    assert family in FAMILIES
    assert oracles.index_of(next(plans_for(n, m, family)).build().sequence) == index


@pytest.mark.parametrize(
    ("family", "n", "m", "index"),
    [
        ("recurrence", 132, 3, 44),
        ("recurrence", 144, 2, 72),
        ("filled-product", 119, 40, 2),
        ("filled-product", 143, 24, 5),
        ("rotational", 115, 29, 3),
        ("rotational", 152, 51, 2),
        ("affine-classes", 342, 17, 20),
        ("field-product", 258, 105, 2),
        ("field-product", 264, 50, 5),
        ("cyclotomic", 301, 50, 6),
        ("binary", 267, 2, 135),
        ("binary", 285, 2, 143),
        ("product", 230, 60, 3),
    ],
)
def test_the_first_new_cell_of_each_recipe(family, n, m, index):
    assert oracles.index_of(next(plans_for(n, m, family)).build().sequence) == index
    assert find(n, m, method="construct").index == index


def test_lengths_with_an_optimal_construction(pcdp):
    listed = constructions.optimal_plans(range(200, 260), 40)
    assert 240 in {plan.n for plan in listed}  # Sidelnikov's, over GF(241)
    assert all(oracles.index_of(plan.build().sequence) == plan.n // 40 for plan in listed)
    assert len(pcdp("plan 200:259 40").out.splitlines()) == len(listed)


@pytest.mark.parametrize(
    "m", [1, *range(3, 60), 81, 162, 243, 486, 993, *random.Random(1).sample(range(60, 2001), 40)]
)
def test_triples_for_every_m(m):
    answer = find(3 * m, m, method="construct")
    assert (answer.status, answer.index, set(answer.design.sizes)) == ("optimal", 3, {3})


def test_the_progression_formula_holds_for_all_q():
    """A point is aq + b + ci. z3 looks for a q and a difference g that occurs four times."""
    q, g = z3.Ints("q g")
    starts = [(10, 0, 2), (1, 0, 1), (7, -1, -1), (3, 0, 1), (6, -1, -2), (3, -1, -1)]
    starts += [(8, 0, 1), (4, 0, 2), (10, -1, -1), (12, -1, -2), (0, 0, 1), (8, -1, -1)]
    families = [starts[i : i + 3] for i in range(0, 12, 3)]
    blocks = [
        sorted(a * 7 + b + c * i for a, b, c in family) for family in families for i in range(7)
    ]
    assert sorted(map(tuple, blocks)) == sorted(constructions.progression_triples(7).blocks)

    # Each progression has distinct terms, so it holds g at most once.
    holds_g = []
    for family in families:
        for (a, b, c), (d, e, f) in ((x, y) for x in family for y in family if x != y):
            assert c != f
            i = z3.FreshInt()
            difference = (a - d) * q + b - e + (c - f) * i
            holds_g.append(z3.And(i >= 0, i < q, z3.Or(difference == g, difference + 12 * q == g)))
    solver = z3.Solver()
    solver.add(q >= 1, g > 0, g < 12 * q)
    assert solver.check(z3.AtLeast(*holds_g, 3)) == z3.sat
    assert solver.check(z3.AtLeast(*holds_g, 4)) == z3.unsat


def test_a_plan_is_not_built():
    plan = constructions.plan(3 * 5**9, 5**9)
    assert (plan.index, plan.derivation.ingredients[0].result) == (3, "(1953125,4,1)-CDM")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("linear_cdm", (15, 3)),
        ("lempel_cohn_eastman", (15,)),
        ("ding_helleseth_martinsen", (109,)),
        ("dinitz_stinson_hdm", (9,)),
        ("dinitz_stinson_pdm", (7, 3)),
        ("m_sequence", (6, 2, 1)),
        ("cosets", (15, 4)),
        ("moore", (7,)),
    ],
)
def test_parameters_outside_a_family_are_refused(name, arguments):
    with pytest.raises(InputError, match="this construction needs"):
        getattr(constructions, name)(*arguments)


def test_more_blocks_than_points_are_refused_at_once():
    with pytest.raises(InputError, match="f >= 2"):
        constructions.affine_classes(7, 1, 0, 1)
    with pytest.raises(InputError, match="2 points"):
        split_blocks(np.array([0, 1]), 3)
