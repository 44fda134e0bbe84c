"""The compiled search over the small block. A set of points is the bits of a word."""

from typing import NamedTuple

from pcdp_sat.engines.gf2 import keep_solutions, lowest_bit, ones
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import int64, kernel, step

_UNTESTED_LEVELS = 2  # so near the leaves, the test for a first image costs more than it saves


class Search(NamedTuple):
    roots: Ints  # [point, character, real or imaginary], scaled and rounded
    radii_squared: Ints  # by size: the largest character sum that can still come back
    point_images: Ints  # [point, unit]: the bit of their product
    chosen: Ints  # the points, in increasing order; the last is the one most recently tried
    sums: Ints  # [size, character, real or imaginary]
    images: Ints  # [size, unit]: the block times that unit
    basis: Ints


@step
def _shifted(points: int, by: int, n: int) -> int:
    """Bits from n up are left as they fall, so the result must meet a set."""
    return points >> by | points << (n - by)


@step
def _add_point(search: Search, size: int, point: int) -> bool:
    """Whether every character sum stays within reach."""
    before, after, root = search.sums[size], search.sums[size + 1], search.roots[point]
    for character in range(len(root)):
        x = after[character, 0] = before[character, 0] + root[character, 0]
        y = after[character, 1] = before[character, 1] + root[character, 1]
        if x * x + y * y > search.radii_squared[size + 1]:
            return False
    for unit in range(search.images.shape[1]):
        search.images[size + 1, unit] = search.images[size, unit] | search.point_images[point, unit]
    return True


@step
def _comes_first(images: Ints, n: int) -> bool:
    """Is no image under x -> ax + b earlier in dictionary order? Then nor is one of a prefix."""
    block = images[0]
    for image in images:
        tied, position = image, 1
        while tied and block >> position:
            present = tied & _shifted(image, position, n)
            if block >> position & 1:
                tied = present
            elif present:
                return False
            position += 1
    return True


@step
def _has_index(first: int, second: int, third: int, n: int) -> bool:
    for d in range(1, n // 2 + 1):
        pairs = ones(first & _shifted(first, d, n)) + ones(second & _shifted(second, d, n))
        if pairs + ones(third & _shifted(third, d, n)) > n // 3:
            return False
    return True


@step
def _large_block(small: int, n: int, basis: Ints) -> int:
    """One that completes the design, or 0. At each difference, an even count of pairs straddle."""
    rest = ((1 << n) - 1) ^ small
    dimension = 0
    spare = rest & (rest - 1)  # the first point is left to the other large block
    while spare:
        basis[dimension] = spare & -spare
        spare &= spare - 1
        dimension += 1
    for d in range(1, n // 2 + 1):
        equation = _shifted(rest, d, n) ^ _shifted(rest, n - d, n)
        dimension = keep_solutions(basis, dimension, equation)
    large = 0
    for turn in range(1, 1 << dimension):  # the solutions, in the order of a Gray code
        large ^= int(basis[lowest_bit(turn)])
        if ones(large) == n // 3 + 1 and _has_index(small, large, rest ^ large, n):
            return large
    return 0


@kernel
def try_small_blocks(search: Search, size: int, steps: int) -> tuple[int, int, int]:
    """Go on from a block of this size. Returns the size reached, or -1 when all are tried.

    With it come the small block and a large one, if they make a design.
    """
    n, k, chosen = len(search.roots), len(search.chosen) - 1, search.chosen
    while steps > 0 and size >= 0:
        steps -= 1
        chosen[size] += 1
        if chosen[size] > n - k + size:
            size -= 1
        elif _add_point(search, size, chosen[size]):
            images = search.images[size + 1]
            if size + 1 < k:
                if k - size - 1 <= _UNTESTED_LEVELS or _comes_first(images, n):
                    size += 1
                    chosen[size] = chosen[size - 1]
            elif _comes_first(images, n):
                large = _large_block(images[0], n, search.basis)
                if large:
                    return size, images[0], large
    return size, int64(0), int64(0)
