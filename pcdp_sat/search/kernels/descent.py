"""A local search in linear memory, for long sequences and for radio constraints.

Pins, block sizes and rounds hold throughout, because no move breaks them. A hop below the
minimum gap costs more than any number of differences, so once the gap holds, it stays.
"""

from typing import NamedTuple

from pcdp_sat.arrays import Ints
from pcdp_sat.jit import kernel, step
from pcdp_sat.search.kernels.chance import below

_LIFTED = -1
_NO_MOVE = 1 << 60
_GAP_PRICE = 1 << 36
_PLACED, BEST_INDEX, _NARROW_HOPS = range(3)
_SYMBOLS_TRIED = 3
_PARTNERS_TRIED = 6
_LARGE_BLOCK = 48
_KICKS = 32
_SWAPS_PER_POINT = 100


class Rules(NamedTuple):
    least: Ints  # size of each block
    most: Ints
    is_pinned: Ints
    first_far: Ints  # the lowest symbol that lies at least the minimum gap above each
    round_length: int  # 0 without rounds


class Walker(NamedTuple):
    start: Ints  # the sequence to begin from
    sequence: Ints
    phi: Ints  # for the differences 0..n/2
    members: Ints  # block b is members[b, :sizes[b]]
    sizes: Ints
    place: Ints  # of each point in its row of members
    prices: Ints  # by symbol
    best: Ints  # the sequence with the least index so far
    progress: Ints  # three counters, named above
    rng: Ints
    chill: int  # a move that costs c is taken with probability 2^(-chill * c / 4)
    level: int  # the frequency above which a difference costs


@step
def _is_narrow(rules: Rules, symbol: int, other: int) -> bool:
    low, high = min(symbol, other), max(symbol, other)
    return bool(low != _LIFTED and high < rules.first_far[low])


@step
def _narrow_hops(sequence: Ints, rules: Rules, x: int, symbol: int) -> int:
    before, after = sequence[x - 1], sequence[x + 1 - len(sequence)]
    return int(_is_narrow(rules, symbol, before)) + int(_is_narrow(rules, symbol, after))


@kernel
def shuffle_within_gap(sequence: Ints, rules: Rules, rng: Ints) -> None:
    """Swap points at random, but never so that more hops are narrow."""
    n = len(sequence)
    lap = rules.round_length or n
    for _ in range(_SWAPS_PER_POINT * n):
        x = below(rng, n)
        y = x - x % lap + below(rng, lap)
        if y >= n or rules.is_pinned[x] or rules.is_pinned[y]:
            continue
        a, b = sequence[x], sequence[y]
        before = _narrow_hops(sequence, rules, x, a) + _narrow_hops(sequence, rules, y, b)
        sequence[x], sequence[y] = b, a
        if _narrow_hops(sequence, rules, x, b) + _narrow_hops(sequence, rules, y, a) > before:
            sequence[x], sequence[y] = a, b


@step
def _tally(walker: Walker, rules: Rules, x: int, symbol: int, sign: int) -> int:
    """Count the pairs of x with a block, or take them back. Returns the change in cost.

    The k-th occurrence of a difference above the level costs k.
    """
    n, phi, level = len(walker.sequence), walker.phi, walker.level
    narrow = _narrow_hops(walker.sequence, rules, x, symbol)
    walker.progress[_NARROW_HOPS] += sign * narrow
    cost = _GAP_PRICE * narrow
    for y in walker.members[symbol, : walker.sizes[symbol]]:
        d = min(abs(x - y), n - abs(x - y))
        for _ in range(1 + (2 * d == n)):
            cost += max(phi[d] + (sign > 0) - level, 0)
            phi[d] += sign
    return int(sign * cost)


@step
def _put(walker: Walker, rules: Rules, x: int, symbol: int) -> int:
    cost = _tally(walker, rules, x, symbol, 1)
    walker.sequence[x], walker.place[x] = symbol, walker.sizes[symbol]
    walker.members[symbol, walker.sizes[symbol]] = x
    walker.sizes[symbol] += 1
    return cost


@step
def _lift(walker: Walker, rules: Rules, x: int) -> int:
    symbol = walker.sequence[x]
    walker.sequence[x] = _LIFTED
    walker.sizes[symbol] -= 1
    last = walker.members[symbol, walker.sizes[symbol]]
    walker.members[symbol, walker.place[x]], walker.place[last] = last, walker.place[x]
    return _tally(walker, rules, x, symbol, -1)


@kernel
def _recolour(walker: Walker, rules: Rules, x: int, symbol: int) -> int:
    return _lift(walker, rules, x) + _put(walker, rules, x, symbol)


