"""One walker of the local search.

It starts from a table that meets the constraints. No move breaks a pin, a size or a round, and a
hop below the minimum gap costs more than any number of differences.
"""

from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.engines.rules import UNASSIGNED, Rules, may_recolour, narrow_hops
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import int64, kernel, step

PROGRESS = np.dtype([("placed", np.int64), ("best_index", np.int64)])
_NO_MOVE = 1 << 60
_GAP_PRICE = 1 << 36
_SYMBOLS_TRIED = 3
_PARTNERS_TRIED = 6
_LARGE_BLOCK = 48


class Walker(NamedTuple):
    sequence: Ints
    phi: Ints  # for the differences 0..n/2
    members: Ints  # block b is members[first[b] : first[b] + sizes[b]]
    first: Ints
    sizes: Ints
    place: Ints  # of each point in members
    prices: Ints  # by symbol
    best: Ints  # the sequence with the least index so far, and at first the one to begin from
    progress: Any  # a record of type PROGRESS
    rng: Ints
    inverse_temperature: int  # b: a move that costs c is taken with probability 2^(-bc/4)
    level: int  # the frequency above which a difference costs


@step
def _tally(walker: Walker, rules: Rules, x: int, symbol: int, sign: int) -> int:
    """Count the pairs of x with a block, or take them back. Returns the change in cost.

    The k-th occurrence of a difference above the level costs k.
    """
    n, phi, level = len(walker.sequence), walker.phi, walker.level
    cost = _GAP_PRICE * narrow_hops(walker.sequence, rules, x, symbol)
    for i in range(walker.first[symbol], walker.first[symbol] + walker.sizes[symbol]):
        d = abs(x - walker.members[i])
        d = min(d, n - d)
        for _ in range(1 + (2 * d == n)):
            cost += max(phi[d] + (sign > 0) - level, 0)
            phi[d] += sign
    return int(sign * cost)


@step
def _recolour(walker: Walker, rules: Rules, x: int, new: int) -> int:
    """Give x a new symbol, whether or not it has one. Returns the change in cost."""
    old, cost = int64(walker.sequence[x]), 0
    if old != UNASSIGNED:
        walker.sequence[x] = UNASSIGNED
        walker.sizes[old] -= 1
        last = walker.members[walker.first[old] + walker.sizes[old]]
        walker.members[walker.place[x]], walker.place[last] = last, walker.place[x]
        cost = _tally(walker, rules, x, old, int64(-1))
    cost += _tally(walker, rules, x, new, int64(1))
    walker.sequence[x], walker.place[x] = new, walker.first[new] + walker.sizes[new]
    walker.members[walker.place[x]] = x
    walker.sizes[new] += 1
    return cost


@step
def _worst_difference(walker: Walker) -> int:
    """A random difference that is as frequent as in the best design, or 0 if there is none."""
    half = len(walker.phi) - 1
    d = below(walker.rng, half)
    for _ in range(half):
        d = d + 1 if d < half else 1
        if walker.phi[d] >= walker.progress.best_index:
            return d
    return 0


@step
def _colliding_point(walker: Walker, rules: Rules, d: int) -> int:
    """A random free point in a pair at difference d."""
    sequence, n = walker.sequence, len(walker.sequence)
    x = below(walker.rng, n)
    for _ in range(n):
        x = x + 1 if x + 1 < n else 0
        is_paired = sequence[x] == sequence[x - d] or sequence[x] == sequence[x + d - n]
        if is_paired and not rules.is_pinned[x]:
            break
    return x


@step
def _estimate_prices(walker: Walker, rules: Rules, x: int) -> None:
    """Price every symbol for x in one pass, as if no two of its new pairs met in a difference."""
    n, prices, level = len(walker.sequence), walker.prices, walker.level
    for symbol in range(len(prices)):
        prices[symbol] = _GAP_PRICE * narrow_hops(walker.sequence, rules, x, symbol)
    for d in range(1, len(walker.phi)):
        price = max(walker.phi[d] + 1 - level, 0)
        prices[walker.sequence[x - d]] += price
        prices[walker.sequence[x + d - n]] += price
    prices[walker.sequence[x]] = _NO_MOVE


@step
def _take_cheapest(prices: Ints, rng: Ints) -> int:
    cheapest = symbol = below(rng, len(prices))
    for _ in range(len(prices)):
        symbol = symbol + 1 if symbol + 1 < len(prices) else 0
        if prices[symbol] < prices[cheapest]:
            cheapest = symbol
    prices[cheapest] = _NO_MOVE
    return cheapest


@step
def _partner(walker: Walker, rules: Rules, x: int, symbol: int) -> int:
    """Another point with the symbol that x has just got, which may swap with x. Else x."""
    first, others = walker.first[symbol], walker.sizes[symbol] - 1
    y = int64(walker.members[first + below(walker.rng, others)])
    if rules.end_of_swaps:
        y = x
        for i in range(first, first + others):
            if walker.members[i] // rules.round_length == x // rules.round_length:
                y = int64(walker.members[i])
    return x if rules.is_pinned[y] else y


@step
def _move(walker: Walker, rules: Rules, x: int) -> int:
    """Try the best of a few recolourings of x and swaps with x. Returns the moves priced."""
    old, sizes = int64(walker.sequence[x]), walker.sizes
    _estimate_prices(walker, rules, x)
    best_cost, best_symbol, best_partner, priced = _NO_MOVE, old, x, 0
    tries = _SYMBOLS_TRIED * (_PARTNERS_TRIED if rules.end_of_swaps else 1)
    for _ in range(min(tries, len(sizes) - 1)):
        new = _take_cheapest(walker.prices, walker.rng)
        needs_no_partner = may_recolour(rules, sizes, x, old, new)
        cost = _recolour(walker, rules, x, new)
        if needs_no_partner and cost < best_cost:
            best_cost, best_symbol, best_partner = cost, new, x
        partners = 0 if needs_no_partner and sizes[new] > _LARGE_BLOCK else _PARTNERS_TRIED
        for _ in range(1 if rules.end_of_swaps else partners):
            y = _partner(walker, rules, x, new)
            if y != x:
                swap_cost = cost + _recolour(walker, rules, y, old)
                _recolour(walker, rules, y, new)
                if swap_cost < best_cost:
                    best_cost, best_symbol, best_partner = swap_cost, new, y
            priced += 1
        _recolour(walker, rules, x, old)
        priced += 1
    odds = min(best_cost, 120) * walker.inverse_temperature // 4
    if best_cost <= 0 or (odds < 30 and below(walker.rng, 1 << odds) == 0):
        _recolour(walker, rules, x, best_symbol)
        if best_partner != x:
            _recolour(walker, rules, best_partner, old)
    return priced


@kernel
def descend(walker: Walker, rules: Rules, size: int, goal: int, work: int) -> None:
    """Go on lowering the index, until it reaches the goal or the work is spent.

    `size` is that of a typical block, by which the work is counted.
    """
    n, progress = len(walker.sequence), walker.progress
    while progress.placed < n and work > 0:
        _recolour(walker, rules, progress.placed, int64(walker.best[progress.placed]))
        progress.placed += 1
        work -= 1 + size // 16
    while work > 0 and progress.best_index > goal:
        d = _worst_difference(walker)
        if d == 0:
            progress.best_index = 0
            for x in range(n):
                walker.best[x] = walker.sequence[x]
                progress.best_index = max(progress.best_index, walker.phi[(x + 1) // 2])
            continue
        x = _colliding_point(walker, rules, d)
        priced = 0 if rules.is_pinned[x] else _move(walker, rules, x)
        work -= 8 + n // 12 + priced * (4 + size // 3)
