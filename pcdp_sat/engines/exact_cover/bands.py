"""Columns that stay close to (0, y, 2y, 3y), for an order tu in which u is coprime to 6.

Such a column clashes only with those of a nearby y. So the search is like laying a strip of
tiles, and it stays easy at orders for which no large symmetry is possible, such as 3p.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from pcdp_sat.support.arithmetic import combine
from pcdp_sat.support.arrays import Ints

_LARGEST_PART = 12
_LEAST_LENGTH = 11
_STEP = 6  # a multiple of every slope, so that an offset moves each difference by a few y


def bands(n: int) -> Iterator[Ints]:
    """Sets of columns: anything modulo t, and modulo u, one of a few offsets from the line."""
    t = math.gcd(n, 6 ** n.bit_length())
    u = n // t
    if t > _LARGEST_PART or u < _LEAST_LENGTH:
        return
    labels = np.array(list(product(range(t), repeat=3)))
    line = np.arange(u)[:, None, None] * np.array([1, 2, 3])
    directions = [d for d in product((0, 1, -1), repeat=3) if d > (0, 0, 0)]
    directions.sort(key=np.count_nonzero)
    for direction, sides in product(directions, ((0, 1, -1), (0, 1))):
        parts = [combine(labels, t, line + _STEP * side * np.array(direction), u) for side in sides]
        yield np.pad(np.concatenate(parts).reshape(-1, 3), ((0, 0), (1, 0)))
