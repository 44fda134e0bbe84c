"""One searcher. It keeps two tallies of the same table: by the measure, and by the index.

Under a symmetry, the rows come in orbits. It moves only the first of each, its *base*.
"""

from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.engines.measure_search.tally import (
    Table,
    Tally,
    aim_at,
    colliding_hop,
    count_hop,
    hops_before,
    quote,
    worst,
)
from pcdp_sat.engines.rules import UNASSIGNED, Rules, is_wide_after, may_recolour, reversible_end
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, is_accepted
from pcdp_sat.support.jit import int64, kernel, step

PROGRESS = np.dtype([(name, np.int64) for name in ("entered", "collisions", "index", "left")])
"""`entered` is the number of hops that are tallied. `collisions` and `index` are those of the best
table. `left` is the excess that stands in the way of a better one."""

_NO_MOVE = 1 << 60
_FOCUS = 15
"""In 16 moves, those that start from a hit in excess."""


class Style(NamedTuple):
    temperature: int  # a move that costs c is taken with probability 2^(-c / temperature)
    tries: int  # the moves that are compared for one hop
    close: int  # in 16 swaps, those with a slot that is at most `reach` away
    reach: int
    reversals: int  # in 16 moves, those that reverse a run of hops
    is_greedy: bool  # does it choose each hop as it enters it?
    index_limit: int
    lowers_index: bool  # once it has a table with at most `enough` collisions
    enough: int
    hit_work: int  # in sixteenths, for pricing one hit by the measure


class Searcher(NamedTuple):
    table: Table
    measured: Tally
    equal: Tally  # for the index. It has no cells where that is not followed
    is_frozen: Ints  # [base, slot]
    sizes: Ints  # [base, symbol]
    images: Ints  # [element of the symmetry, symbol]
    orbits: Ints  # the lowest symbol in the orbit of each
    uses: Ints  # of each orbit, by all bases
    best: Ints
    progress: Any
    rng: Ints


@step
def _list_hop(table: Table, row: int, t: int) -> None:
    symbol = int64(table.rows[row, t])
    place = hops_before(table, symbol, t)
    for i in range(table.sizes[symbol], place, -1):
        table.owners[symbol, i] = table.owners[symbol, i - 1]
        table.slots[symbol, i] = table.slots[symbol, i - 1]
    table.owners[symbol, place], table.slots[symbol, place] = row, t
    table.sizes[symbol] += 1


@step
def _unlist_hop(table: Table, row: int, t: int) -> None:
    symbol = int64(table.rows[row, t])
    place = hops_before(table, symbol, t)
    while table.owners[symbol, place] != row:
        place += 1
    table.sizes[symbol] -= 1
    for i in range(place, table.sizes[symbol]):
        table.owners[symbol, i] = table.owners[symbol, i + 1]
        table.slots[symbol, i] = table.slots[symbol, i + 1]


@step
def _count(state: Searcher, base: int, t: int, sign: int) -> int:
    """Enter the hop at a slot, or with sign -1 strike it out. Returns twice the change in price."""
    table, own, price = state.table, base * state.table.order, 0
    symbol = int64(table.rows[own, t])
    for i in range(table.order if sign > 0 else 0):
        table.rows[own + i, t] = state.images[i, symbol]
        _list_hop(table, own + i, t)
    for tally in (state.measured, state.equal):
        price += count_hop(table, tally, base, t, sign)
    for i in range(table.order if sign < 0 else 0):
        _unlist_hop(table, own + i, t)
    state.sizes[base, symbol] += sign
    state.uses[state.orbits[symbol]] += sign
    return price


@step
def _exchange(state: Searcher, base: int, t: int, y: int, new: int) -> int:
    """Give slot t a new symbol, and slot y its old one unless y is t. Returns what that costs."""
    sequence, price = state.table.rows[base * state.table.order], 0
    for sign in (int64(-1), int64(1)):
        if sign > 0:
            sequence[y] = sequence[t]
            sequence[t] = new
        for i in range(1 if y == t else 2):
            price += _count(state, base, y if i else t, sign)
    return price // 2


@step
def _quote(state: Searcher, base: int, t: int, symbol: int, partner: int) -> int:
    price = 0
    for tally in (state.measured, state.equal):
        price += quote(state.table, tally, base, t, symbol, partner)
    return price


@step
def _may_recolour(state: Searcher, rules: Rules, base: int, t: int, new: int) -> bool:
    table, old = state.table, int64(state.table.rows[base * state.table.order, t])
    return bool(
        may_recolour(rules, state.sizes[base], t, old, new)
        and table.sizes[new] + table.order <= table.slots.shape[1]
        and (state.uses[state.orbits[old]] > 1 or state.orbits[old] == state.orbits[new])
    )


@step
def _partner(state: Searcher, rules: Rules, style: Style, t: int) -> int:
    """A slot of the same round, or else t."""
    n, length = state.table.rows.shape[1], rules.round_length
    if below(state.rng, 16) < style.close:
        y = (t + below(state.rng, 2 * style.reach + 1) - style.reach) % n
    else:
        y = t - t % length + below(state.rng, length)
    return y if y < n and y // length == t // length else t


@step
def _best_move(
    state: Searcher, rules: Rules, style: Style, base: int, t: int
) -> tuple[int, int, int]:
    """A new symbol for t, a slot to swap with or else t, and the quote for that."""
    sequence, m = state.table.rows[base * state.table.order], state.sizes.shape[1]
    old, symbol = int64(sequence[t]), below(state.rng, m)
    best_cost, best_symbol, best_partner = _NO_MOVE, old, t
    gain = _quote(state, base, t, old, t)
    for attempt in range(style.tries):
        symbol = symbol + 1 if symbol + 1 < m else 0
        new, y = symbol, t
        if attempt >= m or attempt % 4 == 3 or not _may_recolour(state, rules, base, t, new):
            y = _partner(state, rules, style, t)
            new = int64(sequence[y])
        if new == old or state.is_frozen[base, y] or not is_wide_after(sequence, rules, t, y, new):
            continue
        cost = _quote(state, base, t, new, y) - gain
        if y != t:
            cost -= _quote(state, base, y, new, t)
            cost += _quote(state, base, y, old, t) if cost < best_cost else 0
        if cost < best_cost:
            best_cost, best_symbol, best_partner = cost, new, y
    return best_symbol, best_partner, best_cost


