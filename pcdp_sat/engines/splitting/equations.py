"""The equations that a split of the unions must meet.

A variable z_o says whether orbit o goes to the other block of its union. The pairs of one class
of differences that are lost by it are a sum of terms w (z_o xor z_p), and must be a known number.
Modulo 2 that is a linear equation, and modulo 4 a quadratic one.
"""

import math
from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.gf2 import keep_solutions, lowest_bit, ones, sum_of
from pcdp_sat.engines.splitting.unions import Walk
from pcdp_sat.engines.symmetries.orbits import first_point, orbit_size, span
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

MAX_VARIABLES = 62
"""The most variables, and the most classes."""
_ALWAYS_ONE, FIXED = MAX_VARIABLES, MAX_VARIABLES + 1
"""Two more variables, which are always 1 and always 0."""
_GAIN_FROM_THE_TOTAL = 6.0  # the sizes fix the sum of all losses, which saves about one class


class Equations(NamedTuple):
    variable_of: Ints  # by orbit
    members: Ints  # the points of a union, in the row of its lower block
    union_sizes: Ints  # by lower block
    size_parities: Ints  # by lower block: the variables that change the parity of its size
    unit: Ints  # by class: pairs come and go in multiples of this
    surplus: Ints  # by class: the pairs that must be lost
    mean: Ints  # by class: twice the units that a random split loses
    variance: Ints  # by class: four times the variance of that
    parities: Ints  # by class: the variables of its equation modulo 2
    low: Ints  # by variable: bit 0 of its coefficient in each class
    high: Ints  # likewise, bit 1
    cross: Ints  # [variable, later variable]: a bit for each class in which their w is odd
    basis: Ints


@step
def _is_counted_from(walk: Walk, orbit: int, other: int) -> bool:
    """The pairs between two orbits are counted from the first point of the longer one."""
    return (orbit_size(walk.orbits, other), other) < (orbit_size(walk.orbits, orbit), orbit)


@allocating_step
def blank_equations(walk: Walk) -> Equations:
    orbits, n, m = walk.orbits, len(walk.sequence), len(walk.partner)
    count, classes = len(walk.adds), len(walk.class_sizes)
    unit = np.zeros(classes, np.int64)
    for orbit in range(count):
        points = orbits.points[span(orbits, orbit)]
        for y, other in enumerate(orbits.orbit_of):
            if _is_counted_from(walk, orbit, other):
                lane = walk.class_of[n + points[0] - y]
                unit[lane] = math.gcd(unit[lane], 2 * len(points))
    for lane in range(classes):
        unit[lane] = max(unit[lane], 1)
    return Equations(
        variable_of=np.zeros(count, np.int64),
        members=np.zeros((m, n), np.int64),
        union_sizes=np.zeros(m, np.int64),
        size_parities=np.zeros(m, np.int64),
        unit=unit,
        surplus=np.zeros(classes, np.int64),
        mean=np.zeros(classes, np.int64),
        variance=np.zeros(classes, np.int64),
        parities=np.zeros(classes, np.int64),
        low=np.zeros(FIXED + 1, np.int64),
        high=np.zeros(FIXED + 1, np.int64),
        cross=np.zeros((FIXED + 1, FIXED + 1), np.int64),
        basis=np.zeros(MAX_VARIABLES + 1, np.int64),
    )


@step
def _union_of(walk: Walk, point: int) -> int:
    block = walk.sequence[unsigned(point)]
    return int(min(block, walk.partner[unsigned(block)]))


@step
def _list_members(walk: Walk, equations: Equations) -> None:
    equations.union_sizes[:] = 0
    for point in walk.orbits.points:
        union = _union_of(walk, point)
        equations.members[union, equations.union_sizes[union]] = point
        equations.union_sizes[union] += 1


@step
def _choose_variables(walk: Walk, equations: Equations) -> int:
    """Exchanging the two blocks of a union gives nothing new, so that is ruled out.

    In a union of odd size the parities of the sizes do so. In any other, one orbit stays fixed.
    Of the unions that are images of each other, the lowest stands for all.
    """
    orbits, variables = walk.orbits, 0
    equations.size_parities[:] = 0
    for orbit in range(len(equations.variable_of)):
        union, points = len(walk.partner), 0
        for point in orbits.points[span(orbits, orbit)]:
            if _union_of(walk, point) < union:
                union, points = _union_of(walk, point), 0
            points += _union_of(walk, point) == union
        is_first = orbits.orbit_of[equations.members[union, 0]] == orbit
        stays = walk.partner[union] == union or (is_first and equations.union_sizes[union] % 2 == 0)
        if stays or variables == MAX_VARIABLES:
            equations.variable_of[orbit] = FIXED
        else:
            equations.variable_of[orbit] = variables
            equations.size_parities[union] |= (points & 1) << variables
            variables += 1
    return variables


