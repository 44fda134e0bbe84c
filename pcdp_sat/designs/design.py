"""The partitioned cyclic difference packing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InputError
from pcdp_sat.verifier.packing import (
    check_difference,
    check_partition,
    check_sequence,
    measure_index,
)

MAX_LENGTH = 1 << 24


def exponential(sizes: Iterable[int]) -> str:
    """A multiset in the paper's notation, such as [4^5 5^1]."""
    return f"[{' '.join(f'{k}^{count}' for k, count in sorted(Counter(sizes).items()))}]"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Design:
    """A partitioned cyclic difference packing (PCDP): a partition of Z_n into m blocks.

    It is the same thing as a hop sequence, which gives each point the number of its block. It is
    immutable. The verifier checks it as it is created, and measures its index when that is first
    needed. It prints as (n, [sizes], index), where 3^7 is seven blocks of size 3.

    Args:
        sequence: The block of each point. Each of 0..m-1 must occur.

    Attributes:
        array: The sequence, as a read-only numpy array.
        n: The number of points.
        m: The number of blocks.

    Raises:
        InputError: If the sequence is no list of whole numbers, or is too long.
        InvalidDesignError: If its symbols are not just 0..m-1.

    Examples:
        >>> from pcdp_sat import Design
        >>> design = Design([0, 0, 0, 1, 2, 1, 2, 2, 1])
        >>> design
        <(9, [3^3], 3)-PCDP>
        >>> design.blocks
        ((0, 1, 2), (3, 5, 8), (4, 6, 7))
    """

    array: Ints
    n: int
    m: int

    def __init__(self, sequence: Sequence[int] | Ints) -> None:
        array = integer_array("the sequence", sequence)
        if len(array) > MAX_LENGTH:
            raise InputError(f"n must be at most {MAX_LENGTH:,}, not {len(array):,}")
        vars(self).update(array=array, n=len(array), m=len(check_sequence(array)))

    @cached_property
    def _measured(self) -> tuple[int, int | None]:
        """It can take minutes, which a design that is only a step towards another is spared."""
        return measure_index(self.array)

    @property
    def index(self) -> int:
        """The most times that a non-zero difference occurs inside blocks.

        That is the sequence's highest Hamming autocorrelation.
        """
        return self._measured[0]

    @property
    def worst_shift(self) -> int | None:
        """The least difference that occurs `index` times. None for n = 1."""
        return self._measured[1]

    def check_index(self, claimed: int) -> None:
        """Raises `InvalidDesignError`, with the pairs, if the index is above the claim."""
        if self.worst_shift and self.index > claimed:
            check_difference(self.array, self.worst_shift, claimed)

    @classmethod
    def from_blocks(cls, blocks: Iterable[Iterable[int]], n: int | None = None) -> "Design":
        """The design with these blocks, in this order.

        Args:
            blocks: The points of each block.
            n: The number of points. The default is as many as the blocks hold.

        Raises:
            InvalidDesignError: If the blocks do not partition 0..n-1. It names the point at fault.

        Examples:
            >>> from pcdp_sat import Design
            >>> Design.from_blocks([[0, 1], [2, 3]]).sequence
            (0, 0, 1, 1)
        """
        return cls(check_partition(blocks, n))

    @cached_property
    def sequence(self) -> tuple[int, ...]:
        """The block of each point: a frequency-hopping sequence on the symbols 0..m-1."""
        return tuple(self.array.tolist())

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of points in each block."""
        return tuple(np.bincount(self.array).tolist())

    @cached_property
    def blocks(self) -> tuple[tuple[int, ...], ...]:
        """The points of each block, in increasing order."""
        points = np.argsort(self.array, kind="stable").tolist()
        ends = np.cumsum(self.sizes).tolist()
        return tuple(tuple(points[end - k : end]) for k, end in zip(self.sizes, ends, strict=True))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Design) and np.array_equal(self.array, other.array)

    def __hash__(self) -> int:
        return hash(self.array.tobytes())

    def __reduce__(self) -> tuple[type["Design"], tuple[Ints]]:
        return Design, (self.array,)

    def __str__(self) -> str:
        return f"({self.n}, {exponential(self.sizes)}, {self.index})-PCDP"

    def __repr__(self) -> str:
        return f"<{self}>"
