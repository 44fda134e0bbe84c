"""Vectors over GF(2), as the bits of a word."""

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import int64, step

_ONE = np.uint64(1)


@step
def ones(bits: int | np.uint64) -> int:
    """The compiler knows this formula, and makes it one instruction."""
    word = np.uint64(bits)
    word -= (word >> _ONE) & np.uint64(0x5555555555555555)
    pairs = np.uint64(0x3333333333333333)
    word = (word & pairs) + ((word >> np.uint64(2)) & pairs)
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(int64((word * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@step
def lowest_bit(bits: int | np.uint64) -> int:
    """Its place."""
    word = np.uint64(bits)
    return ones(~word & (word - _ONE))


@step
def keep_solutions(basis: Ints, dimension: int, equation: int) -> int:
    """Cut a space down to the vectors that meet `equation` in an even number of bits.

    Returns its new dimension. The first vector that fails is dropped, and the order is kept.
    """
    pivot = kept = 0
    for vector in basis[:dimension]:
        is_odd = ones(vector & equation) & 1
        if is_odd and not pivot:
            pivot = vector
        else:
            basis[kept] = vector ^ pivot * is_odd
            kept += 1
    return kept


@step
def sum_of(vectors: Ints, choice: int) -> int:
    """That of the vectors whose bits are set in `choice`."""
    total = int64(0)
    while choice:
        total ^= vectors[np.uint64(lowest_bit(choice))]
        choice &= choice - 1
    return int(total)
