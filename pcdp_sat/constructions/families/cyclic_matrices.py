"""Designs from the columns of a CDM (section 5 of the paper), and the product of a design."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.families.small import one_block
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact, ranks
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.support.arithmetic import divisors, factorisation, is_prime
from pcdp_sat.support.arrays import Ints


def product_sequence(design: Design, cdm: DifferenceMatrix) -> Ints:
    """The sequence of `pcdp_product`, still to be verified."""
    rows = cdm.without_zero_row().rows
    rank = ranks(design.array)
    require(not cdm.hole and len(rows) > rank.max(), f"a homogeneous CDM of {rank.max() + 1} rows")
    sequence = np.empty(design.n * cdm.n, np.int64)
    points = np.arange(design.n)[:, None] + design.n * rows[rank]
    sequence[points] = design.array[:, None] * cdm.n + np.arange(cdm.n)
    return sequence


def pcdp_product(design: Design, cdm: DifferenceMatrix) -> Design:
    """Proposition 6.4, for any block sizes: one copy of each block for each column."""
    return Design(product_sequence(design, cdm))


def pcdp_from_cdm(cdm: DifferenceMatrix) -> Design:
    """Theorem 5.1: a block for each column of a homogeneous CDM."""
    return pcdp_product(one_block(len(cdm.without_zero_row().rows)), cdm)


def prime_power_pcdp(p: int, exponent: int) -> Design:
    """Proposition 5.5 and Theorem 5.3: index p - 1 on p^exponent points.

    >>> prime_power_pcdp(5, 2)
    <(25, [4^5 5^1], 4)-PCDP>
    """
    require(is_prime(p) and p > 2 and exponent >= 2, "an odd prime, and an exponent of 2 or more")
    sequence = np.empty(p**exponent, np.int64)
    rows = np.arange(1, p)[:, None]
    for depth in range(exponent):
        columns = np.arange(p ** (exponent - depth - 1))
        # Each block is named by its point in the first row.
        points = p**depth * (rows + p * (rows * columns % len(columns)))
        sequence[points] = points[0]
    sequence[0] = sequence[p ** (exponent - 2)]
    return Design(compact(sequence))


def plans(n: int) -> Iterator[Plan]:
    for mu in divisors(n)[1:-1]:
        if cdm := cdm_recipe(n // mu, mu + 1):
            yield Plan.of(
                (n, n // mu, mu), mu, "columns as blocks, Theorem 5.1", pcdp_from_cdm, cdm
            )
    for p, exponent in factorisation(n):
        if n == p**exponent and p > 2 and exponent >= 2:
            rule = "Proposition 5.5" if exponent == 2 else "Theorem 5.3"
            yield Plan.of((n, (n - 1) // (p - 1), p - 1), p, rule, prime_power_pcdp, p, exponent)
