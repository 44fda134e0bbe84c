"""Which multipliers the argument assumes. One too many, and it could miss a difference set."""

import re
from itertools import product

import oracles
import pytest

from pcdp_sat.bounds.arguments import MULTIPLIER
from pcdp_sat.engines.exhaustion import multipliers


def orbit_count(n):
    """By Hall's theorem, t is a multiplier if it is a power of every prime of the order."""
    order = (n + 1) // 4
    divisors = [d for d in range(2, order + 1) if order % d == 0]
    primes = [p for p in divisors if all(p % d for d in range(2, p))]
    powers = [{pow(p, e, n) for e in range(n)} for p in primes]
    group = [t for t in range(n) if all(t in of_one_prime for of_one_prime in powers)]
    return len({frozenset(t * x % n for t in group) for x in range(n)})


@pytest.mark.parametrize("n", [27, 39, 51, 55, 87, 95, 111, 119])
def test_a_bound_rests_on_the_orbits_of_halls_multipliers(n):
    *steps, bound = multipliers.decide(n)
    assert (bound.value, bound.argument) == (n // 2 + 2, "multiplier")
    assert re.findall(r"\d+", bound.reason) == [str(orbit_count(n)), str(n // 2)]
    assert {type(step) for step in steps} == {int}


@pytest.mark.parametrize("n", [7, 15, 23, 35, 59, 143])
def test_a_difference_set_is_given_as_a_sequence(n):
    *_, sequence = multipliers.decide(n)
    assert sequence.dtype.kind == "i"
    assert (oracles.index_of(sequence.tolist()), sum(sequence)) == (n // 2, n // 2)


def test_it_applies_only_to_the_index_of_a_hadamard_difference_set():
    cells = product(range(1, 17), range(1, 4), range(12))
    assert [cell for cell in cells if MULTIPLIER.applies(*cell)] == [
        (n, 2, index) for n in (7, 11, 15) for index in (n // 2, n // 2 + 1)
    ]


@pytest.mark.parametrize("n", [151, 175, 279, 327, 1019, 1031])
def test_it_takes_at_most_28_orbits_and_1024_points(n):
    assert MULTIPLIER.applies(n, 2, n // 2) == (orbit_count(n) <= 28 and n <= 1024)
