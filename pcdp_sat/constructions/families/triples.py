"""The (3m, [3^m], 3)-PCDPs of section 6 of the paper, and a formula for m = 4q."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.ingredient_recipes import hdm_recipe, pdm_recipe
from pcdp_sat.constructions.matrices import three_rows
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import sequence_of
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.shipped.ingredients import paper_examples
from pcdp_sat.support.arithmetic import combine
from pcdp_sat.support.arrays import Ints

_ROW = np.arange(3)


def _design(*blocks: Ints) -> Design:
    return Design(sequence_of(np.vstack(blocks)))


def progression_triples(q: int) -> Design:
    """Split Z_12q into triples of index 3, by twelve arithmetic progressions.

    For 0 <= i < q, the blocks are:

        {10q + 2i, q + i, 7q - 1 - i}    {3q + i, 6q - 1 - 2i, 3q - 1 - i}
        {8q + i, 4q + 2i, 10q - 1 - i}   {12q - 1 - 2i, i, 8q - 1 - i}

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks. This family includes m = 8 and 16
    modulo 24, which Chee, Ling and Yin (arXiv:1008.1615) leave open.

    Args:
        q: A positive integer. It need not be a prime power.

    Returns:
        A (12q, 4q, 3)-PCDP, which is optimal.

    Raises:
        InputError: If q is below 1.

    Examples:
        >>> from pcdp_sat.constructions import progression_triples
        >>> progression_triples(2)
        <(24, [3^8], 3)-PCDP>
    """
    require(q >= 1, "q >= 1")
    i = np.arange(q)
    return _design(
        np.column_stack([10 * q + 2 * i, q + i, 7 * q - 1 - i]),
        np.column_stack([3 * q + i, 6 * q - 1 - 2 * i, 3 * q - 1 - i]),
        np.column_stack([8 * q + i, 4 * q + 2 * i, 10 * q - 1 - i]),
        np.column_stack([12 * q - 1 - 2 * i, i, 8 * q - 1 - i]),
    )


def pcdp_from_pdm(pdm: ExtendiblePDM) -> Design:
    """Split Z_3m into triples of index 3, from an extendible partial difference matrix.

    A PDM(m), or partial difference matrix, has 3 rows and m - 3 columns over Z_m, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack.

    The column (a, b, c) gives the block {3a + 2, 3b + 1, 3c}. The three elements x that row i lacks
    give the block of the points 3x + 2 - i, for i = 0, 1, 2.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        pdm: An extendible PDM(m).

    Returns:
        A (3m, m, 3)-PCDP whose blocks all have 3 points. It is optimal.

    Examples:
        >>> from pcdp_sat.constructions import dinitz_stinson_pdm, pcdp_from_pdm
        >>> pcdp_from_pdm(dinitz_stinson_pdm(7))
        <(42, [3^14], 3)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 6.1.
    """
    return _design(3 * pdm.rows.T + 2 - _ROW, 3 * pdm.missing + 2 - _ROW[:, None])


def pcdp_from_hole_4(hdm: DifferenceMatrix) -> Design:
    """Split Z_3m into triples of index 3, from a difference matrix with a hole of order 4.

    An (m,4,1;w)-HDM, or holey difference matrix, has 4 rows over Z_m. Any two differ once by every
    element outside the hole, the subgroup of order w. Its homogeneous form has 3 rows: the first
    row is subtracted from the others, and dropped.

    The column (a, b, c) of the homogeneous form gives the block {(a, 0), (b, 1), (c, 2)} of
    Z_m x Z_3, which is Z_3m. Four fixed blocks cover the 12 points that are left.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        hdm: An (m,4,1;4)-HDM, or its homogeneous form. The order m must not be a multiple of 3.

    Returns:
        A (3m, m, 3)-PCDP whose blocks all have 3 points. It is optimal.

    Raises:
        InputError: If 3 divides m, or the matrix has another hole or number of rows.

    Examples:
        >>> from pcdp_sat import find_ingredient
        >>> from pcdp_sat.constructions import pcdp_from_hole_4
        >>> pcdp_from_hole_4(find_ingredient("hdm", 20, hole=4).matrix)
        <(60, [3^20], 3)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 6.10.
    """
    require(hdm.n % 3, "an order that 3 does not divide")
    filler = np.array(paper_examples()["Proposition 6.10"]["blocks"])
    return _design(combine(three_rows(hdm, 4).T, hdm.n, _ROW, 3), filler * (hdm.n // 4))


def pcdp_from_hole_6(hdm: DifferenceMatrix) -> Design:
    """Split Z_3m into triples of index 3, from a difference matrix with a hole of order 6.

    An (m,4,1;w)-HDM, or holey difference matrix, has 4 rows over Z_m. Any two differ once by every
    element outside the hole, the subgroup of order w. Its homogeneous form has 3 rows: the first
    row is subtracted from the others, and dropped.

    The column (a, b, c) of the homogeneous form gives the block {3a, 3b + 1, 3c + 2}. Six more
    blocks cover the 18 points that are left. The six that the paper prints do not, so these are the
    repaired ones of docs/errata.md.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        hdm: An (m,4,1;6)-HDM, or its homogeneous form.

    Returns:
        A (3m, m, 3)-PCDP whose blocks all have 3 points. It is optimal.

    Raises:
        InputError: If the matrix has another hole or number of rows.

    Examples:
        >>> from pcdp_sat import find_ingredient
        >>> from pcdp_sat.constructions import pcdp_from_hole_6
        >>> pcdp_from_hole_6(find_ingredient("hdm", 30, hole=6).matrix)
        <(90, [3^30], 3)-PCDP>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 6.5.
    """
    filler = np.array(paper_examples()["Proposition 6.5"]["repaired"]) @ [hdm.n // 2, 1]
    return _design(3 * three_rows(hdm, 6).T + _ROW, filler)


def formula_plans(n: int) -> Iterator[Plan]:
    if n % 12 == 0:
        rule = "twelve arithmetic progressions"
        yield Plan.of((n, n // 3, 3), 3, rule, progression_triples, n // 12)


def plans(n: int) -> Iterator[Plan]:
    if n % 3:
        return
    m = n // 3
    parameters = n, m, 3
    if m in (3, 9):
        example = paper_examples()[f"Lemma 6.1, m = {m}"]
        rule = "Lemma 6.1, repaired" if "repaired" in example else "Lemma 6.1"
        blocks = example.get("repaired", example["blocks"])
        yield Plan.of(parameters, 3, rule, Design.from_blocks, blocks)
    if m % 4 == 0 and m % 3 and (hdm := hdm_recipe(m, 4)):
        yield Plan.of(parameters, 3, "a hole of order 4, Proposition 6.10", pcdp_from_hole_4, hdm)
    if m % 6 == 0 and (hdm := hdm_recipe(m, 6)):
        rule = "a hole of order 6, Proposition 6.5, repaired"
        yield Plan.of(parameters, 3, rule, pcdp_from_hole_6, hdm)
    if pdm := pdm_recipe(m):
        yield Plan.of(parameters, 3, "columns as blocks, Proposition 6.1", pcdp_from_pdm, pdm)
