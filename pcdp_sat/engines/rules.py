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
    too_close: Ints  # [symbol, symbol], in place of `first_far` under a symmetry. Otherwise empty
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
        too_close=np.zeros((0, 0), np.int8),
        round_length=min(m, n) if request.rounds else n,
        end_of_rounds=n - n % m if request.rounds else 0,
    )


@step
def is_narrow(rules: Rules, symbol: int, other: int) -> int:
    """1 if a hop between the two is below the minimum gap."""
    low, high = (symbol, other) if symbol < other else (other, symbol)
    if low == UNASSIGNED:
        return 0
    if len(rules.too_close):
        return int(rules.too_close[low, high])
    return 1 if high < rules.first_far[low] else 0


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


@step
def may_reverse(sequence: Ints, rules: Rules, x: int, y: int) -> bool:
    """The slots from x up to y. Only the two hops at the ends change."""
    n = len(sequence)
    if x < 0 or y >= n or x // rules.round_length != y // rules.round_length:
        return False
    before, after = sequence[x - 1], sequence[y + 1 - n]
    if is_narrow(rules, before, sequence[y]) or is_narrow(rules, sequence[x], after):
        return False
    for slot in range(x, y + 1):  # noqa: SIM110, since numba has no generator expressions
        if rules.is_pinned[slot]:
            return False
    return True
