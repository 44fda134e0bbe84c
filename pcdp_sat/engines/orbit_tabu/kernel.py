"""Tabu search on the orbits of a symmetry.

For every orbit and value, the search keeps the vector of differences, one lane a class, that
the orbit would add to the present design. Pricing a move then takes a few vector operations,
whatever the size of the blocks or of the group.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.lanes import WIDTH, add_to_lane, dot, load, total_cost
from pcdp_sat.engines.symmetries.orbits import (
    FORBIDDEN,
    Orbits,
    deal,
    difference_classes,
    orbit_size,
    point_orbits,
)
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, scramble, seeded, shuffle, wrapping_sum
from pcdp_sat.support.jit import int64, kernel, step, unsigned

HOPELESS = 1 << 40
TOO_NARROW = -1
_NARROW_LIMIT = 10_000  # at the greatest weight, a vector of these sums to less than 2^31
_NO_ORBIT = -1
_MAX_LANES = 1 << 23
_BASE_WEIGHT = 64
_WEIGHT_STEP = 8
_WEIGHT_MEMORY = 512
_CURVATURE = 130
_TENURES = 7
_MOVES_PER_SWAP = 24
_NEAR_MISS = 3


class _State(NamedTuple):
    class_of: Ints
    values: Ints  # by orbit
    sequence: Ints
    excess: Ints  # by class: its differences inside blocks, less what the index allows
    weight: Ints  # by class: grows while the class stays over the index
    margin: Ints  # by class: how far below the index it starts to cost
    curvature: Ints  # by class
    adds: Ints  # [orbit, value, class]
    flat_adds: Ints  # the same array
    cell_of_pair: Ints  # [point, orbit]: where in flat_adds they are counted, for value 0
    pairs_per_point: Ints  # by orbit: the ordered pairs that stand for one pair of its first point
    prices: Ints  # by value
    tabu_until: Ints  # [orbit, value]
    members: Ints  # block b is members[b, :sizes[b]]
    sizes: Ints
    place: Ints  # of each point in its row of members
    focus: Ints  # by orbit: does it have a pair in the class being mended?
    crossing_points: Ints  # see _list_crossings
    crossing_signs: Ints
    priced: Ints  # [orbit, value]: the move that it was last tried as a partner of


class _Move(NamedTuple):
    """A new value for an orbit, and perhaps for a partner too."""

    cost: int
    orbit: int
    value: int
    partner: int
    partner_value: int


@step
def _tally(orbits: Orbits, state: _State, orbit: int, sign: int) -> None:
    """Enter an orbit's points in the tables, or with sign -1 strike them out."""
    value = state.values[orbit]
    for lane in range(len(state.excess)):
        state.excess[lane] += sign * state.adds[orbit, value, lane]
    for i in range(orbits.start[orbit], orbits.start[orbit + 1]):
        y = orbits.points[i]
        symbol = state.sequence[y] = orbits.symbol_at[y, value]
        if sign > 0:
            state.members[symbol, state.sizes[symbol]], state.place[y] = y, state.sizes[symbol]
        else:
            last = state.members[symbol, state.sizes[symbol] - 1]
            state.members[symbol, state.place[y]], state.place[last] = last, state.place[y]
        state.sizes[symbol] += sign
        adds, cells = state.flat_adds[symbol * len(state.excess) :], state.cell_of_pair[y]
        for other in range(len(cells)):
            adds[unsigned(cells[other])] += sign * state.pairs_per_point[other]
        adds[unsigned(cells[orbit])] -= sign * state.pairs_per_point[orbit]


@step
def _tally_inner_pairs(orbits: Orbits, state: _State, orbit: int) -> None:
    n, first = len(state.sequence), orbits.points[orbits.start[orbit]]
    for i in range(orbits.start[orbit] + 1, orbits.start[orbit + 1]):
        y = orbits.points[i]
        for value in range(len(state.sizes)):
            if orbits.symbol_at[y, value] == value:
                lane = state.class_of[n + first - y]
                state.adds[orbit, value, lane] += orbit_size(orbits, orbit)


@step
def _better(best: _Move, ties: int, move: _Move, rng: Ints) -> tuple[_Move, int]:
    """Given a move that is no dearer than the best, break ties at random, and count them."""
    ties = ties + 1 if move.cost == best.cost else 1
    return move if ties == 1 or below(rng, ties) == 0 else best, ties


@step
def _list_crossings(orbits: Orbits, state: _State, orbit: int, new: int) -> int:
    """List the points of an orbit that enter or leave the two blocks of a swap.

    The vectors of the other orbit in the swap were tallied before these points moved.
    """
    old, count = state.values[orbit], 0
    for i in range(orbits.start[orbit], orbits.start[orbit + 1]):
        z = orbits.points[i]
        was, now = orbits.symbol_at[z, old], orbits.symbol_at[z, new]
        change = int(now == old) - int(now == new) - int(was == old) + int(was == new)
        state.crossing_points[count], state.crossing_signs[count] = z, change
        count += change != 0
    return count


