"""The equations that a split of the unions must meet.

A variable z_o says whether orbit o goes to the other block of its union. The pairs of one class
of differences that are lost by it are a sum of terms w (z_o xor z_p), and must be a known number.
Modulo 2 that is a linear equation, and modulo 4 a quadratic one.
"""

import math
from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.gf2 import keep_solutions, lowest_bit, ones
from pcdp_sat.engines.splitting.unions import Walk
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

WORD = 62
"""The most variables, and the most classes. The next bit stands for the constant 1."""
FIXED = WORD
"""In place of a variable, for an orbit that stays where it is."""
_GAIN_FROM_THE_TOTAL = 6.0  # the sizes fix the sum of all losses, which saves about one class


class Equations(NamedTuple):
    variable_of: Ints  # by orbit
    unit: Ints  # by class: pairs come and go in multiples of this
    pairs: Ints  # by class: those inside blocks before any orbit moves
    need: Ints  # by class: the units that must be lost
    mean: Ints  # by class: twice the units that a random split loses
    variance: Ints  # by class: four times the variance of that
    degree: Ints  # [class, variable]: the sum of its w
    cross: Ints  # [variable, variable]: a bit for each class in which their w is odd
    low: Ints  # by variable: bit 0 of its degree in each class. The constant's is that of -need
    high: Ints  # likewise, bit 1
    sizes: Ints  # by block: the variables that change the parity of its size
    needs_anchor: Ints  # by block
    basis: Ints


@allocating_step
def blank_equations(walk: Walk) -> Equations:
    orbits, classes, n = walk.orbits, len(walk.class_sizes), len(walk.sequence)
    count = len(orbits.start) - 1
    by_class, by_variable = np.zeros((5, classes), np.int64), np.zeros((3, WORD + 1), np.int64)
    unit = by_class[0]
    for orbit in range(count):
        for y in range(n):
            if _counts_pair(walk, orbit, y):
                lane = walk.class_of[n + orbits.points[orbits.start[orbit]] - y]
                unit[lane] = math.gcd(unit[lane], 2 * _length(walk, orbit))
    for lane in range(classes):
        unit[lane] = max(unit[lane], 1)
    return Equations(
        variable_of=np.zeros(count, np.int64),
        unit=unit,
        pairs=by_class[1],
        need=by_class[2],
        mean=by_class[3],
        variance=by_class[4],
        degree=np.zeros((classes, WORD + 1), np.int64),
        cross=np.zeros((WORD + 1, WORD + 1), np.int64),
        low=by_variable[0],
        high=by_variable[1],
        sizes=np.zeros(len(walk.partner), np.int64),
        needs_anchor=np.zeros(len(walk.partner), np.int64),
        basis=by_variable[2],
    )


@step
def _length(walk: Walk, orbit: int) -> int:
    return int(walk.orbits.start[unsigned(orbit + 1)] - walk.orbits.start[unsigned(orbit)])


@step
def _counts_pair(walk: Walk, orbit: int, y: int) -> bool:
    """The pairs between two orbits are counted from the first point of the longer one."""
    other = int(walk.orbits.orbit_of[y])
    return (_length(walk, other), other) < (_length(walk, orbit), orbit)


@step
def count_pairs(walk: Walk, sequence: Ints, pairs: Ints) -> None:
    """Those inside blocks, by class."""
    orbits, n = walk.orbits, len(sequence)
    pairs[:] = 0
    for orbit in range(len(orbits.start) - 1):
        x = orbits.points[orbits.start[orbit]]
        for y in range(n):
            if sequence[x] == sequence[y] and x != y:
                pairs[unsigned(walk.class_of[unsigned(n + x - y)])] += _length(walk, orbit)


@step
def _lowest_union(walk: Walk, orbit: int) -> tuple[int, int]:
    """The lowest block of the unions that an orbit meets, and its points in that union."""
    orbits, lowest, points = walk.orbits, len(walk.partner), 0
    for y in orbits.points[orbits.start[orbit] : orbits.start[orbit + 1]]:
        block = min(walk.sequence[y], walk.partner[walk.sequence[y]])
        if block < lowest:
            lowest, points = block, 0
        points += block == lowest
    return lowest, points