@step
def _try_move(state: Searcher, rules: Rules, style: Style, base: int, t: int) -> None:
    old = int64(state.table.rows[base * state.table.order, t])
    new, y, quoted = _best_move(state, rules, style, base, t)
    if is_accepted(state.rng, quoted, style.temperature):
        # Hits that fall in the same cell make the quote too low.
        surprise = _exchange(state, base, t, y, new) - max(quoted, 0)
        if not is_accepted(state.rng, surprise, style.temperature):
            _exchange(state, base, t, y, old)


@step
def _reverse(state: Searcher, base: int, x: int, y: int) -> int:
    sequence, price = state.table.rows[base * state.table.order], 0
    for i in range((y - x + 1) // 2):
        price += _exchange(state, base, x + i, y - i, int64(sequence[y - i]))
    return price


@step
def _try_reversal(state: Searcher, rules: Rules, style: Style, base: int, t: int) -> None:
    sequence = state.table.rows[base * state.table.order]
    end = reversible_end(sequence, rules, state.is_frozen[base], t, state.rng)
    x, y = min(t, end), max(t, end)
    if not is_accepted(state.rng, _reverse(state, base, x, y), style.temperature):
        _reverse(state, base, x, y)


@step
def _choose_greedily(state: Searcher, rules: Rules, style: Style, base: int, t: int) -> None:
    """Of this hop and some that are still to be entered, bring the cheapest to this slot."""
    sequence = state.table.rows[base * state.table.order]
    end = min(t - t % rules.round_length + rules.round_length, len(sequence))
    old, best_cost, best_partner = int64(sequence[t]), _NO_MOVE, t
    aim_at(state.table, state.measured, int64(0))
    for attempt in range(0 if state.is_frozen[base, t] else style.tries):
        y = t + below(state.rng, end - t) if attempt else t
        new = int64(sequence[y])
        if state.is_frozen[base, y] or not is_wide_after(sequence, rules, t, y, new):
            continue
        sequence[t] = UNASSIGNED
        cost = quote(state.table, state.measured, base, t, new, t)
        sequence[t] = old
        if cost < best_cost:
            best_cost, best_partner = cost, y
        if cost == 0:
            break
    sequence[t] = sequence[best_partner]
    sequence[best_partner] = old


@step
def _keep_record(state: Searcher, style: Style) -> None:
    """Keep the table if it is the best so far, and aim at the next."""
    progress, rows = state.progress, state.table.rows
    collisions, index = worst(state.measured), worst(state.equal)
    is_better = (collisions, index) < (progress.collisions, progress.index)
    if is_better and index <= style.index_limit:
        progress.collisions, progress.index = collisions, index
        state.equal.aim.hits_priced += state.best.size // 4
        for base in range(len(state.best)):
            for t in range(rows.shape[1]):
                state.best[base, t] = rows[base * state.table.order, t]
    if style.lowers_index and progress.collisions <= style.enough:
        targets = progress.collisions, progress.index - 1
    else:
        targets = progress.collisions - 1, style.index_limit
    aim_at(state.table, state.measured, max(targets[0], 0))
    aim_at(state.table, state.equal, max(targets[1], 0))


@step
def _hop_to_move(state: Searcher) -> tuple[int, int]:
    is_measured = worst(state.measured) > state.measured.aim.target
    is_equal = worst(state.equal) > state.equal.aim.target
    if (is_measured or is_equal) and below(state.rng, 16) < _FOCUS:
        is_measured = is_measured and not (is_equal and below(state.rng, 4) == 0)
        return colliding_hop(state.table, state.measured if is_measured else state.equal, state.rng)
    return below(state.rng, len(state.best)), below(state.rng, state.best.shape[1])


@step
def _excess(tally: Tally) -> int:
    total = 0
    for hits in range(tally.aim.target + 1, worst(tally) + 1):
        total += (hits - tally.aim.target) * tally.levels[hits]
    return total


@kernel
def search_measure(
    state: Searcher, rules: Rules, style: Style, goals: tuple[int, int], work: int
) -> None:
    """Go on until the collisions and the index both reach their goals, or the work is spent."""
    progress, (bases, n) = state.progress, state.best.shape
    while work > 0 and (progress.collisions > goals[0] or progress.index > goals[1]):
        state.measured.aim.hits_priced = state.equal.aim.hits_priced = 0
        if progress.entered < bases * n:
            t, base = divmod(progress.entered, bases)
            if style.is_greedy:
                _choose_greedily(state, rules, style, base, t)
            _count(state, base, t, int64(1))
            progress.entered += 1
        else:
            base, t = _hop_to_move(state)
            if style.reversals and below(state.rng, 16) < style.reversals:
                _try_reversal(state, rules, style, base, t)
            elif not state.is_frozen[base, t]:
                _try_move(state, rules, style, base, t)
        if progress.entered == bases * n:
            _keep_record(state, style)
        priced = style.hit_work * state.measured.aim.hits_priced + 4 * state.equal.aim.hits_priced
        work -= 10 + (2 * style.tries if progress.entered == bases * n else 0) + priced // 16
    progress.left = (_excess(state.measured) + _excess(state.equal)) * state.table.order
