"""Rows of bits, in words of 64. A range runs from `begin` to just below `end`."""

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import int64, step, unsigned

_ALL, _ONE = ~np.uint64(0), np.uint64(1)


@step
def _ones(word: np.uint64) -> int:
    """The compiler knows this formula, and makes it one instruction."""
    word -= (word >> _ONE) & np.uint64(0x5555555555555555)
    pairs = np.uint64(0x3333333333333333)
    word = (word & pairs) + ((word >> np.uint64(2)) & pairs)
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(int64((word * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@step
def _from(words: Ints, begin: int) -> np.uint64:
    """The 64 bits from there on."""
    at, skipped = unsigned(begin >> 6), unsigned(begin & 63)
    low = np.uint64(words[at]) >> skipped
    return low | np.uint64(words[at + _ONE]) << _ONE << (np.uint64(63) - skipped)


@step
def count_bits(words: Ints, begin: int, end: int) -> int:
    total = 0
    while end - begin >= 64:
        total += _ones(_from(words, begin))
        begin += 64
    return total + _ones(_from(words, begin) & ~(_ALL << unsigned(end - begin)))


@step
def next_bit(words: Ints, begin: int, end: int) -> int:
    """The first that is set, or else some place from `end` on."""
    while begin < end:
        word = _from(words, begin)
        if word:
            return begin + _ones(~word & (word - _ONE))
        begin += 64
    return end


@step
def flip_bit(words: Ints, place: int) -> None:
    words[unsigned(place >> 6)] ^= _ONE << unsigned(place & 63)
