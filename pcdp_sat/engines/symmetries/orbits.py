"""The orbits of a prescribed symmetry on points and on differences.

A symmetry is an array with one row a generator: a, b, then the permutation of the m symbols.
It asks that s(ax + b) = permutation[s(x)], so the symbol of the first point of an orbit,
its *value*, settles the whole orbit.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import allocating_step, step, unsigned

FORBIDDEN = -1


class Orbits(NamedTuple):
    points: Ints  # orbit o is points[start[o]:start[o + 1]]
    start: Ints
    orbit_of: Ints
    symbol_at: Ints  # [point, value of its orbit] -> symbol
    value_for: Ints  # [point, symbol] -> the value that gives it that symbol, or FORBIDDEN


@step
def orbit_size(orbits: Orbits, orbit: int) -> int:
    return int(orbits.start[unsigned(orbit + 1)] - orbits.start[unsigned(orbit)])


@step
def first_point(orbits: Orbits, orbit: int) -> int:
    return int(orbits.points[unsigned(orbits.start[unsigned(orbit)])])


@step
def span(orbits: Orbits, orbit: int) -> slice:
    """Where it stands in `points`."""
    return slice(orbits.start[unsigned(orbit)], orbits.start[unsigned(orbit + 1)])


@allocating_step
def point_orbits(n: int, symmetry: Ints) -> Orbits:
    m = symmetry.shape[1] - 2
    points = np.empty(n, np.int64)
    start = np.zeros(n + 1, np.int64)
    orbit_of = np.full(n, -1, np.int64)
    symbol_at = np.empty((n, m), np.int16)
    value_for = np.empty((n, m), np.int16)
    allowed = np.empty(m, np.int64)
    count = found = 0
    for first in range(n):
        if orbit_of[first] >= 0:
            continue
        orbit_of[first] = count
        points[found] = first
        for value in range(m):
            symbol_at[first, value] = value
            allowed[value] = value
        visited = found
        found += 1
        while visited < found:
            x = points[visited]
            visited += 1
            for g in range(len(symmetry)):
                y = (symmetry[g, 0] * x + symmetry[g, 1]) % n
                is_new = orbit_of[y] < 0
                if is_new:
                    orbit_of[y] = count
                    points[found] = y
                    found += 1
                for value in range(m):
                    symbol = symmetry[g, 2 + symbol_at[x, value]]
                    if is_new:
                        symbol_at[y, value] = symbol
                    elif symbol_at[y, value] != symbol:
                        allowed[value] = FORBIDDEN
        for i in range(start[count], found):
            for value in range(m):
                value_for[points[i], symbol_at[points[i], value]] = allowed[value]
        count += 1
        start[count] = found
    return Orbits(points, start[: count + 1], orbit_of, symbol_at, value_for)


@allocating_step
def difference_classes(n: int, symmetry: Ints) -> tuple[Ints, Ints]:
    """Group the differences on which Phi must agree: orbits of the multipliers and of -1.

    Returns the class of x - y, at position n + x - y, and the size of each class.
    """
    class_of = np.full(2 * n, -1, np.int64)
    sizes = np.zeros(n, np.int64)
    pending = np.empty(n * (len(symmetry) + 1) + 1, np.int64)
    count = 0
    for first in range(1, n):
        pending[0] = first
        waiting = 1
        while waiting:
            waiting -= 1
            d = pending[waiting]
            if class_of[d] < 0:
                class_of[d] = class_of[n + d] = count
                sizes[count] += 1
                pending[waiting] = n - d
                waiting += 1
                for g in range(len(symmetry)):
                    pending[waiting] = symmetry[g, 0] * d % n
                    waiting += 1
        if sizes[count] > 0:
            count += 1
    return class_of, sizes[:count]


@step
def _lightest_value(orbits: Orbits, orbit: int, sizes: Ints, rng: Ints) -> int:
    """The allowed value that points to the smallest block, or FORBIDDEN if there is none."""
    first, m = orbits.points[orbits.start[orbit]], len(sizes)
    best, value = FORBIDDEN, below(rng, m)
    for _ in range(m):
        value = value + 1 if value + 1 < m else 0
        if orbits.value_for[first, value] != FORBIDDEN and (best < 0 or sizes[value] < sizes[best]):
            best = value
    return best


@allocating_step
def deal(orbits: Orbits, order: Ints, rng: Ints) -> tuple[Ints, int]:
    """Give values to the orbits, in this order, keeping the blocks nearly equal in size.

    Returns the values and the number of differences inside blocks, or -1 if an orbit has no
    allowed value.
    """
    values = np.zeros(len(order), np.int64)
    sizes = np.zeros(orbits.symbol_at.shape[1], np.int64)
    differences = 0
    for orbit in order:
        values[orbit] = _lightest_value(orbits, orbit, sizes, rng)
        if values[orbit] == FORBIDDEN:
            return values, -1
        for i in range(orbits.start[orbit], orbits.start[orbit + 1]):
            symbol = orbits.symbol_at[orbits.points[i], values[orbit]]
            differences += 2 * sizes[symbol]
            sizes[symbol] += 1
    return values, differences
