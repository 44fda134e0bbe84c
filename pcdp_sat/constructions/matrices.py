"""Difference matrices from arithmetic, and from each other. All results are homogeneous."""

from contextlib import suppress
from itertools import combinations, islice

import numpy as np

from pcdp_sat.constructions.recipe import require
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.support.arithmetic import prime_factors
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, InvalidDesignError

_HOLE_FILLERS: dict[int, list[tuple[int, int, int]]] = {
    0: [],
    2: [(1, 1, 1)],
    3: [(0, 0, 0)],
    4: [(0, 0, 0), (1, 2, 3)],
    6: [(0, 0, 0), (1, 2, 3), (2, 1, 5), (3, 5, 1)],
}
"""Columns over Z_w in which no row, and no difference of two rows, has a repeat."""
_CHOICES_TRIED = 20_000


def linear_cdm(n: int, rows: int) -> DifferenceMatrix:
    """Build a cyclic difference matrix from the multiplication table of Z_n.

    A homogeneous (n,k,1)-CDM, or cyclic difference matrix, has k rows and n columns over Z_n. Each
    row, and the difference of any two rows, holds every element once. Here row i is 0, i, 2i, ...,
    for i from 1 to k.

    Args:
        n: The order. Every prime factor of n must be greater than `rows`.
        rows: The number k of rows, at least 1. No row of zeros is included.

    Returns:
        A homogeneous (n,k,1)-CDM.

    Raises:
        InputError: If n or `rows` is below 1, or n has a prime factor of at most `rows`.

    Examples:
        >>> from pcdp_sat.constructions import linear_cdm
        >>> linear_cdm(7, 3)
        <homogeneous (7,3,1)-CDM>
        >>> linear_cdm(5, 2).rows.tolist()
        [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]]

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Propositions 5.1 and 5.3.
    """
    require(n >= 1 and all(p > rows for p in prime_factors(n)), f"every prime of n above {rows}")
    return DifferenceMatrix(n, np.outer(np.arange(1, rows + 1), np.arange(n)) % n, homogeneous=True)


def inflate(matrix: DifferenceMatrix, cdm: DifferenceMatrix) -> DifferenceMatrix:
    """Multiply a difference matrix, with or without a hole, by one without a hole.

    An (n,k,1)-CDM, or cyclic difference matrix, has k rows over Z_n, any two of which differ by
    every element once. In an (n,k,1;w)-HDM, or holey difference matrix, they differ once by every
    element outside the subgroup of order w, the hole. Either is homogeneous if it stays such a
    matrix when a row of zeros is added.

    Both matrices are first made homogeneous, and the taller is cut to the k rows of the other. Each
    column x of the first and each column y of the second then give the column x + ny.

    Args:
        matrix: A CDM of order n, or an HDM of order n with a hole of order w.
        cdm: A CDM of order v.

    Returns:
        A homogeneous (nv,k,1)-CDM, or from an HDM a homogeneous (nv,k,1;wv)-HDM.

    Raises:
        InputError: If `cdm` has a hole.

    Examples:
        >>> from pcdp_sat.constructions import dinitz_stinson_hdm, inflate, linear_cdm
        >>> inflate(linear_cdm(5, 3), linear_cdm(7, 3))
        <homogeneous (35,3,1)-CDM>
        >>> inflate(dinitz_stinson_hdm(7), linear_cdm(5, 3))
        <homogeneous (70,3,1;10)-HDM>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Propositions 5.2 and 6.3.
        J. Yin, "Cyclic difference packing and covering arrays", Des. Codes Cryptogr. 37 (2005),
            281-292.
    """
    require(not cdm.hole, "a second matrix without a hole")
    outer, inner = matrix.without_zero_row().rows, cdm.without_zero_row().rows
    rows = min(len(outer), len(inner))
    entries = outer[:rows, :, None] + matrix.n * inner[:rows, None, :]
    return DifferenceMatrix(matrix.n * cdm.n, entries.reshape(rows, -1), matrix.hole * cdm.n, True)


def three_rows(hdm: DifferenceMatrix, hole: int) -> Ints:
    """The rows of the homogeneous form of an (n,4,1;hole)-HDM."""
    rows = hdm.without_zero_row().rows
    wanted = f"an (n,4,1;{hole})-HDM" if hole else "an (n,4,1)-CDM"
    require(hdm.hole == hole and len(rows) == 3, wanted)
    return rows


