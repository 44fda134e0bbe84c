"""A tabu walk among the unions of two blocks, towards those that are the likeliest to split.

If a union is split at random, half of its pairs stay inside a block. The walk brings that
expected count of each difference close to the index.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.lanes import WIDTH, add_to_lane, dot, load
from pcdp_sat.engines.symmetries.orbits import FORBIDDEN, Orbits, first_point, orbit_size, span
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

_NO_SWAP = 1 << 40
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


class _Swap(NamedTuple):
    orbit: int
    value: int
    other: int
    other_value: int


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


@step
def set_value(orbits: Orbits, sequence: Ints, orbit: int, value: int) -> None:
    for point in orbits.points[span(orbits, orbit)]:
        sequence[point] = orbits.symbol_at[point, value]


@step
def _tally(walk: Walk, orbit: int, sign: int) -> None:
    """Enter an orbit in the tables, or with sign -1 strike it out."""
    orbits, n = walk.orbits, len(walk.sequence)
    value = walk.sequence[first_point(orbits, orbit)]
    for lane in range(len(walk.deviation)):
        walk.deviation[lane] += sign * walk.adds[orbit, value, lane]
    for y in orbits.points[span(orbits, orbit)]:
        block, partner = unsigned(walk.sequence[y]), unsigned(walk.partner[walk.sequence[y]])
        for other in range(len(walk.adds)):
            if other != orbit:
                x, pairs = first_point(orbits, other), 2 * orbit_size(orbits, other)
                at = unsigned(walk.class_of[unsigned(n + x - y)])
                walk.adds[other, block, at] += sign * pairs
                walk.adds[other, partner, at] += sign * pairs


@allocating_step
def start_walk(
    orbits: Orbits, class_of: Ints, class_sizes: Ints, symmetry: Ints, values: Ints, index: int
) -> Walk:
    partner = _pair_blocks(symmetry)
    n, m, count = len(orbits.points), len(partner), len(values)
    lanes = (len(class_sizes) + WIDTH - 1) // WIDTH * WIDTH
    walk = Walk(
        orbits=orbits,
        class_of=class_of,
        class_sizes=class_sizes,
        partner=partner,
        sequence=np.zeros(n, np.int64),
        halves=np.zeros((m, m), np.int64),
        deviation=np.zeros(lanes, np.int16),
        weight=np.zeros(lanes, np.int16),
        adds=np.zeros((count, m, lanes), np.int16),
        tabu_until=np.zeros(count, np.int64),
    )
    for block in range(m):
        walk.halves[block, block] += 1
        walk.halves[block, partner[block]] += 1
    for lane, size in enumerate(class_sizes):
        walk.deviation[lane], walk.weight[lane] = -2 * index * size, class_sizes[0] // size
    for orbit in range(count):
        points = orbits.points[span(orbits, orbit)]
        for y in points[1:]:  # no split changes the pairs inside an orbit
            for value in range(m):
                if orbits.symbol_at[y, value] == value:
                    walk.adds[orbit, value, class_of[n + points[0] - y]] += 2 * len(points)
        set_value(orbits, walk.sequence, orbit, values[orbit])
        _tally(walk, orbit, int64(1))
    return walk


@step
def _price(walk: Walk, swap: _Swap) -> int:
    """The weighted sum of the squared deviations after the swap."""
    orbits, halves, n = walk.orbits, walk.halves, len(walk.sequence)
    _, m, lanes = walk.adds.shape
    x, others = first_point(orbits, swap.orbit), orbits.points[span(orbits, swap.other)]
    old, new = unsigned(walk.sequence[unsigned(x)]), unsigned(swap.value)
    other_old, cost = walk.sequence[unsigned(others[0])], 0
    for at in range(0, lanes, WIDTH):
        row, other_row = swap.orbit * m * lanes + at, swap.other * m * lanes + at
        deviation = (
            load(walk.deviation, at)
            + load(walk.adds, row + swap.value * lanes)
            - load(walk.adds, row + int64(old) * lanes)
            + load(walk.adds, other_row + swap.other_value * lanes)
            - load(walk.adds, other_row + other_old * lanes)
        )
        for y in others:  # each orbit's table took the other for unmoved
            was = unsigned(walk.sequence[unsigned(y)])
            now = unsigned(orbits.symbol_at[unsigned(y), unsigned(swap.other_value)])
            change = halves[new, now] - halves[new, was] - halves[old, now] + halves[old, was]
            lane = walk.class_of[unsigned(n + x - y)]
            deviation = add_to_lane(deviation, lane - at, 2 * len(others) * change)
        cost += dot(deviation, deviation * load(walk.weight, at))
    return cost


@step
def take_step(walk: Walk, now: int, draws: int, rng: Ints) -> int:
    """Draw some orbits, and make the best swap of one of them. Returns its cost.

    A swap exchanges the blocks of two points in equally long orbits, so no size changes.
    """
    orbits, sequence = walk.orbits, walk.sequence
    least, best = _NO_SWAP, _Swap(int64(0), int64(0), int64(0), int64(0))
    for _ in range(draws):
        orbit = below(rng, len(walk.tabu_until))
        if walk.tabu_until[orbit] > now:
            continue
        x, size = unsigned(first_point(orbits, orbit)), orbit_size(orbits, orbit)
        for y, value in enumerate(sequence):
            other = orbits.orbit_of[y]
            if walk.halves[unsigned(sequence[x]), unsigned(value)] or other == orbit:
                continue
            if walk.tabu_until[unsigned(other)] > now or orbit_size(orbits, other) != size:
                continue
            swap = _Swap(orbit, value, other, int64(orbits.value_for[y, unsigned(sequence[x])]))
            if FORBIDDEN not in (swap.other_value, int64(orbits.value_for[x, unsigned(value)])):
                cost = _price(walk, swap)
                if cost < least:
                    least, best = cost, swap
    if least != _NO_SWAP:
        for orbit, value in (best.orbit, best.value), (best.other, best.other_value):
            _tally(walk, orbit, int64(-1))
            set_value(orbits, sequence, orbit, value)
            _tally(walk, orbit, int64(1))
            walk.tabu_until[orbit] = now + 2 + below(rng, _TENURES)
    return least
