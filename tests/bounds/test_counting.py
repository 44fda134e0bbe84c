"""The bounds that need no search are neither above the truth nor weaker than their arguments."""

import random
import re
from itertools import count, product
from math import ceil

import numpy as np
import pytest

from pcdp_sat import InputError, levenshtein_bound
from pcdp_sat.bounds.counting import (
    constrained_bound,
    evenest_sizes,
    fewest_pairs,
    level_out,
    plain_bound,
)
from pcdp_sat.bounds.redundancy import redundancy_bound
from pcdp_sat.designs.request import Request


def even_sizes(points, blocks):
    return [len(range(block, points, blocks)) for block in range(blocks)]


def figures(bound):
    return [int(number) for number in re.findall(r"\d+", bound.reason)]


def test_the_plain_bound_is_the_papers():
    """It is floor(n/m), and for two blocks the next number with the parity of n."""
    for n, m in product(range(1, 40), repeat=2):
        bound, is_raised = plain_bound(n, m), m == 2 < n and n % 4 in (1, 2)
        assert bound.value == (n // m + is_raised if m < n else 0)
        assert bound.argument == ("parity" if is_raised else "counting")
        assert m > n or constrained_bound(Request.of(n, m)) == bound
        pairs = sum(k * (k - 1) for k in even_sizes(n, m))
        assert figures(bound) == ([pairs, n - 1] if pairs else [])


def test_no_points_in_no_blocks_hold_no_pairs():
    assert fewest_pairs(0, 0) == 0


def test_levelling_gives_the_least_sum_of_squares():
    rng = random.Random(0)
    for _ in range(200):
        least, most = np.sort([rng.choices(range(6), k=3) for _ in range(2)], axis=0)
        total = rng.randint(least.sum(), most.sum())
        allowed = [s for s in product(*map(range, least, most + 1)) if sum(s) == total]
        sizes = tuple(level_out(total, least, most))
        assert sizes in allowed
        assert np.dot(sizes, sizes) == min(np.dot(s, s) for s in allowed)


def test_the_spare_points_go_to_the_blocks_that_come_first():
    constraints = Request.of(10, 4)
    assert evenest_sizes(constraints).tolist() == [3, 3, 2, 2]
    assert evenest_sizes(constraints, np.array([3, 1, 0, 2])).tolist() == [2, 3, 2, 3]


@pytest.mark.parametrize(
    ("n", "m", "asked", "value", "argument", "numbers"),
    [
        (12, 3, {"sizes": [2, 2, 8]}, 6, "counting", [60, 11]),
        (8, 2, {"sizes": [2, 6]}, 6, "parity", [32, 7]),
        (12, 3, {"min_gap": 1}, 4, "counting", [36, 9]),
        (4, 2, {"min_gap": 1}, 4, "counting", [4, 1]),
        (3, 3, {"min_gap": 1}, 0, "counting", []),
        (9, 4, {"pins": {0: 0, 1: 0, 2: 0, 3: 0}}, 3, "pins", [3]),
        (9, 4, {"pins": {0: 3, 1: 3, 2: 3, 4: 1, 5: 1}}, 3, "pins", [3]),
        (9, 4, {"pins": {0: 0, 1: 0, 2: 0}}, 2, "counting", [12, 8]),
        (7, 7, {"pins": {0: 6, 5: 1}}, 0, "counting", []),
    ],
)
def test_constraints_raise_the_bound(n, m, asked, value, argument, numbers):
    bound = constrained_bound(Request.of(n, m, asked))
    assert (bound.value, bound.argument, figures(bound)) == (value, argument, numbers)


def test_levenshteins_bound_is_the_least_whole_solution():
    for n, q, index in product(range(2, 20), range(2, 6), range(5)):
        least = next(r for r in count() if r * r * (q - 1) >= index * (n - 1) * q)
        assert levenshtein_bound(n, q, index) == least
    with pytest.raises(InputError, match="alphabet"):
        levenshtein_bound(9, 1, 1)


def test_the_redundancy_bound_counts_pairs_between_whole_sets():
    def pairs_between(points, q):
        return points**2 - sum(k * k for k in even_sizes(points, q))

    for n, q, index in product(range(2, 24), range(2, 9), range(1, 22)):
        bound = redundancy_bound(n, q, index)
        most = n - (n // q + (q == 2 and n % 4 in (1, 2)) if q < n else 0)
        if index > most:
            assert (bound.value, bound.argument, figures(bound)) == (n + 1, "counting", [most])
            continue
        assert bound.value == next(r for r in count() if pairs_between(r, q) >= index * (n - 1))
        is_his = bound.value == ceil((index * (n - 1) * q / (q - 1)) ** 0.5)
        assert bound.argument == ("levenshtein" if is_his else "counting")
        assert ("Levenshtein" if is_his else "pairs") in bound.reason
