"""The hits of a table by one measure, and what one more or one less would cost.

A *cell* is a base, a row and a shift, and its price grows exponentially with its hits. Two bases
have each cell twice, once from each side.

Under a window, each hit is priced by the hits in the window that begins with it.
"""

from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.engines.measure_search.bits import count_bits, flip_bit, next_bit
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import int64, step, unsigned

AIM = np.dtype([(name, np.int64) for name in ("target", "worst", "suspects", "hits_priced")])
_SHORT_LIST = 24


class Table(NamedTuple):
    rows: Ints  # each base followed by its other images, and then the fixed sequences
    bases: int
    order: int  # of the symmetry
    sizes: Ints  # the hops with symbol c are at owners[c, i] and slots[c, i], for i < sizes[c]
    owners: Ints
    slots: Ints  # in increasing order


class Tally(NamedTuple):
    first: Ints  # symbol c hits symbols[first[c] : first[c + 1]]
    symbols: Ints
    shifts: int  # how many are counted
    zone: int  # they begin at minus this
    window: int  # or 0, for a whole period
    hits: Ints  # by cell
    marks: Ints  # under a window, a bit for each hit, and again for those in a margin on each side
    cell_bits: int
    levels: Ints  # how many cells, or windows, have each number of hits
    curve: Ints  # the price of one more hit, by the hits above the target
    zero: int  # where those are 0
    prices: Ints  # of each number of hits, for the target of the moment
    rises: Ints  # from the price of one less
    suspects: Ints  # the cells that may be above the target
    is_suspect: Ints
    aim: Any


@step
def _cell(table: Table, tally: Tally, base: int, row: int, shift: int) -> int:
    """-1 if the shift, which lies between -n and n, is outside the zone."""
    n, place = table.rows.shape[1], shift + tally.zone
    place += n if place < 0 else 0
    place -= n if place >= n else 0
    first = (base * len(table.rows) + row) * tally.shifts
    return first + place if place < tally.shifts else -1


@step
def hops_before(table: Table, symbol: int, slot: int) -> int:
    low, high = 0, table.sizes[symbol]
    while low < high:
        middle = (low + high) >> 1
        is_before = table.slots[symbol, unsigned(middle)] < slot
        low, high = (middle + 1, high) if is_before else (low, middle)
    return low


@step
def _within_zone(table: Table, tally: Tally, symbol: int, t: int) -> tuple[int, int]:
    """A range of the symbol's hops with all that are within the zone of t. It may begin below 0."""
    n, size = table.rows.shape[1], int64(table.sizes[symbol])
    if size <= _SHORT_LIST or tally.shifts == n:
        return 0, size
    low, high = t - tally.zone, t + tally.zone + 1
    begin = hops_before(table, symbol, low + n if low < 0 else low)
    end = hops_before(table, symbol, high - n if high > n else high)
    return (begin - size if low < 0 or high > n else begin), end


@step
def _price(tally: Tally, cell: int, t: int, is_there: int) -> int:
    """What a hit at slot t adds to the price of its cell. It may be there already."""
    if not tally.window:
        return int(tally.rises[unsigned(tally.hits[unsigned(cell)] + 1 - is_there)])
    marks, window = tally.marks, tally.window
    here = cell * tally.cell_bits + window + t
    price = tally.prices[unsigned(1 + count_bits(marks, here + 1, here + window))]
    start = next_bit(marks, here - window + 1, here)
    while start < here:
        price += tally.rises[unsigned(count_bits(marks, start, start + window) + 1 - is_there)]
        start = next_bit(marks, start + 1, here)
    return int(price)


@step
def _moves_too(table: Table, base: int, row: int, slot: int, t: int, partner: int) -> bool:
    """Without branches, which would be guessed wrong too often."""
    is_own = unsigned(row - base * table.order) < unsigned(table.order)
    return bool(is_own & ((slot == t) | (slot == partner)))


@step
def quote(table: Table, tally: Tally, base: int, t: int, symbol: int, partner: int) -> int:
    """What a symbol at a slot costs, as if no two of its hits fell in one cell.

    The base's own hops at t and at the partner's slot are left out, and so are their images.
    """
    n, total = table.rows.shape[1], 0
    is_there = int64(table.rows[base * table.order, t] == symbol)
    for contact in range(tally.first[symbol], tally.first[symbol + 1]):
        other = int64(tally.symbols[contact])
        owners, slots = table.owners[other], table.slots[other]
        if tally.shifts == n and not tally.window:  # the commonest case, in a loop of its own
            tally.aim.hits_priced += 2 + table.sizes[other] // 3
            first, rises = base * table.rows.size, tally.rises[1 - is_there :]
            for i in range(table.sizes[other]):
                shift = slots[i] - t
                hits = tally.hits[unsigned(first + owners[i] * n + shift + (n & (shift >> 63)))]
                is_left_out = _moves_too(table, base, owners[i], slots[i], t, partner)
                total += rises[unsigned(hits)] * (not is_left_out)
            continue
        begin, end = _within_zone(table, tally, other, t)
        tally.aim.hits_priced += 2 + end - begin
        for i in range(begin, end):
            at = unsigned(i + table.sizes[other] if i < 0 else i)
            cell = _cell(table, tally, base, int64(owners[at]), slots[at] - t)
            if cell >= 0 and not _moves_too(table, base, owners[at], slots[at], t, partner):
                total += _price(tally, cell, t, is_there)
    return total