@step
def _price_values(state: _State, orbit: int) -> None:
    """The cost of the design with each value for this orbit."""
    _, m, lanes = state.adds.shape
    for at in range(0, lanes, WIDTH):
        row = orbit * m * lanes + at
        without = load(state.excess, at) - load(state.adds, row + state.values[orbit] * lanes)
        weights, margins = load(state.weight, at), load(state.margin, at)
        curvatures = load(state.curvature, at)
        for value in range(m):
            excess = without + load(state.adds, row + value * lanes)
            cost = total_cost(excess, weights, margins, curvatures)
            state.prices[value] = cost + (state.prices[value] if at else 0)


@step
def _price_swaps(
    orbits: Orbits, state: _State, orbit: int, new: int, now: int, best: _Move, ties: int, rng: Ints
) -> tuple[_Move, int]:
    """Price giving an orbit a new value, with each point that could go the other way."""
    n = len(state.sequence)
    _, m, lanes = state.adds.shape
    adds, old = state.adds, state.values[orbit]
    gained, lost = (orbit * m + new) * lanes, (orbit * m + old) * lanes
    crossings = _list_crossings(orbits, state, orbit, new)
    stamp = (now * len(state.values) + orbit) * m + new
    for i in range(state.sizes[new]):
        y = state.members[new, i]
        other, value = orbits.orbit_of[unsigned(y)], orbits.value_for[unsigned(y), old]
        if value == FORBIDDEN or other == orbit:
            continue
        move = unsigned(other), unsigned(value)
        if state.tabu_until[move] > now or state.priced[move] == stamp:
            continue
        state.priced[move] = stamp
        also_gained = (other * m + value) * lanes
        also_lost = (other * m + state.values[unsigned(other)]) * lanes
        pairs, cost = state.pairs_per_point[unsigned(other)], 0
        for at in range(0, lanes, WIDTH):
            excess = load(state.excess, at) + load(adds, gained + at) - load(adds, lost + at)
            excess = excess + load(adds, also_gained + at) - load(adds, also_lost + at)
            for j in range(crossings):
                lane = state.class_of[unsigned(n + y - state.crossing_points[j])]
                excess = add_to_lane(excess, lane - at, pairs * state.crossing_signs[j])
            cost += total_cost(
                excess, load(state.weight, at), load(state.margin, at), load(state.curvature, at)
            )
        if cost <= best.cost:
            best, ties = _better(best, ties, _Move(cost, orbit, new, other, int64(value)), rng)
    return best, ties


