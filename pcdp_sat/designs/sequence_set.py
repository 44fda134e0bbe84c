"""The set of frequency-hopping sequences."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcdp_sat.designs.derivation import set_name
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InputError, InvalidDesignError
from pcdp_sat.verifier.packing import check_sequence
from pcdp_sat.verifier.sets import Collision, worst_by_pair, worst_collision

MAX_COUNT = 4096
MAX_SLOTS = MAX_LENGTH // 8

_Rows = Sequence[Sequence[int]] | Ints


def refuse_if_too_large(n: int, count: int) -> None:
    if count > MAX_COUNT or n * count > MAX_SLOTS:
        raise InputError(
            f"a set has at most {MAX_COUNT:,} sequences and {MAX_SLOTS:,} hops in all, "
            f"not {count:,} sequences of {n:,}"
        )


@dataclass(frozen=True, eq=False, repr=False, init=False)
class SequenceSet:
    """A set of frequency-hopping sequences of one length, for links that share a band.

    It is immutable. The verifier checks it as it is created, and measures its index when that is
    first needed. It prints as (n, m, index).

    Args:
        sequences: A row for each, on the symbols 0..m-1. Each symbol must occur in some row.
        against: Fixed sequences. With these, the index also counts each pair of a row and a fixed
            sequence, and symbols may be left out.

    Attributes:
        array: The sequences, as a read-only numpy array.
        against: The fixed sequences, likewise.
        count: The number of sequences.
        n: Their length.
        m: The number of symbols that they use.

    Raises:
        InputError: If the rows are not equally long lists of whole numbers, or are too many.
        InvalidDesignError: If the symbols are not just 0..m-1.

    Examples:
        >>> from pcdp_sat import SequenceSet
        >>> links = SequenceSet([[0, 1, 2, 3, 4], [0, 2, 4, 1, 3], [0, 3, 1, 4, 2]])
        >>> links, links.max_auto, links.max_cross
        (<(5, 5, 1)-set of 3>, 0, 1)
    """

    array: Ints
    against: Ints
    count: int
    n: int
    m: int

    def __init__(self, sequences: _Rows, against: _Rows = ()) -> None:
        array = integer_array("the sequences", sequences, dimensions=2)
        count, n = array.shape
        others = integer_array("the sequences", against, 2) if len(against) else array[:0]
        if others.shape[1] != n or n == 0:
            raise InputError("the sequences must all have one length, of at least 1")
        refuse_if_too_large(n, count + len(others))
        m = len(np.unique(array) if len(others) else check_sequence(array.ravel()))
        vars(self).update(array=array, against=others, count=count, n=n, m=m)

    @cached_property
    def by_pair(self) -> Ints:
        """The worst Hamming correlation of each two sequences. The columns go on into `against`."""
        return integer_array("the correlations", worst_by_pair(self.array, self.against), 2)

    @cached_property
    def index(self) -> int:
        """The most slots in which a sequence agrees with a shift of another, or of itself."""
        return int(self.by_pair.max())

    @cached_property
    def sequences(self) -> tuple[tuple[int, ...], ...]:
        """A tuple of symbols for each sequence."""
        return tuple(map(tuple, self.array.tolist()))

    @property
    def max_auto(self) -> int:
        """The most collisions of a sequence with a shift of itself."""
        return int(self.by_pair.diagonal().max())

    @property
    def max_cross(self) -> int:
        """The most collisions of two different sequences, at any shift."""
        return int(np.triu(self.by_pair, 1).max())

    @cached_property
    def worst(self) -> Collision:
        """A pair of sequences, and a shift at which they collide `index` times."""
        return worst_collision(np.vstack([self.array, self.against]), self.by_pair)

    def check_index(self, claimed: int) -> None:
        """Raises `InvalidDesignError`, with the worst pair, if the index is above the claim."""
        if self.index > claimed:
            first, second, shift, hits = self.worst
            raise InvalidDesignError(
                f"sequences {first} and {second} collide at shift {shift} in {hits} slots, "
                f"more than {claimed}"
            )

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, SequenceSet)
            and np.array_equal(self.array, other.array)
            and np.array_equal(self.against, other.against)
        )

    def __hash__(self) -> int:
        return hash(self.array.tobytes())

    def __reduce__(self) -> tuple[type["SequenceSet"], tuple[Ints, Ints]]:
        return SequenceSet, (self.array, self.against)

    def __str__(self) -> str:
        return set_name(self.n, self.m, self.count, self.index)

    def __repr__(self) -> str:
        return f"<{self}>"