def fill_hole(hdm: DifferenceMatrix, pdm: ExtendiblePDM) -> ExtendiblePDM:
    """Put an extendible partial difference matrix in the hole of a holey one.

    An (n,4,1;w)-HDM, or holey difference matrix, has 4 rows over Z_n. Any two differ once by every
    element outside the hole, the subgroup of order w. Its homogeneous form has 3 rows: the first
    row is subtracted from the others, and dropped.

    A PDM(n), or partial difference matrix, has 3 rows and n - 3 columns over Z_n, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack.

    The columns of the PDM, times n/w, are appended to those of the homogeneous HDM.

    Args:
        hdm: An (n,4,1;w)-HDM, or its homogeneous form.
        pdm: An extendible PDM(w).

    Returns:
        An extendible PDM(n).

    Raises:
        InputError: If `hdm` has another number of rows, or the order of its hole is not that of
            `pdm`.

    Examples:
        >>> from pcdp_sat import constructions as c
        >>> hdm = c.inflate(c.dinitz_stinson_hdm(7), c.linear_cdm(5, 3))
        >>> c.fill_hole(hdm, c.dinitz_stinson_pdm(5))
        <extendible PDM(70)>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Proposition 6.2.
    """
    return ExtendiblePDM(hdm.n, np.hstack([three_rows(hdm, pdm.n), pdm.rows * (hdm.n // pdm.n)]))


def shrink_hole(hdm: DifferenceMatrix, filler: DifferenceMatrix) -> DifferenceMatrix:
    """Put one holey difference matrix in the hole of another.

    An (n,4,1;w)-HDM, or holey difference matrix, has 4 rows over Z_n. Any two differ once by every
    element outside the hole, the subgroup of order w. Its homogeneous form has 3 rows: the first
    row is subtracted from the others, and dropped.

    The columns of the filler, times n/w, are appended to those of the larger matrix, both in
    homogeneous form. Only the hole of the filler is left.

    Args:
        hdm: An (n,4,1;w)-HDM, or its homogeneous form.
        filler: A (w,4,1;u)-HDM, or its homogeneous form. It may have no hole, and then the result
            has none.

    Returns:
        A homogeneous (n,3,1;u)-HDM.

    Raises:
        InputError: If either matrix has another number of rows, or the order of the hole of `hdm`
            is not that of `filler`.

    Examples:
        >>> from pcdp_sat import constructions as c
        >>> hdm = c.inflate(c.dinitz_stinson_hdm(7), c.linear_cdm(5, 3))
        >>> c.shrink_hole(hdm, c.dinitz_stinson_hdm(5))
        <homogeneous (70,3,1;2)-HDM>
    """
    inner = three_rows(filler, filler.hole) * (hdm.n // filler.n)
    return DifferenceMatrix(hdm.n, np.hstack([three_rows(hdm, filler.n), inner]), filler.hole, True)


def empty_hdm(n: int) -> DifferenceMatrix:
    """When the hole is the whole group, no columns are needed."""
    return DifferenceMatrix(n, np.zeros((3, 0), np.int64), n, homogeneous=True)


def pdm_from_matrix(matrix: DifferenceMatrix) -> ExtendiblePDM:
    """Trim a difference matrix of 4 rows to an extendible partial difference matrix.

    An (n,4,1)-CDM, or cyclic difference matrix, has 4 rows over Z_n, any two of which differ by
    every element once. In an (n,4,1;w)-HDM, or holey difference matrix, they differ once by every
    element outside the subgroup of order w, the hole. The homogeneous form of either has 3 rows:
    the first row is subtracted from the others, and dropped.

    A PDM(n), or partial difference matrix, has 3 rows and n - 3 columns over Z_n, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack.

    The hole, if there is one, gets columns that repeat no difference. Of the other columns, the
    first choice that leaves an extendible PDM is dropped. At most 20,000 choices are tried.

    Args:
        matrix: An (n,4,1)-CDM, or an (n,4,1;w)-HDM with w = 2, 3, 4 or 6. It may be in homogeneous
            form.

    Returns:
        An extendible PDM(n).

    Raises:
        InputError: If the matrix has another number of rows or another hole, or if no choice that
            is tried works, as for n = 5.

    Examples:
        >>> from pcdp_sat.constructions import linear_cdm, pdm_from_matrix
        >>> pdm_from_matrix(linear_cdm(11, 3))
        <extendible PDM(11)>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, proof of Lemma 6.2, for w = 2.
    """
    n, hole = matrix.n, matrix.hole
    require(hole in _HOLE_FILLERS, "a hole of order 2, 3, 4 or 6, or none")
    rows = three_rows(matrix, hole)
    filler = np.array(_HOLE_FILLERS[hole], np.int64).reshape(-1, 3).T * (n // max(hole, 1))
    surplus = rows.shape[1] + filler.shape[1] - (n - 3)
    for dropped in islice(combinations(range(rows.shape[1]), surplus), _CHOICES_TRIED):
        with suppress(InvalidDesignError):
            return ExtendiblePDM(n, np.hstack([np.delete(rows, dropped, axis=1), filler]))
    raise InputError(f"no columns of this {matrix} leave an extendible PDM")


def remove_columns(hdm: DifferenceMatrix, columns: tuple[int, int] | None = None) -> ExtendiblePDM:
    """Turn a difference matrix with a hole of order 2 into an extendible partial one.

    An (n,4,1;w)-HDM, or holey difference matrix, has 4 rows over Z_n. Any two differ once by every
    element outside the hole, the subgroup of order w. Its homogeneous form has 3 rows: the first
    row is subtracted from the others, and dropped.

    A PDM(n), or partial difference matrix, has 3 rows and n - 3 columns over Z_n, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack.

    Two columns of the homogeneous HDM are removed, and the column (n/2, n/2, n/2) is added.

    Args:
        hdm: An (n,4,1;2)-HDM, or its homogeneous form.
        columns: The positions of the two columns, from 0. The default is the first pair that leaves
            the PDM extendible.

    Returns:
        An extendible PDM(n).

    Raises:
        InputError: If `hdm` is not such a matrix, or if no columns are given and no pair works.
        InvalidDesignError: If removing the given columns leaves no extendible PDM.
        IndexError: If a given position is outside the matrix.

    Examples:
        >>> from pcdp_sat.constructions import dinitz_stinson_hdm, remove_columns
        >>> remove_columns(dinitz_stinson_hdm(7), (0, 1))
        <extendible PDM(14)>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, proof of Lemma 6.2.
    """
    rows = three_rows(hdm, 2)

    def without(pair: tuple[int, int]) -> ExtendiblePDM:
        kept = np.delete(rows, pair, axis=1)
        return ExtendiblePDM(hdm.n, np.column_stack([kept, [hdm.n // 2] * 3]))

    if columns:
        return without(columns)
    for pair in combinations(range(rows.shape[1]), 2):
        with suppress(InvalidDesignError):
            return without(pair)
    raise InputError(f"no two columns of this {hdm} leave an extendible PDM")
