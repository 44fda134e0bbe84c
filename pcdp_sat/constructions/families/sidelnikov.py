"""Sidelnikov sequences."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime_power


def sidelnikov(q: int, e: int, pole_alone: bool = False) -> Design:
    """Build the Sidelnikov sequence of length q - 1 on e symbols.

    Let a be a primitive element of GF(q), and q = ef + 1. Point t goes in block log(a^t + 1) mod e,
    with logarithms to the base a. That leaves one point, the pole, at which a^t = -1.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        q: A prime power.
        e: A positive divisor of q - 1.
        pole_alone: Whether the pole is a block by itself. Otherwise it joins block 0.

    Returns:
        A design whose e blocks all have f points. It is a (q - 1, e, f)-PCDP if f or q is even, and
        otherwise a (q - 1, e, f + 1)-PCDP. With `pole_alone` and f > 1, a
        (q - 1, e + 1, f - 1)-PCDP.

    Raises:
        InputError: If q is not a prime power, or e is not a positive divisor of q - 1.

    Examples:
        >>> from pcdp_sat.constructions import sidelnikov
        >>> sidelnikov(16, 5)
        <(15, [3^5], 3)-PCDP>
        >>> sidelnikov(13, 4, pole_alone=True)
        <(12, [1^1 2^1 3^3], 2)-PCDP>
    """
    require(is_prime_power(q) and e >= 1 and (q - 1) % e == 0, "a prime power q = 1 mod e")
    logarithms = Field(q).zech_logarithms()
    pole_symbol = e if pole_alone else 0
    return Design(compact(np.where(logarithms < 0, pole_symbol, logarithms % e)))


def plans(n: int) -> Iterator[Plan]:
    q = n + 1
    if not is_prime_power(q):
        return
    rule = f"Sidelnikov sequence over GF({q})"
    for e in divisors(n)[1:-1]:
        f = n // e
        yield Plan.of((n, e + 1, f - 1), f, rule, sidelnikov, q, e, True, sizes=[1])
        if f % 2 == 0 or q % 2 == 0:
            yield Plan.of((n, e, f), f, rule, sidelnikov, q, e)
