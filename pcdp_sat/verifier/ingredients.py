"""Difference matrices and almost difference sets."""

from itertools import combinations

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.verifier.correlation import cross_correlation


def _check_shape(matrix: Ints, n: int, columns: int) -> None:
    if matrix.shape[1] != columns:
        raise InvalidDesignError(f"the matrix has {matrix.shape[1]} columns, not {columns}")
    outside = matrix[(matrix < 0) | (matrix >= n)]
    if len(outside):
        raise InvalidDesignError(f"entry {outside[0]} is outside 0..{n - 1}")


def _check_rows_differ(matrix: Ints, n: int, allowed: Ints, zero_row_added: bool) -> None:
    """In each pair of rows, difference g may occur at most allowed[g] times."""
    rows = list(matrix)
    if zero_row_added:
        rows.append(np.zeros_like(matrix[0]))
    for r, s in combinations(range(len(rows)), 2):
        counts = np.bincount((rows[r] - rows[s]) % n, minlength=n)
        too_frequent = np.flatnonzero(counts > allowed)
        if len(too_frequent):
            g = too_frequent[0]
            where = f"row {r}" if s == len(matrix) else f"row {r} minus row {s}"
            raise InvalidDesignError(f"{where} gives {g} in {counts[g]} columns, not {allowed[g]}")


def check_difference_matrix(matrix: Ints, n: int, hole: int, homogeneous: bool) -> None:
    """Any two rows differ by each element outside the subgroup of order `hole`, once.

    Hole 0 means no hole. In a homogeneous matrix, each row also lists those elements.
    """
    if hole < 0 or (hole and n % hole):
        raise InvalidDesignError(f"Z_{n} has no subgroup of order {hole}")
    _check_shape(matrix, n, n - hole)
    allowed = np.ones(n, np.int64)
    if hole:
        allowed[:: n // hole] = 0
    _check_rows_differ(matrix, n, allowed, homogeneous)


def check_partial_matrix(matrix: Ints, n: int) -> None:
    """Three rows of n - 3 entries, with no repeat in a row or in the difference of two."""
    if len(matrix) != 3:
        raise InvalidDesignError(f"the matrix has {len(matrix)} rows, not 3")
    _check_shape(matrix, n, n - 3)
    _check_rows_differ(matrix, n, np.ones(n, np.int64), zero_row_added=True)


def check_extendible(matrix: Ints, n: int) -> None:
    """No difference occurs more than 3 times inside the triples missing from the rows."""
    missing = [np.flatnonzero(np.bincount(row, minlength=n) == 0).tolist() for row in matrix]
    differences = [(x - y) % n for triple in missing for x in triple for y in triple if x != y]
    worst = max(differences, key=differences.count)
    if differences.count(worst) > 3:
        raise InvalidDesignError(
            f"not extendible: difference {worst} occurs {differences.count(worst)} times "
            f"in the missing triples {missing}"
        )


def measure_almost_difference_set(points: Ints, n: int) -> tuple[int, int]:
    """Return (lambda, t): t differences occur lambda times, and the others once more."""
    if points.min() < 0 or points.max() >= n or np.bincount(points).max() > 1:
        raise InvalidDesignError(f"the points are not distinct elements of 0..{n - 1}")
    # The other points get symbols that never match.
    left, right = np.full(n, 1), np.full(n, 2)
    left[points] = right[points] = 0
    counts = cross_correlation(left, right)[1:]
    if counts.max() - counts.min() > 1:
        raise InvalidDesignError(
            f"difference {counts.argmin() + 1} occurs {counts.min()} times, "
            f"but difference {counts.argmax() + 1} occurs {counts.max()} times"
        )
    return int(counts.min()), int(np.sum(counts == counts.min()))
