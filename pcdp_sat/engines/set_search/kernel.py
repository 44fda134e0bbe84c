"""One searcher for a set. It *visits* one sequence at a time, while the others stand still.

So it holds the hits of only that sequence, with each other one at each shift, and its memory is
linear. Each such pair and shift is a *cell*, whose price grows exponentially with its hits.

Under a symmetry of order r, the rows come in orbits of r. Only the first row of an orbit, its
*base*, is visited, and the others follow it.
"""

from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.engines.rules import (
    Rules,
    is_wide_after,
    may_recolour,
    narrow_hops,
    reversible_end,
)
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, is_accepted
from pcdp_sat.support.jit import int64, kernel, step, unsigned

_COUNTERS = (
    "base entered moves_left target excess price suspects best_index sweeps left_so_far left"
)
PROGRESS = np.dtype([(name, np.int64) for name in _COUNTERS.split()])
"""`entered` is the number of the base's slots that are tallied, or -1 between visits. `excess` is
that of its cells over the `target`. `price` adds up what their hits have cost. `left` is the excess
that all the visits of the last sweep left behind, and `left_so_far` the same so far in this one."""

_NO_MOVE = 1 << 60
_QUOTES_PER_CHANGE = 16


class Group(NamedTuple):
    """Element i takes symbol c at slot t to symbols[i, c] at slots[i, t]."""

    slots: Ints
    symbols: Ints
    twin: Ints  # [i * n + shift]: the cell of the base and its own image that has the same hits


class Style(NamedTuple):
    prices: Ints  # of one more hit, by the hits above the target; `zero` is where that is 0
    zero: int
    temperature: int  # a move that costs c is taken with probability 2^(-c / temperature)
    focus: int  # in 16 moves, those that start from a cell above the target
    symbols_tried: int
    partners_tried: int
    moves_per_visit: int
    reversals: int  # in 16 moves, those that reverse a run of hops
    stride: int  # by which the target falls


class Searcher(NamedTuple):
    table: Ints  # the orbits, and then the fixed sequences
    is_frozen: Ints  # [base, slot]
    best: Ints
    worst: Ints  # [base, other base]: their most hits. The last column is for the fixed rows
    uses: Ints  # of each symbol, by all bases
    others: Ints  # the slots of the other rows with symbol c are others[first[c] : first[c + 1]]
    first: Ints
    own: Ints  # the slots of this base with symbol c are own[c, :sizes[c]]
    sizes: Ints
    hits: Ints  # by cell, which is row * 2n + shift. These three also hold it at shift + n
    rise: Ints  # the cost of one hit more
    fall: Ints  # the gain from one hit less
    suspects: Ints  # the cells that may be above the target
    is_suspect: Ints
    progress: Any
    rng: Ints


@step
def _set_hits(state: Searcher, style: Style, cell: int, hits: int) -> None:
    n, progress = state.table.shape[1], state.progress
    over = hits - progress.target
    progress.excess += max(over, 0) - max(state.hits[cell] - progress.target, 0)
    added = hits - state.hits[cell]
    progress.price += added * (state.rise[cell] if added > 0 else state.fall[cell])
    at = min(max(style.zero + over, 1), len(style.prices) - 1)
    for copy in (unsigned(cell), unsigned(cell + n)):
        state.hits[copy] = hits
        state.rise[copy], state.fall[copy] = style.prices[at], style.prices[at - 1]
    if over > 0 and not state.is_suspect[cell]:
        state.suspects[progress.suspects], state.is_suspect[cell] = cell, 1
        progress.suspects += 1


@step
def _own_cell(state: Searcher, group: Group, i: int, t: int, other: int) -> tuple[int, int]:
    """Where slot t meets image i of another slot of the base, and how many hits that makes."""
    order, n = group.slots.shape
    shift = group.slots[i, other] - t
    here = i * n + (shift + n if shift < 0 else shift)
    twin = group.twin[here]
    if twin < here:
        here, i = twin, (order - i) % order
    hits = 2 if group.twin[here] == here and other != t else 1
    return here + (2 * state.progress.base * order + i) * n, hits


