"""The models on orbits have exactly the symmetric solutions that brute force finds."""

from itertools import permutations, product

import oracles
import pytest

from pcdp_sat import find, find_ingredient
from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.matrix_orbits import MatrixOrbitEncoding
from pcdp_sat.encodings.orbits import OrbitEncoding


def variables_shown(n, m, generators):
    orbits = set()
    for start in product(range(n), range(m)):
        orbit = [start]
        for x, block in orbit:
            orbit += {((a * x + b) % n, to[block]) for a, b, *to in generators} - set(orbit)
        orbits.add(frozenset(orbit))
    return len(orbits)


@pytest.mark.parametrize(
    ("n", "index", "generators", "exists"),
    [
        (7, 3, [(2, 0, 0, 1)], True),  # no slack, and a fixed point
        (6, 2, [(1, 0, 0, 1, 2)], True),
        (7, 2, [(2, 0, 1, 2, 0, 3)], True),
        (8, 4, [(5, 0, 0, 1)], True),  # four short orbits
        (8, 2, [(1, 4, 1, 0, 3, 2)], True),  # the difference n/2 inside an orbit
        (8, 3, [(3, 0, 1, 0, 2)], True),
        (9, 3, [(4, 3, 1, 2, 0)], False),
        (9, 3, [(1, 3, 1, 2, 0)], False),
        (10, 4, [(9, 1, 1, 0, 2)], True),
        (8, 4, [(3, 0, 0, 1, 3, 2), (1, 4, 1, 0, 3, 2)], True),
        (8, 4, [(7, 0, 0, 1, 2), (1, 4, 1, 0, 2)], True),
        (7, 3, [(6, 0, 1, 0)], False),  # a fixed point, and no fixed block
    ],
)
def test_designs(solutions, n, index, generators, exists):
    m = len(generators[0]) - 2
    truth = [
        list(s)
        for s in product(range(m), repeat=n)
        if all(s[(a * x + b) % n] == to[s[x]] for a, b, *to in generators for x in range(n))
        and len(set(s)) == m
        and oracles.index_of(s) <= index
    ]
    encoding = OrbitEncoding(Request.of(n, m), index, tuple(generators))
    assert solutions(encoding, variables_shown(n, m, generators)) == truth
    assert bool(truth) == exists


@pytest.mark.parametrize(
    ("n", "hole", "group"),
    [
        (5, 0, [(1, 0, 1, 2)]),
        (7, 0, [(1, 0, 1, 2), (6, 0, 1, 2)]),
        (7, 0, [(1, 0, 1, 2), (1, 1, 2, 0), (1, 2, 0, 1)]),
        (8, 2, [(1, 0, 1, 2), (7, 0, 1, 2)]),
    ],
)
def test_matrices(solutions, n, hole, group):
    seconds = [g for g in range(n) if not hole or g % (n // hole)]

    def is_symmetric(columns):
        moved = ((u, [c[i] for i in order]) for u, *order in group for c in columns)
        return all(tuple(u * (v - c[0]) % n for v in c) in columns for u, c in moved)

    matrices = ([[0] * len(seconds), seconds, list(thirds)] for thirds in permutations(seconds))
    truth = [
        rows
        for rows in matrices
        if oracles.is_difference_matrix(rows, n, hole) and is_symmetric({*zip(*rows, strict=True)})
    ]
    encoding = MatrixOrbitEncoding(n, hole, tuple(group))
    assert truth
    assert solutions(encoding, encoding.build().variables) == truth


@pytest.mark.parametrize("method", ["sat", "cpsat"])
def test_the_solvers_choose_groups(method):
    answer = find(61, 12, index=5, method=method, time_limit=120)
    assert oracles.index_of(answer.design.sequence) == 5
    assert "on the orbits" in answer.derivation.rule
    answer = find_ingredient("cdm", 21, method=method, time_limit=120)
    assert oracles.is_difference_matrix(answer.matrix.rows.tolist(), 21)


def test_the_seed_changes_what_sat_finds():
    assert len({find(16, 5, method="sat", seed=s, time_limit=60).design for s in range(3)}) > 1
