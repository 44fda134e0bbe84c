"""Kumar's sequences of length p^2."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import is_prime


def kumar(p: int) -> Design:
    """Build Kumar's sequence: the multiplication table of Z_p, row after row.

    For 0 <= i, j < p, the point pi + j goes in block ij mod p.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        p: A prime.

    Returns:
        A (p^2, p, p)-PCDP, which is optimal. Block 0 has 2p - 1 points, and the others have p - 1.

    Raises:
        InputError: If p is not a prime.

    Examples:
        >>> from pcdp_sat.constructions import kumar
        >>> kumar(5)
        <(25, [4^4 9^1], 5)-PCDP>
    """
    require(is_prime(p), "a prime p")
    return Design(np.outer(np.arange(p), np.arange(p)).ravel() % p)


def plans(n: int) -> Iterator[Plan]:
    p = math.isqrt(n)
    if p * p == n and is_prime(p):
        yield Plan.of((n, p, p), 2 * p - 1, "Kumar's multiplication table", kumar, p)