@step
def _best_move(
    orbits: Orbits, state: _State, now: int, cutoff: int, rng: Ints
) -> tuple[_Move, int, int]:
    """Price the moves of the orbits in focus. Returns the best, the new cutoff, and the work.

    A good swap is nearly always made of two good moves, so only the cheaper moves get partners.
    `cutoff` follows the price that one move in _MOVES_PER_SWAP stays under.
    """
    count, m, lanes = state.adds.shape
    best = _Move(HOPELESS, _NO_ORBIT, 0, _NO_ORBIT, 0)
    ties = int64(0)
    priced = 0
    for orbit in range(count):
        if not state.focus[orbit]:
            continue
        _price_values(state, orbit)
        first, old = orbits.points[orbits.start[orbit]], state.values[orbit]
        present = state.prices[old]
        cutoff_step = state.pairs_per_point[orbit]
        priced += m
        for new in range(m):
            cost = state.prices[new]
            cutoff += cutoff_step
            if (cost > best.cost and cost - present > cutoff) or new == old:
                continue
            if orbits.value_for[first, new] == FORBIDDEN or state.tabu_until[orbit, new] > now:
                continue
            if cost <= best.cost:
                best, ties = _better(best, ties, _Move(cost, orbit, new, _NO_ORBIT, 0), rng)
            if cost - present <= cutoff:
                cutoff -= _MOVES_PER_SWAP * cutoff_step
                best, ties = _price_swaps(orbits, state, orbit, new, now, best, ties, rng)
                priced += 2 * (state.sizes[new] + 2)
    return best, cutoff, priced * (1 + lanes // WIDTH) // 4


@step
def _total_excess(state: _State) -> int:
    total = 0
    for excess in state.excess:
        total += max(excess, 0)
    return total


@step
def _choose_focus(state: _State, rng: Ints) -> None:
    chosen = seen = 0
    for lane, excess in enumerate(state.excess):
        if excess > 0:
            seen += 1
            if below(rng, seen) == 0:
                chosen = lane
    for orbit, value in enumerate(state.values):
        state.focus[orbit] = state.adds[orbit, value, chosen] > 0


@step
def _reweigh(state: _State, now: int) -> None:
    """Weights rise while a class is over the index, and then decay. `now` dithers the rounding."""
    for lane in range(len(state.excess)):
        weight = state.weight[lane] + _WEIGHT_STEP * (state.excess[lane] > 0)
        decay = (weight - _BASE_WEIGHT + now % _WEIGHT_MEMORY) // _WEIGHT_MEMORY
        state.weight[lane] = weight - decay


@step
def _surroundings(state: _State, orbit: int) -> int:
    """A hash of how the orbit lies to each of the blocks."""
    total: int = int64(0)
    _, m, lanes = state.adds.shape
    for value in range(m):
        squares = 0
        for at in range(0, lanes, WIDTH):
            adds = load(state.adds, (orbit * m + value) * lanes + at)
            squares += dot(adds, adds)
        total = wrapping_sum(total, scramble(squares))
    return total


@step
def _fingerprint(state: _State) -> int:
    """A hash on which equivalent designs agree.

    With small blocks, all near misses look alike from inside their blocks. So in a near miss,
    each orbit adds its surroundings.
    """
    total: int = int64(0)
    violated = 0
    for excess in state.excess:
        violated += excess > 0
    for orbit, value in enumerate(state.values):
        row = 0
        for lane, excess in enumerate(state.excess):
            row += (state.adds[orbit, value, lane] + 1) ** 2 * (1021 * excess + 7)
        if 0 < violated <= _NEAR_MISS:
            row = wrapping_sum(row, _surroundings(state, orbit))
        total = wrapping_sum(total, scramble(row))
    return total


@step
def _walk(orbits: Orbits, state: _State, work: int, rng: Ints) -> tuple[int, int]:
    n, lanes = len(state.sequence), len(state.excess)
    least, fingerprint = HOPELESS, 0
    now = int64(0)
    cutoff = int64(0)
    while True:
        now += 1
        excess = _total_excess(state)
        if excess < least:
            least, fingerprint = excess, _fingerprint(state)
        if excess == 0 or work <= 0:
            return least, fingerprint
        _reweigh(state, now)
        _choose_focus(state, rng)
        move, cutoff, pricing = _best_move(orbits, state, now, cutoff, rng)
        work -= n + lanes + pricing
        for orbit, value in ((move.orbit, move.value), (move.partner, move.partner_value)):
            if orbit != _NO_ORBIT:
                state.tabu_until[orbit, state.values[orbit]] = now + 1 + below(rng, _TENURES)
                _tally(orbits, state, orbit, -1)
                state.values[orbit] = value
                _tally(orbits, state, orbit, 1)


@kernel
def search_orbits(
    index: int, highest: int, symmetry: Ints, work: int, seed: int, sequence: Ints
) -> tuple[int, int]:
    """Walk from a random design until it has this index or the work is spent.

    Returns the least excess met, in sixteenths of an orbit of pairs, and the fingerprint of
    that design. If the excess is 0, `sequence` holds the design.

    The lanes have the type of `sequence`. If a class whose differences each occur `highest`
    times would overflow 16-bit lanes, the excess is TOO_NARROW.
    """
    n, m = len(sequence), symmetry.shape[1] - 2
    rng = seeded(seed)
    orbits = point_orbits(n, symmetry)
    class_of, class_sizes = difference_classes(n, symmetry)
    count = len(orbits.start) - 1
    lanes = (len(class_sizes) + WIDTH - 1) // WIDTH * WIDTH
    order = np.arange(count)
    shuffle(rng, order)
    values, differences = deal(orbits, order, rng)
    if differences < 0 or count * m * lanes > _MAX_LANES:
        return HOPELESS, 0
    for size in class_sizes:
        if sequence.itemsize == 2 and size * highest > _NARROW_LIMIT:
            return TOO_NARROW, 0
    adds = np.zeros((count, m, lanes), sequence.dtype)
    cell_of_pair = np.empty((n, count), np.int32)
    pairs_per_point = np.empty(count, np.int16)
    for orbit in range(count):
        pairs_per_point[orbit] = 2 * orbit_size(orbits, orbit)
        for y in range(n):
            lane = class_of[n + orbits.points[orbits.start[orbit]] - y]
            cell_of_pair[y, orbit] = orbit * m * lanes + max(lane, 0)
    state = _State(
        class_of=class_of,
        values=values,
        sequence=sequence,
        excess=np.zeros(lanes, sequence.dtype),
        weight=np.full(lanes, _BASE_WEIGHT, sequence.dtype),
        margin=np.zeros(lanes, sequence.dtype),
        curvature=np.zeros(lanes, sequence.dtype),
        adds=adds,
        flat_adds=adds.ravel(),
        cell_of_pair=cell_of_pair,
        pairs_per_point=pairs_per_point,
        prices=np.zeros(m, np.int64),
        tabu_until=np.zeros((count, m), np.int64),
        members=np.empty((m, n), np.int16),
        sizes=np.zeros(m, np.int64),
        place=np.zeros(n, np.int64),
        focus=np.zeros(count, np.int64),
        crossing_points=np.zeros(n + 1, np.int64),
        crossing_signs=np.zeros(n + 1, np.int64),
        priced=np.zeros((count, m), np.int64),
    )
    for lane, size in enumerate(class_sizes):
        state.excess[lane] = -index * size
        state.margin[lane] = 3 * size // 2
        state.curvature[lane] = 1 + _CURVATURE // size
    longest = 1
    for orbit in range(count):
        _tally_inner_pairs(orbits, state, orbit)
        _tally(orbits, state, orbit, 1)
        longest = max(longest, orbit_size(orbits, orbit))
    least, fingerprint = _walk(orbits, state, work, rng)
    return -(-8 * least // longest), fingerprint
