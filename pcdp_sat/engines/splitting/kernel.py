"""Walk among the unions, and try the splits of the better ones."""

import numpy as np

from pcdp_sat.engines.splitting.equations import (
    MAX_VARIABLES,
    blank_equations,
    chance_of_split,
    solve_parities,
)
from pcdp_sat.engines.splitting.sieve import MAX_DIMENSION, blank_sieve, try_splits
from pcdp_sat.engines.splitting.unions import Walk, start_walk, take_step
from pcdp_sat.engines.symmetries.orbits import deal, difference_classes, point_orbits
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import scramble, seeded, shuffle, wrapping_sum
from pcdp_sat.support.jit import int64, kernel, step

_DEALS = 20
_LEAST_FREEDOM = 6  # orbits beyond the classes: with fewer, the equations seldom have a solution
_DRAWS = 12
_FIRST_STEPS = 12  # a random start is not worth splitting
_REMEMBERED = 1024
_SET_UP_PER_ORBIT = 20
_SPLITTING_PER_WALKING = 10


@step
def _is_new(walk: Walk, seen: Ints) -> bool:
    """Unions that are equivalent under x -> -x + b have the same deviations."""
    mark: int = int64(0)
    for deviation in walk.deviation:
        mark = scramble(wrapping_sum(mark, int64(deviation)))
    is_new = seen[mark % _REMEMBERED] != mark
    seen[mark % _REMEMBERED] = mark
    return bool(is_new)


@kernel
def split_unions(
    index: int, symmetry: Ints, work: int, seed: int, sequence: Ints
) -> tuple[bool, int, float]:
    """Search from a random start, until `sequence` holds a design or the work is spent.

    Returns whether it does, the work done, and how many designs that work should give on average.
    """
    n, rng = len(sequence), seeded(seed)
    orbits = point_orbits(n, symmetry)
    class_of, class_sizes = difference_classes(n, symmetry)
    order = np.arange(len(orbits.start) - 1)
    if len(class_sizes) > min(MAX_VARIABLES, len(order) - _LEAST_FREEDOM):
        return False, n, 0.0
    for _ in range(_DEALS):
        shuffle(rng, order)
        values, differences = deal(orbits, order, rng)
        if differences == index * (n - 1):
            break
    else:
        return False, _DEALS * n, 0.0
    walk = start_walk(orbits, class_of, class_sizes, symmetry, values, index)
    equations, sieve = blank_equations(walk), blank_sieve(sequence)
    seen = np.zeros(_REMEMBERED, np.int64)
    walking = splitting = now = 0
    cutoff, promise = 0, 0.0
    while walking + splitting < work or now < 2 * _FIRST_STEPS:
        now += 1
        cost = take_step(walk, now, _DRAWS, rng)
        walking += (_DRAWS + 1) * n
        # The cutoff follows the cost that gives the splits their share of the work.
        is_over_share = splitting > _SPLITTING_PER_WALKING * walking
        if now <= _FIRST_STEPS:
            cutoff = cost
        elif cost > cutoff and not is_over_share:
            cutoff += 1 + cutoff // 32
        elif cost <= cutoff and is_over_share:
            cutoff -= 1 + cutoff // 32
        if now <= _FIRST_STEPS or cost > cutoff or not _is_new(walk, seen):
            continue
        dimension = solve_parities(walk, equations, index)
        splitting += _SET_UP_PER_ORBIT * len(order)
        if dimension >= 0:
            is_found, done = try_splits(walk, equations, sieve, index, dimension)
            splitting += done
            promise += chance_of_split(equations) * (1 << min(dimension, MAX_DIMENSION))
            if is_found:
                return True, walking + splitting, promise
    return False, walking + splitting, promise
