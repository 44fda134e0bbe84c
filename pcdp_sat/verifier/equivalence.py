"""Equivalence of designs under the maps x -> ax + b, with the blocks unnumbered."""

import numpy as np

from pcdp_sat.support.arrays import Ints


def affine_maps(n: int) -> Ints:
    """A row for each map, with the image of each point."""
    points = np.arange(n)
    units = points[np.gcd(points, n) == 1]
    maps: Ints = (units[:, None, None] * points + points[:, None]).reshape(-1, n) % n
    return maps


def measure_class(sequence: Ints, maps: Ints) -> tuple[bytes, int]:
    """A name that equivalent designs, and only they, share. Also the number of automorphisms."""
    images = sequence[maps]
    rows = np.arange(len(maps))[:, None]
    # A partition is known by the first point of each point's block.
    first_points = np.empty((len(maps), sequence.max() + 1), np.uint16)
    for point in reversed(range(len(sequence))):
        first_points[rows[:, 0], images[:, point]] = point
    names = [row.tobytes() for row in first_points[rows, images]]
    return min(names), names.count(names[0])
