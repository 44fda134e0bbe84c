"""The constraints, in the form that kernels take."""

from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import step

UNASSIGNED = -1
"""The symbol of a slot while it is taken out."""


class Rules(NamedTuple):
    least: Ints  # uses of each symbol
    most: Ints
    is_pinned: Ints
    first_far: Ints  # the lowest symbol that lies at least the minimum gap above each
    round_length: int  # a swap stays inside a round. Without rounds, this is the period
    end_of_rounds: int  # the slots before this lie in full rounds, so they can only swap


def rules_of(request: Request) -> Rules:
    n, m = request.n, request.m
    least, most = request.size_limits()
    is_pinned = np.zeros(n, np.int8)
    is_pinned[[slot for slot, _ in request.pins]] = 1
    return Rules(
        least=least,
        most=most,
        is_pinned=is_pinned,
        first_far=request.first_far_symbols(),
        round_length=min(m, n) if request.rounds else n,
        end_of_rounds=n - n % m if request.rounds else 0,
    )


@step
def is_narrow(rules: Rules, symbol: int, other: int) -> int:
    """1 if a hop between the two is below the minimum gap."""
    low, high = (symbol, other) if symbol < other else (other, symbol)
    return 1 if low != UNASSIGNED and high < rules.first_far[low] else 0


@step
def narrow_hops(sequence: Ints, rules: Rules, x: int, symbol: int) -> int:
    """How many of the two hops at slot x would be narrow with this symbol there."""
    before, after = sequence[x - 1], sequence[x + 1 - len(sequence)]
    return is_narrow(rules, symbol, before) + is_narrow(rules, symbol, after)


@step
def may_recolour(rules: Rules, sizes: Ints, x: int, old: int, new: int) -> bool:
    return bool(
        x >= rules.end_of_rounds and sizes[old] > rules.least[old] and sizes[new] < rules.most[new]
    )