@step
def _relevel(tally: Tally, cell: int, old: int, new: int) -> None:
    aim = tally.aim
    tally.levels[unsigned(old)] -= 1
    tally.levels[unsigned(new)] += 1
    aim.worst = max(aim.worst, new)
    if new > aim.target and not tally.is_suspect[cell]:
        tally.suspects[aim.suspects], tally.is_suspect[cell] = cell, 1
        aim.suspects += 1


@step
def _count_hit(table: Table, tally: Tally, cell: int, t: int, sign: int) -> int:
    """Add a hit, or with sign -1 take it away. Returns the change in price."""
    price = sign * _price(tally, cell, t, int64(sign < 0))
    if not tally.window:
        old = int64(tally.hits[cell])
        tally.hits[cell] += sign
        _relevel(tally, cell, old, old + sign)
        return price
    marks, window, n = tally.marks, tally.window, table.rows.shape[1]
    here = cell * tally.cell_bits + window + t
    own = 1 + count_bits(marks, here + 1, here + window)
    _relevel(tally, cell, own if sign < 0 else 0, 0 if sign < 0 else own)
    start = next_bit(marks, here - window + 1, here)
    while start < here:
        old = count_bits(marks, start, start + window)
        _relevel(tally, cell, old, old + sign)
        start = next_bit(marks, start + 1, here)
    for copy in (-n, 0, n):
        if -window <= t + copy < n + window:
            flip_bit(marks, here + copy)
    return price


@step
def count_hop(table: Table, tally: Tally, base: int, t: int, sign: int) -> int:
    """Add or take away the hits of a hop that is listed. Returns twice the change in price."""
    own, total = base * table.order, 0
    symbol = int64(table.rows[own, t])
    for contact in range(tally.first[symbol], tally.first[symbol + 1]):
        other = int64(tally.symbols[contact])
        begin, end = _within_zone(table, tally, other, t)
        tally.aim.hits_priced += 2 + 4 * (end - begin)
        for i in range(begin, end):
            at = unsigned(i + table.sizes[other] if i < 0 else i)
            row, slot = int64(table.owners[other, at]), int64(table.slots[other, at])
            cell = _cell(table, tally, base, row, slot - t)
            if cell < 0 or (row == own and slot == t):
                continue
            price = _count_hit(table, tally, cell, t, sign)
            total += price
            other_base, image = divmod(row, table.order)
            if other_base == base and slot == t:  # the inverse image is in these lists too
                continue
            if other_base < table.bases:
                cell = _cell(
                    table, tally, other_base, own + (table.order - image if image else 0), t - slot
                )
                price = _count_hit(table, tally, cell, slot, sign)
            total += price
    return total


@step
def worst(tally: Tally) -> int:
    aim = tally.aim
    while aim.worst and not tally.levels[aim.worst]:
        aim.worst -= 1
    return int(aim.worst)


@step
def _crowded_window(table: Table, tally: Tally, cell: int, t: int) -> int:
    """The mark that begins a window above the target, from slot t on if there is one. Else -1."""
    first = cell * tally.cell_bits + tally.window
    end, found = first + table.rows.shape[1], -1
    start = next_bit(tally.marks, first, end)
    while start < end and found < first + t:
        if count_bits(tally.marks, start, start + tally.window) > tally.aim.target:
            found = start
        start = next_bit(tally.marks, start + 1, end)
    return found


@step
def _is_above(table: Table, tally: Tally, cell: int) -> bool:
    if tally.window:
        return _crowded_window(table, tally, cell, int64(0)) >= 0
    return bool(tally.hits[cell] > tally.aim.target)


@step
def aim_at(table: Table, tally: Tally, target: int) -> None:
    aim = tally.aim
    if target == aim.target:
        return
    aim.target, aim.suspects = target, 0
    for hits in range(len(tally.prices) - 1):
        above = min(max(tally.zero + hits - target, 0), len(tally.curve) - 1)
        tally.rises[hits + 1] = tally.curve[above]
        tally.prices[hits + 1] = tally.prices[hits] + tally.curve[above]
    for cell in range(len(tally.is_suspect)):
        tally.is_suspect[cell] = _is_above(table, tally, cell)
        if tally.is_suspect[cell]:
            tally.suspects[aim.suspects] = cell
            aim.suspects += 1
    aim.hits_priced += len(tally.is_suspect) + len(tally.marks) + len(tally.prices) // 2


@step
def colliding_hop(table: Table, tally: Tally, rng: Ints) -> tuple[int, int]:
    """The base and the slot of a hit that is in excess. There must be one."""
    aim, n = tally.aim, table.rows.shape[1]
    while True:
        i = below(rng, aim.suspects)
        cell = int64(tally.suspects[i])
        if _is_above(table, tally, cell):
            break
        aim.suspects -= 1
        tally.suspects[i], tally.is_suspect[cell] = tally.suspects[aim.suspects], 0
    base, row = divmod(cell // tally.shifts, len(table.rows))
    t = below(rng, n)
    if tally.window:
        start = _crowded_window(table, tally, cell, t)
        for _ in range(below(rng, aim.target + 1)):
            start = next_bit(tally.marks, start + 1, start + tally.window)
        return base, (start - cell * tally.cell_bits - tally.window) % n
    slot = (t + cell % tally.shifts - tally.zone) % n
    while True:
        symbol = table.rows[base * table.order, t]
        aim.hits_priced += tally.first[symbol + 1] - tally.first[symbol]
        for contact in range(tally.first[symbol], tally.first[symbol + 1]):
            if tally.symbols[contact] == table.rows[row, slot]:
                return base, t
        t, slot = (t + 1 if t + 1 < n else 0), (slot + 1 if slot + 1 < n else 0)
