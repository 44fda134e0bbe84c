"""Sidelnikov sequences."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime_power


def sidelnikov(q: int, e: int, pole_alone: bool = False) -> Design:
    """s(t) = log(a^t + 1) mod e in GF(q). The pole, where a^t = -1, joins block 0 or is alone.

    >>> sidelnikov(16, 5)
    <(15, [3^5], 3)-PCDP>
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
