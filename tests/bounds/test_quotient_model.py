"""The model that confirms a quotient bound, on both sides of the least index that it allows."""

from itertools import product

import oracles
import pytest

from pcdp_sat.proofs.quotients import quotient_exists
from pcdp_sat.support.clock import Deadline


def least_index(n, m, d):
    """Over all tables that count the points of m non-empty blocks by their residue modulo d."""
    columns = [c for c in product(range(n // d + 1), repeat=m) if sum(c) == n // d]
    sums = {
        tuple(sum(row[j] * row[(j + s) % d] for row in rows for j in range(d)) for s in range(d))
        for rows in (list(zip(*table, strict=True)) for table in product(columns, repeat=d))
        if all(map(sum, rows))
    }
    return next(
        index
        for index in range(n + 1)
        for at_zero, *others in sums
        if at_zero <= index * (n // d) + n - index and max(others) <= index * (n // d)
    )


def check_both_sides(n, m, d, index):
    assert quotient_exists(n, m, index, d, Deadline(60)) is True, (n, m, d)
    assert not index or quotient_exists(n, m, index - 1, d, Deadline(60)) is False, (n, m, d)


@pytest.mark.parametrize("d", [2, 3])
def test_against_all_tables(d):
    for n, m in product(range(2 * d, 5 * d, d), range(1, 5)):
        check_both_sides(n, m, d, least_index(n, m, d))


@pytest.mark.parametrize(
    ("n", "m"), [(2, 1), (2, 2), (3, 2), (4, 2), (4, 3), (5, 2), (5, 3), (6, 2), (7, 2)]
)
def test_a_table_modulo_n_is_a_design(n, m):
    check_both_sides(n, m, n, oracles.rho(n, m))


def test_a_time_out_rules_nothing_out():
    assert quotient_exists(119, 2, 59, 7, Deadline(0)) is None
