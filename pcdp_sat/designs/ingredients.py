"""The objects from which the paper builds its designs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import whole_number
from pcdp_sat.verifier import ingredients as verifier


def matrix_name(n: int, rows: int, hole: int = 0) -> str:
    return f"({n},{rows},1;{hole})-HDM" if hole else f"({n},{rows},1)-CDM"


def pdm_name(n: int) -> str:
    return f"extendible PDM({n})"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class DifferenceMatrix:
    """A verified difference matrix over Z_n, with or without a hole.

    An (n,k,1)-CDM, or cyclic difference matrix, has k rows and n columns. Any two rows differ by
    every element of Z_n once. An (n,k,1;w)-HDM, or holey difference matrix, has n - w columns. Any
    two rows differ once by every element outside the hole, the subgroup of order w.

    A homogeneous matrix keeps that property when a row of zeros is added. So a homogeneous matrix
    of k rows is equivalent to a plain one of k + 1.

    Args:
        n: The order of the group, at least 1.
        rows: The rows, with entries from 0 to n - 1. The attribute is a read-only array.
        hole: The order w of the hole, a divisor of n. It is 0 for a CDM.
        homogeneous: Whether the matrix is claimed to be homogeneous.

    Raises:
        InputError: If n is not a positive integer, or `rows` is not one or more equally long rows
            of integers.
        InvalidDesignError: If the matrix is not what is claimed. The message names the fault.

    Examples:
        >>> from pcdp_sat import DifferenceMatrix
        >>> DifferenceMatrix(3, [[0, 0, 0], [0, 1, 2], [0, 2, 1]])
        <(3,3,1)-CDM>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, sections 5 and 6.
    """

    n: int
    rows: Ints
    hole: int = 0
    homogeneous: bool = False

    def __init__(
        self, n: int, rows: Sequence[Sequence[int]] | Ints, hole: int = 0, homogeneous: bool = False
    ) -> None:
        matrix = integer_array("the matrix", rows, dimensions=2)
        verifier.check_difference_matrix(matrix, whole_number("n", n, 1), hole, homogeneous)
        vars(self).update(n=n, rows=matrix, hole=hole, homogeneous=homogeneous)

    def without_zero_row(self) -> "DifferenceMatrix":
        """Give the equivalent homogeneous matrix.

        The first row is subtracted from the others, and dropped. A row of zeros can then be added
        to the result, which stays a difference matrix: that is what homogeneous means.

        Returns:
            A homogeneous matrix with one row fewer, or this matrix if it is homogeneous already.

        Raises:
            InputError: If no row would be left.

        Examples:
            >>> from pcdp_sat import DifferenceMatrix
            >>> DifferenceMatrix(3, [[0, 0, 0], [0, 1, 2], [0, 2, 1]]).without_zero_row()
            <homogeneous (3,2,1)-CDM>
        """
        if self.homogeneous:
            return self
        return DifferenceMatrix(self.n, (self.rows[1:] - self.rows[0]) % self.n, self.hole, True)

    def with_zero_row(self) -> "DifferenceMatrix":
        """Give the equivalent plain matrix, by putting a row of zeros on top of a homogeneous one.

        Returns:
            A matrix with one more row, or this matrix if it is not marked as homogeneous.

        Examples:
            >>> from pcdp_sat import DifferenceMatrix
            >>> matrix = DifferenceMatrix(3, [[0, 1, 2], [0, 2, 1]], homogeneous=True)
            >>> matrix.with_zero_row().rows.tolist()
            [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
        """
        if not self.homogeneous:
            return self
        return DifferenceMatrix(self.n, np.pad(self.rows, ((1, 0), (0, 0))), self.hole)

    def __str__(self) -> str:
        name = matrix_name(self.n, len(self.rows), self.hole)
        return f"homogeneous {name}" if self.homogeneous else name

    def __repr__(self) -> str:
        return f"<{self}>"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class PartialDifferenceMatrix:
    """A verified partial difference matrix (PDM) over Z_n.

    A PDM(n) has 3 rows and n - 3 columns. No element occurs twice in a row, or twice in the
    difference of two rows. So each row lacks three elements.

    Args:
        n: The order of the group, at least 3.
        rows: The three rows, with entries from 0 to n - 1. The attribute is a read-only array.

    Raises:
        InputError: If n is not an integer of at least 3, or `rows` is not equally long rows of
            integers.
        InvalidDesignError: If the matrix is not a PDM(n). The message names the fault.

    Examples:
        >>> from pcdp_sat import PartialDifferenceMatrix
        >>> pdm = PartialDifferenceMatrix(5, [[0, 1], [0, 2], [0, 3]])
        >>> pdm.missing.tolist()
        [[2, 3, 4], [1, 3, 4], [1, 2, 4]]

    References:
        Chee, Ling and Yin, arXiv:1008.1615, section 6.
    """

    n: int
    rows: Ints

    def __init__(self, n: int, rows: Sequence[Sequence[int]] | Ints) -> None:
        matrix = integer_array("the matrix", rows, dimensions=2)
        verifier.check_partial_matrix(matrix, whole_number("n", n, 3))
        vars(self).update(n=n, rows=matrix)

    @property
    def missing(self) -> Ints:
        """A 3 by 3 array: for each row, the three elements that it lacks, in increasing order."""
        return np.array([np.delete(np.arange(self.n), row) for row in self.rows])

    def __str__(self) -> str:
        return f"PDM({self.n})"

    def __repr__(self) -> str:
        return f"<{self}>"


class ExtendiblePDM(PartialDifferenceMatrix):
    """A verified partial difference matrix that extends to a design with blocks of size 3.

    A PDM(n), or partial difference matrix, has 3 rows and n - 3 columns over Z_n, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack. `pcdp_sat.constructions.pcdp_from_pdm` then
    splits Z_3n into n triples, inside which no difference occurs more than 3 times.

    Args:
        n: The order of the group, at least 3.
        rows: The three rows, with entries from 0 to n - 1. The attribute is a read-only array.

    Raises:
        InputError: If n is not an integer of at least 3, or `rows` is not equally long rows of
            integers.
        InvalidDesignError: If the matrix is not a PDM(n), or is not extendible. The message names
            the fault.

    Examples:
        >>> from pcdp_sat import ExtendiblePDM
        >>> ExtendiblePDM(8, [[2, 3, 6, 7, 4], [1, 6, 3, 5, 4], [7, 1, 5, 2, 0]])
        <extendible PDM(8)>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Example 6.1 and Proposition 6.1.
    """

    def __init__(self, n: int, rows: Sequence[Sequence[int]] | Ints) -> None:
        super().__init__(n, rows)
        verifier.check_extendible(self.rows, n)

    def __str__(self) -> str:
        return f"extendible {super().__str__()}"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class AlmostDifferenceSet:
    """A verified almost difference set in Z_n.

    An (n, k, lambda; t)-ADS, or almost difference set, is a set of k points of Z_n in which t
    non-zero differences occur lambda times, and the others lambda + 1 times. For t = n - 1, it is a
    difference set.

    Args:
        n: The order of the group, at least 2.
        points: The k points: distinct integers from 0 to n - 1. The attribute is a read-only array.

    Attributes:
        index: The number lambda, as measured: the fewest times that a non-zero difference occurs.
        t: The number of non-zero differences that occur so few times.

    Raises:
        InputError: If n is not an integer of at least 2, or `points` is empty or not a list of
            integers.
        InvalidDesignError: If a point is repeated or out of range, or one difference occurs at
            least 2 times more than another.

    Examples:
        >>> from pcdp_sat import AlmostDifferenceSet
        >>> AlmostDifferenceSet(4, [0, 1])
        <(4,2,0;1)-ADS>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, section 4.
    """

    n: int
    points: Ints
    index: int
    t: int

    def __init__(self, n: int, points: Sequence[int] | Ints) -> None:
        array = integer_array("the points", points)
        index, t = verifier.measure_almost_difference_set(array, whole_number("n", n, 2))
        vars(self).update(n=n, points=array, index=index, t=t)

    def __str__(self) -> str:
        return f"({self.n},{len(self.points)},{self.index};{self.t})-ADS"

    def __repr__(self) -> str:
        return f"<{self}>"
