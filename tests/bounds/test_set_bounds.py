"""The bounds for sets, against tables that exist and against the formulas of docs/bounds.md."""

import random
import re
from itertools import product
from math import perm

import oracles
import pytest

from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound


def bound_for(n, m, count, against=(), **asked):
    return best_bound(Request.of(n, m, asked, count, tuple(map(tuple, against))), use_atlas=False)


def figures(bound):
    return [int(number) for number in re.findall(r"\d+", bound.reason)]


def code_limits(n, m, index, has_repeats):
    """The most words of length n that agree in at most `index` places, by each argument."""
    plotkin = [
        m**j * (m * (n - index) // (n - j - m * (index - j)))
        for j in range(index + 1)
        if n - j > m * (index - j)
    ]
    limits = {"singleton": m ** (index + 1), "plotkin": min(plotkin)}
    return limits if has_repeats else limits | {"no-repeat": perm(m, index + 1)}


@pytest.mark.parametrize("balanced", [False, True])
def test_the_bound_is_the_best_of_the_published_ones(balanced):
    arguments = set()
    for n, m, count in product(range(2, 12), range(3, 8), (2, 3, 5, 8, 13, 40, 200)):
        if m > n * count:
            continue
        uses = [len(range(channel, n * count, m)) for channel in range(m)]
        pairs, shifts = sum(k * (k - 1) for k in uses), count * (n * count - 1)
        has_repeats = not (balanced and n <= m)
        index = max(-(-pairs // shifts), 2 * (n == m and n % 2 == 0 and balanced))
        index = max(index, n // m if m < n else 0)
        while index < n and n * count > min(code_limits(n, m, index, has_repeats).values()):
            index += 1

        bound = bound_for(n, m, count, balanced=balanced)
        assert bound.value == index, (n, m, count)
        arguments.add(bound.argument)
        if bound.argument == "peng-fan":
            assert figures(bound) == [pairs, shifts]
        elif bound.argument in ("singleton", "plotkin", "no-repeat"):
            limit = code_limits(n, m, index - 1, has_repeats)[bound.argument]
            assert figures(bound) == [n * count, index - 1, limit]
    even_use = {"no-repeat", "permutations"} if balanced else set()
    assert arguments == {"counting", "peng-fan", "singleton", "plotkin", *even_use}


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
    bound = bound_for(n, m, count, **asked)
    assert (bound.value, bound.argument, figures(bound)) == (value, argument, numbers)