@step
def _choose_variables(walk: Walk, equations: Equations) -> int:
    """Exchanging the two blocks of a union gives nothing new, so that is ruled out.

    In a union of odd size the parities of the sizes do so. In any other, one orbit stays fixed.
    """
    variables, sizes = 0, equations.sizes
    sizes[:] = 0
    for block in walk.sequence:
        sizes[min(block, walk.partner[block])] ^= 1
    needs_anchor = equations.needs_anchor
    for block, parity in enumerate(sizes):
        needs_anchor[block], sizes[block] = not parity, 0
    for orbit in range(len(equations.variable_of)):
        block, points = _lowest_union(walk, orbit)
        if needs_anchor[block] or walk.partner[block] == block or variables == WORD:
            equations.variable_of[orbit], needs_anchor[block] = FIXED, False
        else:
            equations.variable_of[orbit] = variables
            sizes[block] |= (points & 1) << variables
            variables += 1
    return variables


@step
def _enter_pairs(walk: Walk, equations: Equations) -> None:
    orbits, sequence, n = walk.orbits, walk.sequence, len(walk.sequence)
    equations.degree[:] = 0
    equations.cross[:] = 0
    equations.mean[:] = 0
    equations.variance[:] = 0
    for orbit, variable in enumerate(equations.variable_of):
        x = orbits.points[orbits.start[orbit]]
        for y in range(n):
            if walk.halves[sequence[x], sequence[y]] != 1 or not _counts_pair(walk, orbit, y):
                continue
            lane, other = walk.class_of[n + x - y], equations.variable_of[orbits.orbit_of[y]]
            if variable == other:  # both are fixed
                continue
            units = 2 * _length(walk, orbit) // equations.unit[lane]
            lost = units if sequence[x] == sequence[y] else -units
            equations.degree[lane, variable] += lost
            equations.degree[lane, other] += lost
            equations.cross[variable, other] ^= (units & 1) << lane
            equations.cross[other, variable] ^= (units & 1) << lane
            equations.mean[lane] += lost
            equations.variance[lane] += units * units


@step
def _set_needs(walk: Walk, equations: Equations, index: int) -> bool:
    """Can each class come to the index exactly?"""
    for lane, size in enumerate(walk.class_sizes):
        surplus = equations.pairs[lane] - index * size
        equations.need[lane] = surplus // equations.unit[lane]
        if surplus % equations.unit[lane]:
            return False
    return True


@step
def solve_parities(walk: Walk, equations: Equations, index: int) -> int:
    """The dimension d of the splits that are right modulo 2, or -1 if there is none.

    They are basis[d], plus any sum of basis[:d].
    """
    variables = _choose_variables(walk, equations)
    count_pairs(walk, walk.sequence, equations.pairs)
    _enter_pairs(walk, equations)
    if not _set_needs(walk, equations, index):
        return -1
    basis, dimension = equations.basis, variables + 1
    for variable in range(variables):
        basis[variable] = 1 << variable
    basis[variables] = 1 << WORD
    equations.low[:] = 0
    equations.high[:] = 0
    for lane, degrees in enumerate(equations.degree):
        degrees[WORD], equation = -equations.need[lane], int64(0)
        for variable in range(WORD + 1):
            equation |= (degrees[variable] & 1) << variable
            equations.low[variable] |= (degrees[variable] & 1) << lane
            equations.high[variable] |= (degrees[variable] >> 1 & 1) << lane
        dimension = keep_solutions(basis, dimension, equation)
    for equation in equations.sizes:
        if equation:
            dimension = keep_solutions(basis, dimension, equation)
    return dimension - 1 if dimension and basis[dimension - 1] >> WORD else -1


@step
def misses(equations: Equations, split: int) -> int:
    """For a split that is right modulo 2, a bit for each class that is wrong modulo 4."""
    low, high = equations.low[WORD], equations.high[WORD]
    split &= ~(1 << WORD)
    while split:
        variable = unsigned(lowest_bit(split))
        high ^= equations.high[variable] ^ low & equations.low[variable]
        low ^= equations.low[variable]
        split &= split - 1
        others = split
        while others:
            high ^= equations.cross[variable, unsigned(lowest_bit(others))]
            others &= others - 1
    return int(high)


@step
def chance_of_split(equations: Equations) -> float:
    """That one which is right modulo 2 is right altogether, if the losses were normal."""
    chance = _GAIN_FROM_THE_TOTAL
    for lane, variance in enumerate(equations.variance):
        off = equations.mean[lane] - 2 * equations.need[lane]
        spread = max(variance, 1)
        chance *= min(1.0, math.sqrt(8 / math.pi / spread)) * math.exp(-off * off / (2 * spread))
    for equation in equations.sizes:
        if equation:
            chance *= min(1.0, math.sqrt(8 / math.pi / ones(equation)))
    return chance
