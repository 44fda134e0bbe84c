"""The constraints, in the form that kernels take."""

from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import int64, step

UNASSIGNED = -1
"""The symbol of a slot while it is taken out."""
_LONGEST_REVERSAL = 32


class Rules(NamedTuple):
    least: Ints  # uses of each symbol
    most: Ints
    is_pinned: Ints
    first_far: Ints  # the lowest symbol that lies at least the minimum gap above each
    too_close: Ints  # [symbol, symbol], in place of `first_far` under a symmetry. Otherwise empty
    round_length: int  # a swap stays inside a round. Without rounds, this is the period
    end_of_swaps: int  # the slots before this can only swap, as those in full rounds do


def rules_of(request: Request) -> Rules:
    n, m = request.n, request.m
    least, most = request.size_limits()
    is_pinned = np.zeros(n, np.int8)
    is_pinned[[slot for slot, _ in request.pins]] = 1
    end_of_rounds = n - n % m if request.rounds else 0
    return Rules(
        least=least,
        most=most,
        is_pinned=is_pinned,
        first_far=request.first_far_symbols(),
        too_close=np.zeros((0, 0), np.int8),
        round_length=min(m, n) if request.rounds else n,
        end_of_swaps=n if request.only_reorders else end_of_rounds,
    )


def has_wide_gap(request: Request) -> bool:
    """Then nearly every hop goes from low to high or back, and swaps keep which."""
    wide_hops = int(np.sum(request.m - request.first_far_symbols()))
    return 5 * wide_hops < request.m**2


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
def is_wide_after(sequence: Ints, rules: Rules, t: int, y: int, new: int) -> bool:
    """Would the hops keep the gap with a new symbol at t, and the old one at y unless y is t?"""
    old, displaced = sequence[t], sequence[y]
    sequence[y] = old
    sequence[t] = new
    narrow = narrow_hops(sequence, rules, t, new) + narrow_hops(
        sequence, rules, y, int64(sequence[y])
    )
    sequence[t], sequence[y] = old, displaced
    return narrow == 0


@step
def may_recolour(rules: Rules, sizes: Ints, x: int, old: int, new: int) -> bool:
    return bool(
        x >= rules.end_of_swaps and sizes[old] > rules.least[old] and sizes[new] < rules.most[new]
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


@step
def reversible_end(sequence: Ints, rules: Rules, is_frozen: Ints, t: int, rng: Ints) -> int:
    """The other end of a random run from t that may be reversed, or else t."""
    direction = 1 - 2 * below(rng, 2)
    for length in range(1 + below(rng, _LONGEST_REVERSAL), _LONGEST_REVERSAL + 1):
        end = t + direction * length
        if may_reverse(sequence, rules, min(t, end), max(t, end)):
            for x in range(min(t, end), max(t, end) + 1):
                if is_frozen[x]:
                    return t
            return end
    return t
