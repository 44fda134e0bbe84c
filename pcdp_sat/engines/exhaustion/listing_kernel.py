"""Backtracking over the partitions of Z_n, keeping the least of each class.

A partition is written with its symbols in order of first use, and they compare as words.
"""

from typing import NamedTuple

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import int64, kernel, step


class Listing(NamedTuple):
    sequence: Ints  # -1 from the current point on, until a symbol is tried there
    phi: Ints
    sizes: Ints
    names: Ints  # scratch: the new number of each symbol in an image
    units: Ints
    found: Ints  # a row for each design of this call


@step
def _count(state: Listing, x: int, index: int, sign: int) -> bool:
    """Count the pairs of x with earlier points, or take them back. Do all stay within the index?"""
    n = len(state.sequence)
    symbol = state.sequence[x]
    is_within = True
    state.sizes[symbol] += sign
    for y in range(x):
        if state.sequence[y] == symbol:
            state.phi[x - y] += sign
            state.phi[n - x + y] += sign
            is_within &= state.phi[x - y] <= index
    return is_within


@step
def _can_finish(state: Listing, left: int, index: int) -> bool:
    """With the other points in the smallest blocks, is no block empty, and do the pairs fit?"""
    pairs = level = 0
    for size in state.sizes:
        pairs += size * (size - 1)
    while left:
        room = 0
        for size in state.sizes:
            room += size <= level
        if level == 0 and room > left:
            return False
        pairs += 2 * level * min(room, left)
        left -= min(room, left)
        level += 1
    is_filled = level > 0 or state.sizes[-1] > 0
    return bool(is_filled and pairs <= index * (len(state.sequence) - 1))


@step
def _has_lesser_image(state: Listing, x: int) -> bool:
    """Does some map give a lesser word, as far as the points up to x can tell?"""
    sequence, n = state.sequence, len(state.sequence)
    for a in state.units:
        if x + 1 < n and a != 1 and a != n - 1:
            continue  # other multipliers wait until the word is complete
        for b in range(x + 1):
            for symbol in range(len(state.names)):
                state.names[symbol] = -1
            y, used = b, 0
            for t in range(x + 1):
                if y > x:
                    break
                if state.names[sequence[y]] < 0:
                    state.names[sequence[y]] = used
                    used += 1
                if state.names[sequence[y]] < sequence[t]:
                    return True
                if state.names[sequence[y]] > sequence[t]:
                    break
                y = y + a - n if y + a >= n else y + a
    return False


@kernel
def list_designs(state: Listing, index: int, x: int, steps: int) -> tuple[int, int]:
    """Go on from point x. Returns the point reached, or -1 at the end, and the designs found."""
    sequence = state.sequence
    n = len(sequence)
    count = 0
    while x >= 0 and steps and count < len(state.found):
        steps -= 1
        if sequence[x] >= 0:
            _count(state, x, index, int64(-1))
        symbol = sequence[x] + 1
        if symbol == len(state.sizes) or (symbol and not state.sizes[symbol - 1]):
            sequence[x] = -1
            x -= 1
            continue
        sequence[x] = symbol
        if not (_count(state, x, index, int64(1)) and _can_finish(state, n - x - 1, index)):
            continue
        if _has_lesser_image(state, x):
            continue
        if x + 1 < n:
            x += 1
        else:
            for t in range(n):
                state.found[count, t] = sequence[t]
            count += 1
    return x, count
