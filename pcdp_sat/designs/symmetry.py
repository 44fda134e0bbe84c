"""A symmetry that a design is asked to have."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, whole_number
from pcdp_sat.verifier.packing import check_symmetry


@dataclass(frozen=True)
class Symmetry:
    """A symmetry for `find` to impose: the map x -> ax + b of Z_n must permute the blocks.

    The block of one point then settles those of its whole orbit, so the search has far fewer
    choices. A search that fails under a symmetry proves nothing about other designs. The arguments
    are checked when the symmetry is used, since they depend on the length n and the number m of
    blocks.

    Args:
        a: The multiplier. It must be coprime to n, and at least -n.
        b: The shift, at least -n.
        cycles: The lengths of the cycles in which the map moves the blocks. They take the blocks in
            order, so (3, 2) means 0 -> 1 -> 2 -> 0 and 3 -> 4 -> 3. The remaining blocks are each
            mapped to themselves.

    Examples:
        >>> from pcdp_sat import Symmetry, find
        >>> find(7, 3, symmetry=Symmetry(2), method="sat").design
        <(7, [1^1 3^2], 2)-PCDP>
    """

    a: int
    b: int = 0
    cycles: tuple[int, ...] = ()

    def permutation(self, n: int, m: int) -> list[int]:
        """List the block to which the map x -> ax + b must take each block.

        Args:
            n: The length of the design.
            m: Its number of blocks.

        Returns:
            The images of the blocks 0 to m - 1.

        Raises:
            InputError: If a or b is not an integer of at least -n, a is not coprime to n, a cycle
                length is not a positive integer, or the cycles need more than m blocks.

        Examples:
            >>> from pcdp_sat import Symmetry
            >>> Symmetry(5, 0, (3,)).permutation(31, 4)
            [1, 2, 0, 3]
        """
        whole_number("the shift b", self.b, -n)
        a = whole_number("the multiplier a", self.a, -n)
        if math.gcd(a, n) != 1:
            raise InputError(f"the multiplier {self.a} is not a unit modulo {n}")
        lengths = [whole_number("a cycle length", length, 1) for length in self.cycles]
        if sum(lengths) > m:
            raise InputError(f"the cycles need {sum(self.cycles)} blocks, but m is {m}")
        images: list[int] = []
        for length in self.cycles:
            first = len(images)
            images += [*range(first + 1, first + length), first]
        return [*images, *range(len(images), m)]

    def check(self, sequence: Ints, m: int) -> None:
        """Have the verifier check that a sequence has this symmetry. It returns nothing.

        The blocks must move exactly as `permutation` says, so their numbering matters.

        Args:
            sequence: The block of each point, from 0 to m - 1, as a numpy array such as
                `Design.array`.
            m: The number of blocks.

        Raises:
            InputError: If the symmetry does not fit the length and m, as in `permutation`.
            InvalidDesignError: If the map takes a point to the wrong block. The message names it.

        Examples:
            >>> from pcdp_sat import Design, Symmetry
            >>> design = Design([0, 1, 1, 2, 1, 2, 2])
            >>> Symmetry(2).check(design.array, design.m)
            >>> Symmetry(3).check(design.array, design.m)
            Traceback (most recent call last):
                ...
            pcdp_sat.support.errors.InvalidDesignError: x -> 3x + 0 takes point 1 to the wrong block
        """
        check_symmetry(sequence, self.a, self.b, self.permutation(len(sequence), m))


def generator_of(symmetry: Symmetry | None, n: int, m: int) -> tuple[int, ...]:
    """As the engines and the models take it: a, b, and the image of each block."""
    if symmetry is None:
        return 1, 0, *range(m)
    return symmetry.a % n, symmetry.b % n, *symmetry.permutation(n, m)


def describe_maps(generators: Iterable[Sequence[int]]) -> str:
    """It is empty if they move no point."""
    maps = dict.fromkeys(f"x -> {a}x + {b}" for a, b, *_ in generators if a != 1 or b)
    return " and ".join(maps)
