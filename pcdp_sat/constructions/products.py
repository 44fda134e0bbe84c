"""Longer sequences, or sets, of the same index. Each works on the rows of an array."""

import numpy as np

from pcdp_sat.constructions.fields import Field
from pcdp_sat.constructions.recipe import require
from pcdp_sat.designs.blocks import ranks
from pcdp_sat.support.arithmetic import is_prime_power, prime_factors
from pcdp_sat.support.arrays import Ints


def _ranks(rows: Ints) -> Ints:
    return ranks(rows.ravel()).reshape(len(rows), 1, -1)


def times_ring(rows: Ints, w: int) -> Ints:
    """(nw, mw): the i-th use of a symbol, in period u, also carries iu modulo w."""
    uses = _ranks(rows) + 1
    require(all(p > uses.max() for p in prime_factors(w)), f"every prime of w above {uses.max()}")
    return (rows[:, None] * w + uses * np.arange(w)[:, None] % w).reshape(len(rows), -1)


def times_field(rows: Ints, q: int) -> Ints:
    """(n(q - 1), mq): the i-th use of a symbol, in period u, also carries a^u + i in GF(q)."""
    uses = _ranks(rows)
    require(is_prime_power(q) and q > uses.max(), f"a prime power q above {uses.max()}")
    field = Field(q)
    return (rows[:, None] * q + field.add(uses, field.powers[:, None])).reshape(len(rows), -1)
