"""The objects from which the paper builds its designs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import whole_number
from pcdp_sat.verifier import ingredients as verifier


def matrix_name(n: int, rows: int, hole: int = 0) -> str:
    return f"({n},{rows},1;{hole})-HDM" if hole else f"({n},{rows},1)-CDM"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class DifferenceMatrix:
    """A matrix over Z_n in which any two rows differ by every element once.

    With a `hole`, the order of a subgroup, they differ by every element outside that subgroup.
    A `homogeneous` matrix keeps the property when a row of zeros is added.

    >>> DifferenceMatrix(3, [[0, 0, 0], [0, 1, 2], [0, 2, 1]]).without_zero_row()
    <homogeneous (3,2,1)-CDM>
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
        """The equivalent homogeneous matrix."""
        if self.homogeneous:
            return self
        return DifferenceMatrix(self.n, (self.rows[1:] - self.rows[0]) % self.n, self.hole, True)

    def with_zero_row(self) -> "DifferenceMatrix":
        """The equivalent plain matrix."""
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
    """A 3 by n - 3 matrix over Z_n with no repeat in a row, or in the difference of two rows."""

    n: int
    rows: Ints

    def __init__(self, n: int, rows: Sequence[Sequence[int]] | Ints) -> None:
        matrix = integer_array("the matrix", rows, dimensions=2)
        verifier.check_partial_matrix(matrix, whole_number("n", n, 3))
        vars(self).update(n=n, rows=matrix)

    @property
    def missing(self) -> Ints:
        """The three elements that each row lacks."""
        return np.array([np.delete(np.arange(self.n), row) for row in self.rows])

    def __str__(self) -> str:
        return f"PDM({self.n})"

    def __repr__(self) -> str:
        return f"<{self}>"


class ExtendiblePDM(PartialDifferenceMatrix):
    """A PDM whose missing triples hold no difference more than 3 times."""

    def __init__(self, n: int, rows: Sequence[Sequence[int]] | Ints) -> None:
        super().__init__(n, rows)
        verifier.check_extendible(self.rows, n)

    def __str__(self) -> str:
        return f"extendible {super().__str__()}"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class AlmostDifferenceSet:
    """A subset of Z_n in which t differences occur `index` times, and the others once more.

    >>> AlmostDifferenceSet(4, [0, 1])
    <(4,2,0;1)-ADS>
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
