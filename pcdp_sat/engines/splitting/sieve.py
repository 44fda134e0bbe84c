"""Trying millions of splits, many at once.

A *choice* says which vectors of the basis are added to the first split. The classes that it
misses modulo 4 are a quadratic function of it, so the next choice of a Gray code costs one xor.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.gf2 import lowest_bit, sum_of
from pcdp_sat.engines.splitting.equations import FIXED, Equations, misses
from pcdp_sat.engines.splitting.unions import Walk, set_value
from pcdp_sat.engines.symmetries.orbits import first_point
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import allocating_step, int64, step, unsigned

MAX_DIMENSION = 24
_INNER = 10
_CHUNK = 64
_CHOICES_PER_WORK = 256
_WORK_PER_HIT = 20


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
    """Fill in the choices that take one more vector, from those that do not."""
    later = table[half : 2 * half]
    for i in range(half):
        later[i] = table[i] ^ slope


@step
def _add(table: Ints, change: Ints) -> None:
    for i in range(len(table)):
        table[i] ^= change[i]


@step
def _add_and_look(table: Ints, change: Ints, value: int) -> bool:
    """Does the table then hold the value? Most of the time goes here, and this becomes SIMD."""
    least = np.uint16(1)
    for i in range(1 << _INNER):
        table[i] ^= change[i]
        least = min(least, np.uint16(table[i] ^ value))
    return bool(least == 0)


@step
def _holds(table: Ints, value: int) -> bool:
    """Does its first chunk have the low 16 bits of the value?"""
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
        choice &= choice - 1
        change ^= sieve.first[vector] ^ sum_of(sieve.second[vector], choice)
    return int(change)


@step
def _write_split(walk: Walk, equations: Equations, split: int, sequence: Ints) -> None:
    for orbit, variable in enumerate(equations.variable_of):
        value = walk.sequence[first_point(walk.orbits, orbit)]
        has_moved = variable != FIXED and split >> variable & 1
        set_value(walk.orbits, sequence, orbit, walk.partner[value] if has_moved else value)


@step
def _has_index(sequence: Ints, index: int) -> bool:
    n = len(sequence)
    for shift in range(1, n // 2 + 1):
        hits = 0
        for x in range(n):
            hits += sequence[x] == sequence[x - shift]
        if hits > index:
            return False
    return True


@step
def try_splits(
    walk: Walk, equations: Equations, sieve: Sieve, index: int, dimension: int
) -> tuple[bool, int]:
    """Is one of the solutions modulo 2 a design? That is then in the sieve. The work comes too."""
    basis = equations.basis
    origin, dimension = basis[dimension], min(dimension, MAX_DIMENSION)
    _prepare(equations, sieve, origin, dimension)
    missed = start = misses(equations, origin)
    work = 2 * dimension**2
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
                work += _WORK_PER_HIT
                choice = (turn ^ turn >> 1) << _INNER | inner
                if _change_by(sieve, choice) != start:
                    continue
                _write_split(walk, equations, origin ^ sum_of(basis, choice), sieve.sequence)
                work += len(sieve.sequence)
                if _has_index(sieve.sequence, index):
                    return True, work
    return False, work
