"""A tabu walk among the unions of two blocks, towards those that are the likeliest to split.

If a union is split at random, half of its pairs stay inside a block. The walk brings that
expected count of each difference close to the index.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.lanes import WIDTH, add_to_lane, dot, load
from pcdp_sat.engines.symmetries.orbits import FORBIDDEN, Orbits
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

_NO_SWAP = 1 << 60
_TENURES = 4


class Walk(NamedTuple):
    orbits: Orbits
    class_of: Ints
    class_sizes: Ints
    partner: Ints  # by block: the other in its union, or itself
    sequence: Ints  # the unions, split in some way that has the right sizes
    halves: Ints  # [block, block]: twice the chance that two such points end in one block
    deviation: Ints  # by class: twice the pairs expected inside blocks, less twice those allowed
    weight: Ints  # by class: a small class varies more, for its size
    adds: Ints  # [orbit, value, class]: what the orbit would add to the deviation
    tabu_until: Ints  # by orbit


@step
def _join(symmetry: Ints, partner: Ints, first: int, second: int) -> bool:
    """Make partners of two blocks, and of all their images. Does no block get two?"""
    partner[first], partner[second] = second, first
    has_grown = True
    while has_grown:
        has_grown = False
        for generator in symmetry:
            for block, other in enumerate(partner):
                image, other_image = generator[2 + block], generator[2 + other]
                if other == block or partner[image] == other_image:
                    continue
                if partner[image] != image or partner[other_image] != other_image:
                    return False
                partner[image], partner[other_image], has_grown = other_image, image, True
    return True


@allocating_step
def _pair_blocks(symmetry: Ints) -> Ints:
    """As many as the symmetry lets, since it must take unions to unions."""
    m = symmetry.shape[1] - 2
    partner = np.arange(m)
    for first in range(m):
        for second in range(first + 1, m):
            if partner[first] == first and partner[second] == second:
                joined = partner.copy()
                if _join(symmetry, joined, first, second):
                    partner = joined
    return partner


@allocating_step
def start_walk(
    orbits: Orbits, class_of: Ints, class_sizes: Ints, symmetry: Ints, values: Ints
) -> Walk:
    partner, sequence = _pair_blocks(symmetry), np.zeros(len(orbits.points), np.int64)
    for orbit, value in enumerate(values):
        set_value(orbits, sequence, orbit, value)
    count, m = len(values), len(partner)
    lanes = (len(class_sizes) + WIDTH - 1) // WIDTH * WIDTH
    halves = np.zeros((m, m), np.int64)
    for block in range(m):
        halves[block, block] += 1
        halves[block, partner[block]] += 1
    weight = np.zeros(lanes, np.int16)
    for lane, size in enumerate(class_sizes):
        weight[lane] = class_sizes[0] // size
    deviation, adds = np.zeros(lanes, np.int16), np.zeros((count, m, lanes), np.int16)
    tabu_until = np.zeros(count, np.int64)
    return Walk(
        orbits,
        class_of,
        class_sizes,
        partner,
        sequence,
        halves,
        deviation,
        weight,
        adds,
        tabu_until,
    )


@step
def set_value(orbits: Orbits, sequence: Ints, orbit: int, value: int) -> None:
    for point in orbits.points[orbits.start[orbit] : orbits.start[orbit + 1]]:
        sequence[point] = orbits.symbol_at[point, value]


@step
def tally(walk: Walk, index: int) -> int:
    """Work out the tables afresh. Returns the weighted sum of the squared deviations."""
    orbits, adds, n = walk.orbits, walk.adds, len(walk.sequence)
    for i, size in enumerate(walk.class_sizes):
        walk.deviation[i] = -2 * index * size
    adds[:] = 0
    for orbit in range(len(adds)):
        x, size = orbits.points[orbits.start[orbit]], orbits.start[orbit + 1] - orbits.start[orbit]
        for y in range(n):
            lane, block = unsigned(walk.class_of[unsigned(n + x - y)]), walk.sequence[y]
            if orbits.orbit_of[y] != orbit:
                adds[orbit, unsigned(block), lane] += 2 * size
                adds[orbit, unsigned(walk.partner[block]), lane] += 2 * size
                walk.deviation[lane] += size * walk.halves[walk.sequence[x], block]
            elif y != x:  # no split changes the pairs inside an orbit
                for value in range(len(walk.partner)):
                    adds[orbit, value, lane] += 2 * size * (orbits.symbol_at[y, value] == value)
                walk.deviation[lane] += 2 * size * (block == walk.sequence[x])
    cost = 0
    for at in range(0, len(walk.deviation), WIDTH):
        deviation = load(walk.deviation, at)
        cost += dot(deviation, deviation * load(walk.weight, at))
    return cost


@step
def _price_swap(walk: Walk, orbit: int, other: int, other_value: int, value: int) -> int:
    """The cost after `orbit` has taken `value`, and `other` has taken `other_value`."""
    orbits, halves, n = walk.orbits, walk.halves, len(walk.sequence)
    _, m, lanes = walk.adds.shape
    begin, end = orbits.start[unsigned(other)], orbits.start[unsigned(other + 1)]
    x = orbits.points[unsigned(orbits.start[orbit])]
    old, other_old = walk.sequence[unsigned(x)], walk.sequence[unsigned(orbits.points[begin])]
    cost = 0
    for at in range(0, lanes, WIDTH):
        deviation = (
            load(walk.deviation, at)
            + load(walk.adds, (orbit * m + value) * lanes + at)
            - load(walk.adds, (orbit * m + old) * lanes + at)
            + load(walk.adds, (other * m + other_value) * lanes + at)
            - load(walk.adds, (other * m + other_old) * lanes + at)
        )
        for i in range(begin, end):  # each orbit's table took the other for unmoved
            y = unsigned(orbits.points[unsigned(i)])
            was, now = unsigned(walk.sequence[y]), unsigned(orbits.symbol_at[y, other_value])
            change = halves[value, now] - halves[value, was] - halves[old, now] + halves[old, was]
            lane = walk.class_of[unsigned(n + x) - y]
            deviation = add_to_lane(deviation, lane - at, 2 * (end - begin) * change)
        cost += dot(deviation, deviation * load(walk.weight, at))
    return cost


@step
def take_step(walk: Walk, now: int, rng: Ints) -> int:
    """Make the best swap of two points, with their orbits. Returns the number of swaps priced.

    The two orbits are equally long, so no block changes its size.
    """
    orbits, sequence = walk.orbits, walk.sequence
    best, priced = (int64(_NO_SWAP), int64(0), int64(0), int64(0), int64(0)), 0
    for orbit in range(len(walk.tabu_until)):
        x, size = orbits.points[orbits.start[orbit]], orbits.start[orbit + 1] - orbits.start[orbit]
        if walk.tabu_until[orbit] > now:
            continue
        for y in orbits.points[orbits.start[orbit + 1] :]:
            other, value = orbits.orbit_of[unsigned(y)], sequence[unsigned(y)]
            if walk.halves[sequence[x], value] or walk.tabu_until[other] > now:
                continue
            other_value = int64(orbits.value_for[unsigned(y), sequence[x]])
            is_allowed = other_value != FORBIDDEN and orbits.value_for[x, value] != FORBIDDEN
            if is_allowed and orbits.start[other + 1] - orbits.start[other] == size:
                priced += 1
                cost = _price_swap(walk, orbit, other, other_value, value)
                if cost < best[0]:
                    best = cost, orbit, value, other, other_value
    if priced:
        for orbit, value in best[1:3], best[3:]:
            set_value(orbits, sequence, orbit, value)
            walk.tabu_until[orbit] = now + 2 + below(rng, _TENURES)
    return priced