@step
def _add_term(equations: Equations, lane: int, variable: int, coefficient: int) -> None:
    at, odd = unsigned(variable), (coefficient & 1) << lane
    equations.high[at] ^= (coefficient >> 1 & 1) << lane ^ equations.low[at] & odd
    equations.low[at] ^= odd
    equations.parities[unsigned(lane)] ^= (coefficient & 1) << variable


@step
def _enter_pairs(walk: Walk, equations: Equations, orbit: int) -> None:
    """Those that the first point of an orbit stands for."""
    orbits, sequence, n = walk.orbits, walk.sequence, len(walk.sequence)
    x, size = first_point(orbits, orbit), orbit_size(orbits, orbit)
    union, variable = _union_of(walk, x), equations.variable_of[orbit]
    for y in equations.members[union, : equations.union_sizes[union]]:
        other, is_inside = orbits.orbit_of[unsigned(y)], sequence[unsigned(y)] == sequence[x]
        lane = walk.class_of[unsigned(n + x - y)]
        if other == orbit and y != x:
            equations.surplus[lane] += size * is_inside
        if not _is_counted_from(walk, orbit, other):
            continue
        at, other_variable = unsigned(lane), equations.variable_of[unsigned(other)]
        equations.surplus[at] += 2 * size * is_inside
        if variable != other_variable:  # else both are fixed
            units = 2 * size // equations.unit[at]
            lost = units * (2 * is_inside - 1)
            _add_term(equations, lane, variable, lost)
            _add_term(equations, lane, other_variable, lost)
            first, second = min(variable, other_variable), max(variable, other_variable)
            equations.cross[unsigned(first), unsigned(second)] ^= (units & 1) << lane
            equations.mean[at] += lost
            equations.variance[at] += units * units


@step
def _set_up(walk: Walk, equations: Equations, index: int, variables: int) -> bool:
    """Can each class come to the index exactly?"""
    equations.cross[:variables, :variables] = 0
    for table in (
        equations.low,
        equations.high,
        equations.parities,
        equations.mean,
        equations.variance,
    ):
        table[:] = 0
    for lane, size in enumerate(walk.class_sizes):
        equations.surplus[lane] = -index * size
    for orbit in range(len(equations.variable_of)):
        _enter_pairs(walk, equations, orbit)
    for lane, surplus in enumerate(equations.surplus):
        need, rest = divmod(surplus, equations.unit[lane])
        if rest:
            return False
        _add_term(equations, lane, int64(_ALWAYS_ONE), -need)
    return True


@step
def solve_parities(walk: Walk, equations: Equations, index: int) -> int:
    """The dimension d of the splits that are right modulo 2, or -1 if there is none.

    They are basis[d], plus any sum of basis[:d].
    """
    _list_members(walk, equations)
    variables = _choose_variables(walk, equations)
    if not _set_up(walk, equations, index, variables):
        return -1
    basis, dimension = equations.basis, variables + 1
    for variable in range(variables):
        basis[variable] = 1 << variable
    basis[variables] = 1 << _ALWAYS_ONE
    for table in equations.parities, equations.size_parities:
        for equation in table:
            if equation:
                dimension = keep_solutions(basis, dimension, equation)
    return dimension - 1 if dimension and basis[dimension - 1] >> _ALWAYS_ONE else -1


@step
def misses(equations: Equations, split: int) -> int:
    """For a split that is right modulo 2, a bit for each class that is wrong modulo 4."""
    low, high = equations.low[_ALWAYS_ONE], equations.high[_ALWAYS_ONE]
    split &= ~(1 << _ALWAYS_ONE)
    while split:
        variable = unsigned(lowest_bit(split))
        high ^= equations.high[variable] ^ low & equations.low[variable]
        low ^= equations.low[variable]
        split &= split - 1
        high ^= sum_of(equations.cross[variable], split)
    return int(high)


@step
def chance_of_split(equations: Equations) -> float:
    """That one which is right modulo 2 is right altogether, if the losses were normal."""
    exponent, width = 0.0, 1.0
    for lane, variance in enumerate(equations.variance):
        off = equations.mean[lane] - 2 * equations.surplus[lane] / equations.unit[lane]
        exponent += off * off / (2 * max(variance, 1))
        width *= max(1.0, variance * math.pi / 8)
    for equation in equations.size_parities:
        width *= max(1.0, ones(equation) * math.pi / 8)
    return _GAIN_FROM_THE_TOTAL * math.exp(-exponent) / math.sqrt(width)