@step
def _tally(state: Searcher, group: Group, style: Style, t: int, symbol: int, sign: int) -> None:
    """Enter a symbol at a slot of the base, or with sign -1 strike it out."""
    order, n = group.slots.shape
    for i in range(state.sizes[symbol] if sign < 0 else 0):
        if state.own[symbol, i] == t:
            state.own[symbol, i] = state.own[symbol, state.sizes[symbol] - 1]
    state.sizes[symbol] -= sign < 0
    for i in range(state.first[symbol], state.first[symbol + 1]):
        cell = state.others[i] - t
        cell -= n * (cell // n & 1)
        _set_hits(state, style, cell, state.hits[cell] + sign)
    for i in range(order):
        source = group.symbols[-i, symbol]
        meets_itself = source == symbol and 0 < 2 * i <= order
        for j in range(-1 if meets_itself else 0, state.sizes[source]):
            cell, hits = _own_cell(state, group, i, t, t if j < 0 else int64(state.own[source, j]))
            _set_hits(state, style, cell, state.hits[cell] + sign * hits)
    state.own[symbol, state.sizes[symbol]] = t
    state.sizes[symbol] += sign > 0


@step
def _quote(state: Searcher, group: Group, prices: Ints, t: int, symbol: int) -> int:
    """What a symbol at a slot costs, as if no two of its hits fell in one cell."""
    total = 0
    for i in range(state.first[symbol], state.first[symbol + 1]):
        total += prices[unsigned(state.others[unsigned(i)] - t)]
    for i in range(len(group.slots)):
        source = group.symbols[-i, symbol]
        for j in range(state.sizes[source]):
            if state.own[source, j] != t:
                cell, hits = _own_cell(state, group, i, t, int64(state.own[source, j]))
                total += prices[unsigned(cell)] * hits * hits
    return total


@step
def _colliding_point(state: Searcher, group: Group) -> int:
    """A slot of the base with a hit in a cell that is above the target."""
    progress, (order, n) = state.progress, group.slots.shape
    while True:
        i = below(state.rng, progress.suspects)
        cell = state.suspects[i]
        if state.hits[cell] > progress.target:
            break
        progress.suspects -= 1
        state.suspects[i], state.is_suspect[cell] = state.suspects[progress.suspects], 0
    row, shift = cell // (2 * n), cell % n
    base, t = progress.base * order, below(state.rng, n)
    for _ in range(n):
        t = t + 1 if t + 1 < n else 0
        if state.table[base, t] == state.table[row, t + shift - n]:
            is_own = base <= row < base + order and below(state.rng, 2)
            slot = int64(group.slots[base - row, t + shift - n]) if is_own else t
            if not state.is_frozen[progress.base, slot]:
                return slot
    return t


@step
def _best_move(
    state: Searcher, group: Group, rules: Rules, style: Style, t: int
) -> tuple[int, int, int, int]:
    """A new symbol for t, and a slot to swap with or else t. Also its cost, and the quotes made."""
    base, m = state.progress.base, len(state.sizes)
    sequence = state.table[base * len(group.slots)]
    old, new, quotes = int64(sequence[t]), below(state.rng, m), 1
    best_cost, best_symbol, best_partner = _NO_MOVE, old, t
    for _ in range(min(style.symbols_tried, m)):
        new = new + 1 if new + 1 < m else 0
        if new == old:
            continue
        needs_no_partner = may_recolour(rules, state.sizes, t, old, new) and state.uses[old] > 1
        is_wide = narrow_hops(sequence, rules, t, new) == 0
        if not is_wide and new != sequence[t - 1] and new != sequence[t + 1 - len(sequence)]:
            continue  # only a swap with that neighbour could have kept the gap
        cost = _quote(state, group, state.rise, t, new)
        quotes += 1
        if needs_no_partner and is_wide:
            if cost < best_cost:
                best_cost, best_symbol, best_partner = cost, new, t
            continue
        start, tried = below(state.rng, state.sizes[new]), 0
        for j in range(state.sizes[new]):
            y = int64(state.own[new, (start + j) % state.sizes[new]])
            if (
                y // rules.round_length != t // rules.round_length
                or state.is_frozen[base, y]
                or not is_wide_after(sequence, rules, t, y, new)
            ):
                continue
            swap_cost = (
                cost
                + _quote(state, group, state.rise, y, old)
                - _quote(state, group, state.fall, y, new)
            )
            if swap_cost < best_cost:
                best_cost, best_symbol, best_partner = swap_cost, new, y
            tried += 1
            if tried == style.partners_tried:
                break
        quotes += 2 * tried
    return best_symbol, best_partner, best_cost - _quote(state, group, state.fall, t, old), quotes


@step
def _reversal(state: Searcher, group: Group, rules: Rules, t: int) -> tuple[int, int]:
    """The other end of a run from t that may be reversed, or else t. Also what that costs."""
    sequence = state.table[state.progress.base * len(group.slots)]
    y = reversible_end(sequence, rules, state.is_frozen[state.progress.base], t, state.rng)
    cost = 0
    for x in range(min(t, y), max(t, y) + 1):
        if 2 * x != t + y:
            cost += _quote(state, group, state.rise, x, int64(sequence[t + y - x]))
            cost -= _quote(state, group, state.fall, x, int64(sequence[x]))
    return y, cost


@step
def _change(state: Searcher, group: Group, style: Style, t: int, new: int) -> int:
    """Give a slot of the base, and its images, a new symbol. Returns the old one."""
    row = state.progress.base * len(group.slots)
    old = int64(state.table[row, t])
    _tally(state, group, style, t, old, int64(-1))
    _tally(state, group, style, t, new, int64(1))
    for i in range(len(group.slots)):
        state.table[row + i, group.slots[i, t]] = group.symbols[i, new]
    state.uses[old] -= 1
    state.uses[new] += 1
    return int(old)


@step
def _reverse(state: Searcher, group: Group, style: Style, x: int, y: int) -> None:
    sequence = state.table[state.progress.base * len(group.slots)]
    for i in range((y - x + 1) // 2):
        old = _change(state, group, style, x + i, int64(sequence[y - i]))
        _change(state, group, style, y - i, old)


@step
def _try_reversal(state: Searcher, group: Group, rules: Rules, style: Style, t: int) -> int:
    """Returns the work done, in quotes."""
    end, cost = _reversal(state, group, rules, t)
    x, y = min(t, end), max(t, end)
    if x == y or not is_accepted(state.rng, cost, style.temperature):
        return 2 * (y - x)
    # Many of its hits fall in the same cells, so the quote may be far too low.
    before = state.progress.price
    _reverse(state, group, style, x, y)
    if not is_accepted(state.rng, state.progress.price - before, style.temperature):
        _reverse(state, group, style, x, y)
    return 2 * (y - x) * (1 + _QUOTES_PER_CHANGE)


@step
def _try_move(state: Searcher, group: Group, rules: Rules, style: Style, t: int) -> int:
    """Returns the work done, in quotes."""
    new, y, cost, quotes = _best_move(state, group, rules, style, t)
    if not is_accepted(state.rng, cost, style.temperature):
        return quotes
    old = _change(state, group, style, t, new)
    if y == t:
        return quotes + _QUOTES_PER_CHANGE
    _change(state, group, style, y, old)
    return quotes + 2 * _QUOTES_PER_CHANGE


@step
def _open_visit(state: Searcher, group: Group, style: Style) -> None:
    (order, n), progress, first = group.slots.shape, state.progress, state.first
    for symbol in range(len(state.sizes)):
        first[symbol], state.sizes[symbol] = 0, 0
    first[-1] = 0
    for is_counting in (True, False):
        for row in range(len(state.table)):
            for t in range(0 if row // order == progress.base and row < len(state.best) else n):
                symbol = state.table[row, t]
                if symbol >= 0 and is_counting:
                    first[symbol] += 1
                elif symbol >= 0:
                    first[symbol] -= 1
                    state.others[first[symbol]] = (2 * row + 1) * n + t
        if is_counting:
            for symbol in range(len(state.sizes)):
                first[symbol + 1] += first[symbol]
    price = style.prices[max(style.zero - progress.target, 0)]
    for cell in range(len(state.hits)):
        state.hits[cell], state.rise[cell], state.is_suspect[cell] = 0, price, 0
    progress.entered = progress.excess = progress.price = progress.suspects = 0
    progress.moves_left = style.moves_per_visit


@step
def _close_visit(state: Searcher, group: Group) -> None:
    (order, n), base, bases = group.slots.shape, state.progress.base, len(state.worst)
    state.progress.left_so_far += state.progress.excess
    for other in range(bases + 1):
        most = 0
        for row in range(other * order, (other + 1) * order if other < bases else len(state.table)):
            for cell in range(2 * row * n, (2 * row + 1) * n):
                most = max(most, state.hits[unsigned(cell)])
        state.worst[base, other] = most
        if other < bases:
            state.worst[other, base] = most


@step
def _row_worst(state: Searcher, base: int) -> int:
    most = 0
    for hits in state.worst[base]:
        most = max(most, hits)
    return most


@step
def _next_base(state: Searcher, style: Style) -> None:
    """Go on to the next base that is above the target. Each round of them may set a record."""
    progress = state.progress
    progress.entered = -1
    while True:
        progress.base = (progress.base + 1) % len(state.worst)
        if progress.base == 0:
            index = 0
            for base in range(len(state.worst)):
                index = max(index, _row_worst(state, base))
            progress.sweeps += 1
            progress.left, progress.left_so_far = progress.left_so_far, 0
            for row in range(len(state.best) if index < progress.best_index else 0):
                for t in range(state.table.shape[1]):
                    state.best[row, t] = state.table[row, t]
            progress.best_index = min(progress.best_index, index)
            if index <= progress.target:
                progress.target = index - style.stride
        if _row_worst(state, progress.base) > progress.target:
            return


@kernel
def search_set(
    state: Searcher, group: Group, rules: Rules, style: Style, goal: int, work: int
) -> None:
    """Go on lowering the index, until it reaches the goal or the work is spent."""
    (order, n), progress = group.slots.shape, state.progress
    quote_work = 2 + (state.table.size + 4 * order * n) // len(state.sizes) // 10
    while work > 0 and progress.best_index > goal:
        row = progress.base * order
        if progress.entered < 0:
            _open_visit(state, group, style)
            work -= 10 + state.table.size // 2
        elif progress.entered < n:
            _tally(
                state,
                group,
                style,
                progress.entered,
                int64(state.table[row, progress.entered]),
                int64(1),
            )
            progress.entered += 1
            work -= 8 * quote_work
        elif progress.excess == 0 or progress.moves_left == 0:
            _close_visit(state, group)
            target = progress.target
            _next_base(state, style)
            if len(state.worst) == 1 and target == progress.target:  # the tallies still hold
                progress.entered, progress.moves_left = n, style.moves_per_visit
            work -= 10 + state.table.size // 16
        else:
            progress.moves_left -= 1
            t = (
                _colliding_point(state, group)
                if below(state.rng, 16) < style.focus
                else below(state.rng, n)
            )
            work -= 10
            if state.is_frozen[progress.base, t]:
                continue
            if style.reversals and below(state.rng, 16) < style.reversals:
                work -= 10 + _try_reversal(state, group, rules, style, t) * quote_work
            else:
                work -= _try_move(state, group, rules, style, t) * quote_work
