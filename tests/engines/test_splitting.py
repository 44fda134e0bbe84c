"""The engine for cells with no slack, and the algebra over GF(2) that it rests on."""

import random
from itertools import product

import numpy as np
import oracles
import pytest

from pcdp_sat import find
from pcdp_sat.engines.gf2 import keep_solutions
from pcdp_sat.engines.splitting.equations import blank_equations, solve_parities
from pcdp_sat.engines.splitting.kernel import split_unions
from pcdp_sat.engines.splitting.sieve import blank_sieve, try_splits
from pcdp_sat.engines.splitting.unions import start_walk
from pcdp_sat.engines.symmetries.orbits import difference_classes, point_orbits
from pcdp_sat.support.jit import kernel


def no_symmetry(m):
    return np.array([[1, 0, *range(m)]])


@kernel
def solutions(basis, equations):
    dimension = len(basis)
    for equation in equations:
        dimension = keep_solutions(basis, dimension, equation)
    return basis[:dimension]


@kernel
def split_once(symmetry, values, index, sequence):
    n = len(sequence)
    class_of, class_sizes = difference_classes(n, symmetry)
    walk = start_walk(point_orbits(n, symmetry), class_of, class_sizes, symmetry, values, index)
    equations = blank_equations(walk)
    dimension = solve_parities(walk, equations, index)
    sieve = blank_sieve(sequence)
    return dimension >= 0 and try_splits(walk, equations, sieve, index, dimension)[0]


def split_of(start, m):
    """Blocks 0 and 1 are one union, 2 and 3 the next, and so on."""
    sequence = np.zeros(len(start), np.int64)
    is_found = split_once(no_symmetry(m), np.array(start), len(start) // m, sequence)
    return sequence.tolist() if is_found else None


@pytest.mark.parametrize("seed", range(20))
def test_the_solutions_are_those_of_brute_force(seed):
    rng = random.Random(seed)
    equations = [rng.getrandbits(9) for _ in range(rng.randint(1, 11))]
    space = {0}
    for vector in solutions(1 << np.arange(9), np.array(equations)).tolist():
        assert vector not in space
        space |= {vector ^ other for other in space}
    assert space == {x for x in range(512) if not any((x & e).bit_count() % 2 for e in equations)}


@pytest.mark.parametrize(("n", "m"), [(11, 3), (11, 4), (9, 5), (11, 6)])
def test_unions_are_split_exactly_if_brute_force_splits_them(n, m):
    rng, verdicts = random.Random(n * m), set()
    for _ in range(60):
        start = rng.sample([x % m for x in range(n)], n)
        choices = [(s, s ^ 1) if s ^ 1 < m else (s,) for s in start]
        exists = any(oracles.index_of(split) == n // m for split in product(*choices))
        found = split_of(start, m)
        assert (found is not None) == exists, start
        verdicts.add(exists)
    assert verdicts == {False, True}


@pytest.mark.parametrize(("n", "m"), [(39, 4), (39, 5), (41, 6), (47, 8), (49, 10)])
def test_a_design_is_found_again_from_its_unions(n, m):
    """These have more splits than the inner table holds, so the Gray code is at work."""
    rng, design = random.Random(n), find(n, m, method="search", time_limit=300).design.sequence
    for _ in range(5):
        start = list(design)
        for block in range(0, m - 1, 2):
            points = [x for x in range(n) if design[x] // 2 == block // 2]
            for x, y in zip(points, rng.sample(points, len(points)), strict=True):
                start[x] = design[y]
        assert oracles.index_of(split_of(start, m)) == n // m


@pytest.mark.parametrize(
    ("n", "m", "a", "blocks"),
    [
        (79, 8, 55, [0, 1, 3, 4, 2, 6, 7, 5]),
        (43, 4, 6, [0, 2, 3, 1]),
        (127, 16, 2, [0, 1, *range(3, 9), 2, *range(10, 16), 9]),
    ],
)
def test_a_design_under_a_group_has_that_symmetry(n, m, a, blocks):
    sequence, symmetry = np.zeros(n, np.int64), np.array([[a, 0, *blocks]])
    assert any(split_unions(n // m, symmetry, 1_000_000, seed, sequence)[0] for seed in range(300))
    assert oracles.index_of(sequence.tolist()) == n // m
    assert all(sequence[a * x % n] == blocks[sequence[x]] for x in range(n))


def test_the_promise_foretells_the_number_of_designs():
    sequence = np.zeros(35, np.int64)
    runs = [split_unions(5, no_symmetry(6), 100_000, seed, sequence) for seed in range(300)]
    found, _, promise = map(sum, zip(*runs, strict=True))
    assert promise / 3 < found < 3 * promise


def test_the_search_settles_39_4_whatever_the_number_of_workers():
    first, second = (find(39, 4, method="search", workers=w, time_limit=300) for w in (1, 3))
    assert oracles.index_of(first.design.sequence) == 9
    assert (first.design, first.derivation.rule) == (second.design, "splitting unions, seed 0")


@pytest.mark.parametrize("asked", [{"balanced": True}, {"sizes": [10, 10, 9, 10]}])
def test_it_serves_the_sizes_that_no_slack_implies(asked):
    answer = find(39, 4, method="search", time_limit=300, **asked)
    assert oracles.index_of(answer.design.sequence) == 9
    assert oracles.meets(answer.hops, range(4), **asked)
