"""The bounds for sets, against tables that exist and against the formulas of docs/bounds.md."""

import random
import re
from itertools import pairwise, product
from math import perm

import oracles
import pytest

from pcdp_sat.bounds.codes import gap_bound
from pcdp_sat.bounds.superseded import superseded_bounds
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound, known_bounds


def request_for(n, m, count, against=(), **asked):
    return Request.of(n, m, asked, count, tuple(map(tuple, against)))


def bound_for(*numbers, **asked):
    return best_bound(request_for(*numbers, **asked), use_atlas=False)


def figures(bound):
    return [int(number) for number in re.findall(r"\d+", bound.reason)]


def code_limits(n, m, index):
    """The most words of length n that agree in at most `index` places, by each argument."""
    plotkin = [
        m**j * (m * (n - index) // (n - j - m * (index - j)))
        for j in range(index + 1)
        if n - j > m * (index - j)
    ]
    return {"singleton": m ** (index + 1), "plotkin": min(plotkin)}


def pairs_that_agree(things, m):
    return sum(len(alike := range(symbol, things, m)) * (len(alike) - 1) for symbol in range(m))


def passes_the_code_bound(n, m, words, index):
    kept = [-(-words // m**j) for j in range(index + 1)]
    return words <= m ** (index + 1) and all(
        (n - j) * pairs_that_agree(c, m) <= (index - j) * c * (c - 1) for j, c in enumerate(kept)
    )


CELLS = [
    (n, m, count)
    for n, m, count in product(range(2, 12), range(3, 8), (2, 3, 5, 8, 13, 40, 200))
    if m <= n * count
]


def test_the_code_bound_contains_the_published_ones():
    is_higher = []
    for n, m, count in CELLS:
        words = n * count
        published = -(-pairs_that_agree(words, m) // (count * (words - 1)))
        while published < n and words > min(code_limits(n, m, published).values()):
            published += 1
        least = next((L for L in range(n) if passes_the_code_bound(n, m, words, L)), n)
        bound = bound_for(n, m, count)
        assert bound.value == least >= published, (n, m, count)
        assert bound.argument == ("code" if least else "counting")
        is_higher += [(n, m, count)] if least > published else []
    assert (7, 3, 2) in is_higher


def test_the_superseded_bounds_are_the_published_ones():
    for n, m, count in CELLS:
        for index in range(n):
            given = superseded_bounds(Request.of(n, m, count=count), index + 1)
            assert {bound.argument: figures(bound) for bound in given} == {
                name: [n * count, index, limit]
                for name, limit in code_limits(n, m, index).items()
                if n * count > limit
            }


def test_sequences_that_repeat_no_channel_have_fewer_runs():
    arguments = set()
    for n, m, count in (cell for cell in CELLS if cell[0] <= cell[1]):
        least = next((L for L in range(n) if n * count <= perm(m, L + 1)), n)
        bound = bound_for(n, m, count, balanced=True)
        assert bound.value == max(least, bound_for(n, m, count).value, 2 * (n == m and n % 2 == 0))
        arguments.add(bound.argument)
        if bound.argument == "no-repeat":
            assert figures(bound) == [n * count, least - 1, perm(m, least)]
    assert {"no-repeat", "permutations"} <= arguments


def test_the_bound_for_gaps_counts_the_runs_that_keep_them():
    rng, arguments = random.Random(0), set()
    for _ in range(200):
        n, count, gap = rng.randint(4, 6), rng.choice([1, 3, 10, 40]), rng.randint(1, 6)
        channels = rng.sample(range(12), rng.randint(2, 4))
        wide = [c for c in channels if any(abs(c - other) >= gap for other in channels)]
        runs = [
            sum(all(abs(a - b) >= gap for a, b in pairwise(run)) for run in product(wide, repeat=k))
            for k in range(1, n + 1)
        ]
        request = Request.of(n, None, {"channels": channels, "min_gap": gap}, count)
        assert gap_bound(request).value == sum(most < n * count for most in runs)
        arguments.add(best_bound(request).argument)
    assert "gap" in arguments


def test_no_set_beats_the_bound_for_its_gap():
    rng = random.Random(1)
    for _ in range(500):
        n, m, gap = rng.randint(2, 6), rng.randint(2, 5), rng.randint(1, 2)
        words = (rng.choices(range(m), k=n) for _ in range(rng.choice([5, 30, 100])))
        rows = [word for word in words if oracles.meets(word, range(m), min_gap=gap, least=0)]
        if len(set().union(*rows)) == m:
            assert bound_for(n, m, len(rows), min_gap=gap).value <= oracles.set_index(rows)


@pytest.mark.parametrize(
    ("n", "m", "count", "asked"),
    [
        (2, 2, 2, {"balanced": True}),
        (3, 3, 2, {"balanced": True}),
        (4, 4, 1, {"balanced": True}),
        (4, 4, 2, {"balanced": True}),
        (4, 5, 2, {"balanced": True}),
        (2, 4, 2, {}),
        (3, 4, 2, {"min_gap": 1}),
        (3, 4, 2, {"pins": {0: 0, 1: 1}}),
        (3, 3, 1, {"pins": {0: 0, 1: 1}}),
    ],
)
def test_the_bound_is_met_in_small_cases(n, m, count, asked):
    truth = min(map(oracles.set_index, oracles.sets(n, range(m), count, **asked)))
    assert bound_for(n, m, count, **asked).value == truth


def test_sequences_that_may_repeat_a_channel_escape_the_bound_for_permutations():
    links = [[1, 1, 0, 2], [1, 2, 3, 3]]
    assert bound_for(4, 4, 2).value == oracles.set_index(links) == 1
    bound = bound_for(4, 4, 2, balanced=True)
    assert (bound.value, bound.argument) == (2, "permutations")
    assert "permutation" in bound.reason


def test_no_set_beats_the_bound_beside_fixed_sequences():
    rng = random.Random(0)
    for _ in range(500):
        n, m, count = rng.randint(1, 6), rng.randint(1, 6), rng.randint(1, 3)
        rows = [rng.choices(range(m), k=n) for _ in range(count)]
        against = [rng.choices(range(-1, m), k=n) for _ in range(rng.randint(1, 2))]
        if len(set().union(*rows)) == m or n * count < m <= n * (count + len(against)):
            gap = min(abs(row[x] - row[x - 1]) for row in rows for x in range(n))
            bound = bound_for(n, m, count, against, min_gap=gap)
            assert bound.value <= oracles.set_index(rows, against), (rows, against)


@pytest.mark.parametrize(
    ("n", "m", "count", "asked", "value", "argument", "numbers"),
    [
        (12, 3, 2, {"min_gap": 1}, 4, "peng-fan", [168, 42]),
        (4, 4, 2, {"min_gap": 1}, 1, "peng-fan", [8, 10]),
        (3, 3, 2, {"min_gap": 1}, 1, "peng-fan", [6, 10]),
        (3, 1, 2, {}, 3, "peng-fan", [30, 10]),
        (6, 3, 2, {"sizes": [1, 1, 4]}, 3, "peng-fan", [60, 22]),
        # The fixed sequence has 3 slots on channel 0, so the new one takes 1, 2 and 2 slots.
        (5, 3, 1, {"against": [[0, 0, 0, -1, -1]]}, 1, "peng-fan", [10, 14]),
        (5, 3, 1, {"against": [[0, 0, 0, 1, -1]], "sizes": [1, 1, 3]}, 2, "counting", [6, 4]),
        (4, 2, 1, {"against": [[0, 0, 0, 0], [1, 1, 1, 1]]}, 2, "peng-fan", [36, 19]),
        (2, 5, 2, {"against": [[0, -1]]}, 0, "counting", []),
        (5, 5, 2, {"pins": {0: 0, 1: 1, 2: 2}}, 3, "pins", [3]),
        (2, 4, 2, {"pins": {0: 0}}, 3, "contradiction", [5, 4]),
        (5, 2, 2, {"min_gap": 1}, 6, "contradiction", [1, 5]),
    ],
)
def test_constraints_and_fixed_sequences_are_counted(n, m, count, asked, value, argument, numbers):
    bounds = known_bounds(request_for(n, m, count, **asked))
    assert max(bound.value for bound in bounds) == value
    assert (value, argument, numbers) in [(b.value, b.argument, figures(b)) for b in bounds]
