"""Windows of m-sequences: whole, decimated, and interleaved."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime_power


def m_sequence(q: int, r: int, k: int, decimation: int = 1, strands: int = 1) -> Design:
    """Build a design with q^k blocks from the windows of an m-sequence.

    An m-sequence of degree r over GF(q) is a linear recurring sequence of the greatest period,
    q^r - 1. Two positions share a block if the same k terms start at both. A decimation d shortens
    the design: of every d positions, only the first s are kept. If some window then never occurs,
    the largest blocks are split until there are q^k.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        q: A prime power.
        r: The degree of the recurrence.
        k: The number of terms in a window, with 1 <= k < r.
        decimation: The number d. It must divide q - 1 and be coprime to r.
        strands: The number s, from 1 to d.

    Returns:
        An (s(q^r - 1)/d, q^k, s(q^(r-k) - 1)/d)-PCDP. For d = 1, one block has q^(r-k) - 1 points,
        and the others have q^(r-k).

    Raises:
        InputError: If an argument does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import m_sequence
        >>> m_sequence(3, 3, 1)
        <(26, [8^1 9^2], 8)-PCDP>
        >>> m_sequence(3, 3, 1, decimation=2)
        <(13, [3^1 4^1 6^1], 4)-PCDP>
    """
    require(is_prime_power(q) and 1 <= k < r, "a prime power q, and 1 <= k < r")
    require(
        1 <= strands <= decimation and (q - 1) % decimation == 0 and math.gcd(decimation, r) == 1,
        "a decimation that divides q - 1, is coprime to r, and is at least the number of strands",
    )
    field, period = Field(q**r), q**r - 1
    symbols = np.column_stack(
        [field.windows_at(q, k, range(s, s + period, decimation)) for s in range(strands)]
    )
    return Design(split_blocks(symbols.ravel(), q**k))


@lru_cache(maxsize=1 << 12)
def projective_spaces(points: int) -> list[tuple[int, int]]:
    """The (q, r) with (q^r - 1) / (q - 1) = points."""
    spaces = []
    for r in range(2, points.bit_length() + 1):
        q = points - 1 if r == 2 else int(points ** (1 / (r - 1)))
        if q**r - 1 == points * (q - 1) and is_prime_power(q):
            spaces.append((q, r))
    return spaces


def plans(n: int) -> Iterator[Plan]:
    for points in divisors(n):
        multiple = n // points
        for q, r in projective_spaces(points):
            decimation = (q - 1) // math.gcd(multiple, q - 1)
            if multiple >= q or math.gcd(decimation, r) != 1:
                continue
            strands = multiple * decimation // (q - 1)
            rule = f"m-sequence of degree {r} over GF({q})"
            if decimation > 1:
                rule = f"decimated {rule}"
            for k in range(1, r):
                index = multiple * (q ** (r - k) - 1) // (q - 1)
                arguments = q, r, k, decimation, strands
                yield Plan.of((n, q**k, index), q ** (r - k), rule, m_sequence, *arguments)
