"""A symmetry that a design is asked to have."""

import math
from dataclasses import dataclass

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, whole_number
from pcdp_sat.verifier.packing import check_symmetry


@dataclass(frozen=True)
class Symmetry:
    """The map x -> ax + b must permute the blocks.

    `cycles` gives the lengths of its cycles, which take the blocks in order. The remaining
    blocks stay fixed. A search that fails under a symmetry proves nothing.

    >>> Symmetry(5, 0, (3,)).permutation(31, 4)
    [1, 2, 0, 3]
    """

    a: int
    b: int = 0
    cycles: tuple[int, ...] = ()

    def permutation(self, n: int, m: int) -> list[int]:
        """The image of each block. Refuses a symmetry that does not fit n and m."""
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
        """Have the verifier check that a sequence has it."""
        check_symmetry(sequence, self.a, self.b, self.permutation(len(sequence), m))
