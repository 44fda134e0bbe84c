"""Rows of bits, in words of 64. A range runs from `begin` to just below `end`."""

import numpy as np

from pcdp_sat.engines.gf2 import lowest_bit, ones
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import step, unsigned

_ALL, _ONE = ~np.uint64(0), np.uint64(1)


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
        total += ones(_from(words, begin))
        begin += 64
    return total + ones(_from(words, begin) & ~(_ALL << unsigned(end - begin)))


@step
def next_bit(words: Ints, begin: int, end: int) -> int:
    """The first that is set, or else some place from `end` on."""
    while begin < end:
        word = _from(words, begin)
        if word:
            return begin + lowest_bit(word)
        begin += 64
    return end


@step
def flip_bit(words: Ints, place: int) -> None:
    words[unsigned(place >> 6)] ^= _ONE << unsigned(place & 63)
