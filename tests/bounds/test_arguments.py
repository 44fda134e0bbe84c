"""The multiplier bound, the three-block search and the second quotient model, on both sides."""

from itertools import product

import oracles
import pytest

from pcdp_sat import Bound, find, solve_grid
from pcdp_sat.bounds.arguments import MULTIPLIER, THREE_BLOCKS
from pcdp_sat.engines.exhaustion import multipliers, quotients, three_blocks
from pcdp_sat.proofs.quotients import quotient_exists
from pcdp_sat.support.clock import Deadline


def outcome(steps):
    return next((step for step in steps if not isinstance(step, int)), None)


def check(result, n, index, exists):
    if exists:
        assert (len(result), oracles.index_of(result.tolist())) == (n, index)
    else:
        assert result.value > index


def is_prime(n):
    return all(n % d for d in range(2, n))


@pytest.mark.parametrize("n", [n for n in range(7, 150, 4) if MULTIPLIER.applies(n, 2, n // 2)])
def test_hadamard_lengths_are_the_published_ones(n):
    """Primes, products of twin primes, and 2^k - 1."""
    check(outcome(multipliers.decide(n)), n, n // 2, is_prime(n) or n in (15, 35, 63, 143))


@pytest.mark.parametrize(("n", "m"), [(7, 2), (11, 2), (15, 2), (5, 3), (8, 3), (11, 3), (14, 3)])
def test_against_brute_force(n, m):
    argument = multipliers if m == 2 else three_blocks
    assert (MULTIPLIER if m == 2 else THREE_BLOCKS).applies(n, m, n // m)
    check(outcome(argument.decide(n)), n, n // m, oracles.rho(n, m) == n // m)


@pytest.mark.parametrize(("n", "m"), [(19, 2), (27, 2), (39, 2), (17, 3), (20, 3), (32, 3)])
def test_against_the_quotient_search(n, m):
    other = outcome(quotients.decide(n, m, n // m, quotients.divisor_chains(n)[0]))
    argument = multipliers if m == 2 else three_blocks
    check(outcome(argument.decide(n)), n, n // m, not isinstance(other, Bound))


def test_three_blocks_beyond_brute_force():
    check(outcome(three_blocks.decide(26)), 26, 8, True)
    check(outcome(three_blocks.decide(29)), 29, 9, False)


def test_an_argument_is_used_only_where_it_holds():
    assert not any(MULTIPLIER.applies(*cell) for cell in [(53, 2, 26), (51, 3, 25), (51, 2, 27)])
    assert not any(THREE_BLOCKS.applies(*cell) for cell in [(28, 3, 9), (29, 3, 10), (65, 3, 21)])


def test_the_search_proves_them_outside_the_atlas():
    answer = find(51, 2, index=25, method="stored")
    assert (answer.status, answer.bound.argument) == ("impossible", "multiplier")
    (cell,) = solve_grid(29, 3, use_atlas=False, time_limit=120).cells
    assert (cell.status, cell.index, cell.bound.argument) == ("optimal", 10, "three-blocks")


@pytest.mark.parametrize(
    ("n", "m", "d"), [(14, 3, 2), (12, 3, 2), (9, 2, 3), (15, 2, 5), (12, 2, 4)]
)
def test_the_quotient_model_against_all_tables(n, m, d):
    columns = [c for c in product(range(n // d + 1), repeat=m) if sum(c) == n // d]

    def passes(table, index):
        rows = list(zip(*table, strict=True))
        return all(map(sum, rows)) and all(
            sum(row[j] * row[(j + s) % d] for row in rows for j in range(d))
            <= index * (n // d) + (n - index) * (s == 0)
            for s in range(d)
        )

    truths = {i: any(passes(t, i) for t in product(columns, repeat=d)) for i in range(2, 10)}
    assert set(truths.values()) == {True, False}
    assert truths == {i: quotient_exists(n, m, i, d, Deadline(60)) for i in truths}