@step
def _worst_difference(walker: Walker) -> int:
    """A random difference that is as frequent as in the best design, or 0 if there is none."""
    half = len(walker.phi) - 1
    d = below(walker.rng, half)
    for _ in range(half):
        d = d + 1 if d < half else 1
        if walker.phi[d] >= walker.progress[BEST_INDEX]:
            return d
    return 0


@step
def _culprit(walker: Walker, rules: Rules, d: int) -> int:
    """A random free point in a pair at difference d; for d = 0, in a narrow hop."""
    sequence, n = walker.sequence, len(walker.sequence)
    x = below(walker.rng, n)
    for _ in range(n):
        x = x + 1 if x + 1 < n else 0
        if rules.is_pinned[x]:
            continue
        if d == 0:
            if _narrow_hops(walker.sequence, rules, x, sequence[x]):
                break
        elif sequence[x] == sequence[x - d] or sequence[x] == sequence[x + d - n]:
            break
    return x


@step
def _estimate_prices(walker: Walker, rules: Rules, x: int) -> None:
    """Price every symbol for x in one pass, as if no two of its new pairs met in a difference."""
    n, prices, level = len(walker.sequence), walker.prices, walker.level
    for symbol in range(len(prices)):
        prices[symbol] = _GAP_PRICE * _narrow_hops(walker.sequence, rules, x, symbol)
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
    """A point with this symbol that may swap with x, or x if the draw finds none."""
    members = walker.members[symbol]
    y = members[below(walker.rng, walker.sizes[symbol])]
    if rules.round_length:
        for y in members[: walker.sizes[symbol]]:
            if y // rules.round_length == x // rules.round_length:
                break
        else:
            return x
    return x if rules.is_pinned[y] else y


@step
def _move(walker: Walker, rules: Rules, x: int, allowance: int) -> int:
    """Try the best of a few recolourings of x and swaps with x. Returns the moves priced.

    A move that costs no more than the allowance is always taken.
    """
    old, sizes = walker.sequence[x], walker.sizes
    _estimate_prices(walker, rules, x)
    best_cost, best_symbol, best_partner, priced = _NO_MOVE, old, x, 0
    tries = _SYMBOLS_TRIED * (_PARTNERS_TRIED if rules.round_length else 1)
    for _ in range(min(tries, len(sizes) - 1)):
        new = _take_cheapest(walker.prices, walker.rng)
        may_recolour = sizes[old] > rules.least[old] and sizes[new] < rules.most[new]
        may_recolour &= not rules.round_length
        cost = _recolour(walker, rules, x, new)
        if may_recolour and cost < best_cost:
            best_cost, best_symbol, best_partner = cost, new, x
        partners = 0 if may_recolour and sizes[new] > _LARGE_BLOCK else _PARTNERS_TRIED
        for _ in range(1 if rules.round_length else partners):
            walker.sizes[new] -= 1  # hides x, which came last
            y = _partner(walker, rules, x, new)
            walker.sizes[new] += 1
            if y != x:
                swap_cost = cost + _recolour(walker, rules, y, old)
                _recolour(walker, rules, y, new)
                if swap_cost < best_cost:
                    best_cost, best_symbol, best_partner = swap_cost, new, y
            priced += 1
        _recolour(walker, rules, x, old)
        priced += 1
    odds = min(best_cost - allowance, 120) * walker.chill // 4
    if best_cost <= allowance or (odds < 30 and below(walker.rng, 1 << odds) == 0):
        _recolour(walker, rules, x, best_symbol)
        if best_partner != x:
            _recolour(walker, rules, best_partner, old)
    return priced


@kernel
def descend(walker: Walker, rules: Rules, goal: int, work: int) -> None:
    """Go on lowering the index, until it reaches the goal or the work is spent."""
    n, progress = len(walker.sequence), walker.progress
    size = max(n // len(walker.sizes), rules.least.max())
    while progress[_PLACED] < n and work > 0:
        _put(walker, rules, progress[_PLACED], walker.start[progress[_PLACED]])
        progress[_PLACED] += 1
        work -= 1 + size // 16
    while work > 0 and progress[BEST_INDEX] > goal:
        d = _worst_difference(walker)
        if progress[_NARROW_HOPS] and (d == 0 or below(walker.rng, 2)):
            d = 0
        elif d == 0:
            progress[BEST_INDEX] = walker.phi.max()
            for x in range(n):
                walker.best[x] = walker.sequence[x]
            continue
        x = _culprit(walker, rules, d)
        # A narrow hop may have to be passed along the sequence before it can be mended.
        allowance = 0 if d else _GAP_PRICE * (1 if below(walker.rng, _KICKS) else 3) // 2
        priced = 0 if rules.is_pinned[x] else _move(walker, rules, x, allowance)
        work -= 8 + n // 12 + priced * (4 + size // 3)
