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
    """Lengthen a design by a cyclic difference matrix, at the same index.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks. A homogeneous (w,k,1)-CDM, or
    cyclic difference matrix, has k rows and w columns over Z_w. Each row, and the difference of any
    two rows, holds every element once.

    Each block (x_1, x_2, ...) and each column (c_1, c_2, ...) of the matrix give the block of the
    points x_i + n c_i. The paper states this for blocks of size 3, and it holds for any sizes.

    Args:
        design: An (n, m, L)-PCDP.
        cdm: A homogeneous CDM of order w, with at least as many rows as the largest block has
            points. One that is not homogeneous needs one more row.

    Returns:
        An (nw, mw, L)-PCDP, with w blocks of the same size for each block of `design`.

    Raises:
        InputError: If the matrix has a hole, or too few rows.

    Examples:
        >>> from pcdp_sat.constructions import cosets, linear_cdm, pcdp_product
        >>> pcdp_product(cosets(7, 3), linear_cdm(5, 3))
        <(35, [1^5 3^10], 2)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 6.4.
    """
    return Design(product_sequence(design, cdm))


def pcdp_from_cdm(cdm: DifferenceMatrix) -> Design:
    """Make a block of each column of a cyclic difference matrix.

    A homogeneous (m,k,1)-CDM, or cyclic difference matrix, has k rows and m columns over Z_m. Each
    row, and the difference of any two rows, holds every element once. The column
    (c_0, ..., c_(k-1)) gives the block of the points i + k c_i.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        cdm: A homogeneous (m,k,1)-CDM. One that is not homogeneous needs k + 1 rows.

    Returns:
        An (mk, m, k)-PCDP whose blocks all have k points. For k >= 2, it is optimal.

    Raises:
        InputError: If the matrix has a hole.

    Examples:
        >>> from pcdp_sat.constructions import linear_cdm, pcdp_from_cdm
        >>> pcdp_from_cdm(linear_cdm(7, 3))
        <(21, [3^7], 3)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Theorem 5.1.
    """
    return pcdp_product(one_block(len(cdm.without_zero_row().rows)), cdm)


def prime_power_pcdp(p: int, exponent: int) -> Design:
    """Build an optimal design of index p - 1 on p^e points.

    The points that p does not divide form the blocks {i + pic : 0 < i < p}, one for each c modulo
    p^(e-1). The multiples of p are a copy of Z_(p^(e-1)), and are split in the same way. At the
    end, 0 joins a block.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: An odd prime.
        exponent: The exponent e, at least 2.

    Returns:
        A (p^e, (p^e - 1)/(p - 1), p - 1)-PCDP, with one block of p points and the others of p - 1.

    Raises:
        InputError: If p is not an odd prime, or the exponent is below 2.

    Examples:
        >>> from pcdp_sat.constructions import prime_power_pcdp
        >>> prime_power_pcdp(5, 2)
        <(25, [4^5 5^1], 4)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 5.5 and Theorem 5.3.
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
