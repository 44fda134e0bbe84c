"""One block, single points, and pairs."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact
from pcdp_sat.designs.design import Design


def one_block(n: int) -> Design:
    return Design(np.zeros(n, np.int64))


def single_points(n: int) -> Design:
    return Design(np.arange(n))


def nested_pairs(n: int, join: bool = False) -> Design:
    """Split Z_n into pairs that share no difference.

    For odd n the pairs are {x, -x}, and 0 is left over. For even n, the pairs {x, -x} near 0 take
    even differences, the pairs {x, 1 - x} near n/2 take odd ones, and two points are left over.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        n: The length, at least 3.
        join: Whether the two points left over form one more pair. It needs an even n. Otherwise
            each point left over is a block by itself.

    Returns:
        An (n, floor(n/2) + 1, 1)-PCDP, or with `join` an (n, n/2, 2)-PCDP. Both are optimal.

    Raises:
        InputError: If n is below 3, or `join` is asked for an odd n.

    Examples:
        >>> from pcdp_sat.constructions import nested_pairs
        >>> nested_pairs(7).blocks
        ((0,), (1, 6), (2, 5), (3, 4))
        >>> nested_pairs(8, join=True)
        <(8, [2^4], 2)-PCDP>
    """
    require(n >= 3 and not (join and n % 2), "n >= 3, and even n to join the last two points")
    sequence = np.arange(n)
    half = n // 2
    around_zero = np.arange(1, half + 1 if n % 2 else (half + 1) // 2)
    sequence[-around_zero] = around_zero
    if n % 2 == 0:
        around_half = np.arange(1, half // 2 + 1)
        sequence[half + around_half] = half + 1 - around_half
    if join:
        sequence[np.bincount(sequence)[sequence] == 1] = 0
    return Design(compact(sequence))


def plans(n: int) -> Iterator[Plan]:
    yield Plan.of((n, n, 0), 1, "every point alone", single_points, n)
    if n > 1:
        yield Plan.of((n, 1, n), n, "one block", one_block, n)
    if n > 2:
        yield Plan.of((n, n // 2 + 1, 1), 2, "nested pairs", nested_pairs, n, sizes=[1])
    if n > 2 and n % 2 == 0:
        yield Plan.of((n, n // 2, 2), 2, "nested pairs", nested_pairs, n, True)
