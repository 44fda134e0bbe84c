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
    """Propositions 5.1 and 5.3: row i is i, 2i, 3i, ..., if every prime of n exceeds `rows`.

    >>> linear_cdm(7, 3)
    <homogeneous (7,3,1)-CDM>
    """
    require(n >= 1 and all(p > rows for p in prime_factors(n)), f"every prime of n above {rows}")
    return DifferenceMatrix(n, np.outer(np.arange(1, rows + 1), np.arange(n)) % n, homogeneous=True)


def inflate(matrix: DifferenceMatrix, cdm: DifferenceMatrix) -> DifferenceMatrix:
    """Proposition 6.3: an HDM times a CDM. With two CDMs it is their product, Proposition 5.2."""
    require(not cdm.hole, "a second matrix without a hole")
    outer, inner = matrix.without_zero_row().rows, cdm.without_zero_row().rows
    rows = min(len(outer), len(inner))
    entries = outer[:rows, :, None] + matrix.n * inner[:rows, None, :]
    return DifferenceMatrix(matrix.n * cdm.n, entries.reshape(rows, -1), matrix.hole * cdm.n, True)


def three_rows(hdm: DifferenceMatrix, hole: int) -> Ints:
    """The rows of the homogeneous form of an (n,4,1;hole)-HDM."""
    rows = hdm.without_zero_row().rows
    require(hdm.hole == hole and len(rows) == 3, f"an (n,4,1;{hole})-HDM")
    return rows


def fill_hole(hdm: DifferenceMatrix, pdm: ExtendiblePDM) -> ExtendiblePDM:
    """Proposition 6.2: put an extendible PDM in the hole."""
    return ExtendiblePDM(hdm.n, np.hstack([three_rows(hdm, pdm.n), pdm.rows * (hdm.n // pdm.n)]))


def shrink_hole(hdm: DifferenceMatrix, filler: DifferenceMatrix) -> DifferenceMatrix:
    """Put an HDM in the hole of another."""
    inner = three_rows(filler, filler.hole) * (hdm.n // filler.n)
    return DifferenceMatrix(hdm.n, np.hstack([three_rows(hdm, filler.n), inner]), filler.hole, True)


def empty_hdm(n: int) -> DifferenceMatrix:
    """When the hole is the whole group, no columns are needed."""
    return DifferenceMatrix(n, np.zeros((3, 0), np.int64), n, homogeneous=True)


def pdm_from_matrix(matrix: DifferenceMatrix) -> ExtendiblePDM:
    """An extendible PDM from a CDM of 4 rows, or from an HDM with a hole of order 2, 3, 4 or 6.

    It puts columns that repeat no difference in the hole, and then drops the first of the other
    columns that leave the PDM extendible.

    >>> pdm_from_matrix(linear_cdm(11, 3))
    <extendible PDM(11)>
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
    """Lemma 6.2: drop two columns of an (n,4,1;2)-HDM, and add the column (n/2, n/2, n/2).

    Without `columns`, it drops the first two that leave the PDM extendible.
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
