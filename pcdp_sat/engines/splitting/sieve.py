"""Trying millions of splits, many at once.

A *choice* says which vectors of the basis are added to the first split. The classes that it
misses modulo 4 are a quadratic function of it, so the next choice of a Gray code costs one xor.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.gf2 import lowest_bit
from pcdp_sat.engines.splitting.equations import FIXED, Equations, count_pairs, misses
from pcdp_sat.engines.splitting.unions import Walk, set_value
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

MAX_DIMENSION = 24
_INNER = 10
_CHUNK = 64
_CHOICES_PER_WORK = 256


class Sieve(NamedTuple):
    first: Ints  # by vector: how it changes the misses of the first split
    second: Ints  # [vector, vector]: how one changes what the other does
    slopes: Ints  # by vector: how it changes the misses of the present outer choice
    inner: Ints  # by choice of the first _INNER vectors: the same, in 16 classes only
    changes: Ints  # [vector, inner choice]: how a later vector changes that
    sequence: Ints  # of the split that was last tried in full


@allocating_step
def blank_sieve(sequence: Ints) -> Sieve:
    return Sieve(
        first=np.zeros(MAX_DIMENSION, np.int64),
        second=np.zeros((MAX_DIMENSION, MAX_DIMENSION), np.int64),
        slopes=np.zeros(MAX_DIMENSION, np.int64),
        inner=np.zeros(1 << _INNER, np.int16),
        changes=np.zeros((MAX_DIMENSION, 1 << _INNER), np.int16),
        sequence=sequence,
    )


@step
def _prepare(equations: Equations, sieve: Sieve, origin: int, dimension: int) -> None:
    basis, start = equations.basis, misses(equations, origin)
    sieve.inner[0] = 0
    for i in range(dimension):
        sieve.first[i] = sieve.slopes[i] = misses(equations, origin ^ basis[i]) ^ start
        for j in range(i):
            both = misses(equations, origin ^ basis[i] ^ basis[j]) ^ start
            sieve.second[i, j] = sieve.second[j, i] = both ^ sieve.first[i] ^ sieve.first[j]
        changes = sieve.changes[i]
        for j in range(min(i, _INNER)):
            _double(changes, 1 << j, sieve.second[i, j])
        if i < _INNER:
            _double(sieve.inner, 1 << i, sieve.first[i])
            _add(sieve.inner[1 << i : 2 << i], changes)


@step
def _double(table: Ints, half: int, slope: int) -> None:
    later = table[half : 2 * half]
    for i in range(half):
        later[i] = table[i] ^ slope


@step
def _add(table: Ints, change: Ints) -> None:
    for i in range(len(table)):
        table[i] ^= change[i]


@step
def _add_and_look(table: Ints, change: Ints, value: int) -> bool:
    """Nearly all the time is spent here, in a loop that the compiler turns into SIMD."""
    least = np.uint16(1)
    for i in range(1 << _INNER):
        table[i] ^= change[i]
        least = min(least, np.uint16(table[i] ^ value))
    return bool(least == 0)


@step
def _holds(table: Ints, value: int) -> bool:
    least = np.uint16(1)
    for i in range(_CHUNK):
        least = min(least, np.uint16(table[i] ^ value))
    return bool(least == 0)


@step
def _change_by(sieve: Sieve, choice: int) -> int:
    """How a choice changes the misses, in all classes."""
    change = int64(0)
    while choice:
        vector = unsigned(lowest_bit(choice))
        change ^= sieve.first[vector]
        choice &= choice - 1
        others = choice
        while others:
            change ^= sieve.second[vector, unsigned(lowest_bit(others))]
            others &= others - 1
    return int(change)


@step
def _is_design(walk: Walk, equations: Equations, split: int, index: int, sequence: Ints) -> bool:
    orbits = walk.orbits
    for orbit, variable in enumerate(equations.variable_of):
        value = walk.sequence[orbits.points[orbits.start[orbit]]]
        has_moved = variable != FIXED and split >> variable & 1
        set_value(orbits, sequence, orbit, walk.partner[value] if has_moved else value)
    count_pairs(walk, sequence, equations.pairs)
    for lane, size in enumerate(walk.class_sizes):  # noqa: SIM110, numba has no `all`
        if equations.pairs[lane] > index * size:
            return False
    return True


@step
def try_splits(
    walk: Walk, equations: Equations, sieve: Sieve, index: int, dimension: int
) -> tuple[bool, int]:
    """Is one of the solutions modulo 2 a design? That is then in the sieve. The work comes too."""
    origin, dimension = equations.basis[dimension], min(dimension, MAX_DIMENSION)
    _prepare(equations, sieve, origin, dimension)
    missed = start = misses(equations, origin)
    work = 6 * dimension**2
    for turn in range(1 << max(dimension - _INNER, 0)):
        work += (1 << _INNER) // _CHOICES_PER_WORK
        if turn:
            vector = unsigned(_INNER + lowest_bit(turn))
            missed ^= sieve.slopes[vector]
            for other in range(_INNER, MAX_DIMENSION):
                sieve.slopes[other] ^= sieve.second[vector, other]
            if not _add_and_look(sieve.inner, sieve.changes[vector], missed):
                continue
        choices = 1 << min(dimension, _INNER)
        for chunk in range(0, choices, _CHUNK):
            if not _holds(sieve.inner[chunk:], missed):
                continue
            for inner in range(chunk, min(chunk + _CHUNK, choices)):
                if sieve.inner[unsigned(inner)] != np.int16(missed):
                    continue
                work += 20
                choice = (turn ^ turn >> 1) << _INNER | inner
                if _change_by(sieve, choice) != start:
                    continue
                split = origin
                for i in range(dimension):
                    split ^= equations.basis[i] * (choice >> i & 1)
                work += len(equations.variable_of) * len(sieve.sequence) // 8
                if _is_design(walk, equations, split, index, sieve.sequence):
                    return True, work
    return False, work
