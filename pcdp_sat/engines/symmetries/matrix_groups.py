"""Groups of row permutations and multipliers, under which a matrix may be sought."""

import math
import random
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from pcdp_sat.support.arrays import Ints

Element = tuple[int, ...]
"""(u, p0, p1, ...): row i of the image is u times row p_i."""

_MAX_ORDER = 72
_MAX_MULTIPLIER_ORDER = 12
_DRAWS = 3000


def _generated(generators: list[Element], n: int) -> frozenset[Element] | None:
    elements = [(1 % n, *range(len(generators[0]) - 1))]
    for u, *rows in elements:
        for v, *others in generators:
            if (product := (u * v % n, *(rows[i] for i in others))) not in elements:
                elements.append(product)
        if len(elements) > _MAX_ORDER:
            return None
    return frozenset(elements)


def _signature(group: frozenset[Element]) -> tuple[tuple[int, ...], ...]:
    """The same for groups that differ only in how the rows are numbered."""
    return tuple(
        sorted(
            (
                u,
                sum(p == i for i, p in enumerate(rows)),
                sum(rows[p] == i for i, p in enumerate(rows)),
            )
            for u, *rows in group
        )
    )


def candidate_groups(n: int, rows: int, seed: int) -> Iterator[Ints]:
    """Distinct groups: first those that most often work, and the trivial one, then random ones."""
    rng, identity = random.Random(seed), tuple(range(rows))
    units = [
        u
        for u in range(1, n + 1)
        if math.gcd(u, n) == 1
        and any(pow(u, e, n) == 1 for e in range(1, _MAX_MULTIPLIER_ORDER + 1))
    ]

    def draw() -> Element:
        permutation = rng.choice([identity, *[tuple(rng.sample(identity, rows))] * 3])
        return rng.choice([1, n - 1, *[rng.choice(units or [1])] * 2]), *permutation

    klein: list[Element] = [(1, 1, 0, 3, 2), (1, 2, 3, 0, 1)]
    favourites = [[*klein, (1, 0, 2, 3, 1)], klein] if rows == 4 else []
    favourites += [[(n - 1, *identity)], [(1, *identity)]]
    seen = set()
    for i in range(_DRAWS):
        generators = favourites[i] if i < len(favourites) else [draw() for _ in range(1 + i % 3)]
        group = _generated(generators, n)
        if group and _signature(group) not in seen:
            seen.add(_signature(group))
            yield np.array(sorted(group))


def item_orbits(group: Ints, n: int, hole: int) -> tuple[Ints, Ints]:
    """The orbit of each item "row s minus row r is g", as [r, s, g], and the orbits' sizes.

    The differences in the hole get -1.
    """
    rows, g = group.shape[1] - 1, np.arange(n)
    pairs = np.array(list(combinations(range(rows), 2)))
    numbers = np.full((rows, rows, n), -1)
    numbers[pairs[:, 0], pairs[:, 1]] = np.arange(len(pairs) * n).reshape(-1, n)
    numbers[pairs[:, 1], pairs[:, 0]] = numbers[pairs[:, 0], pairs[:, 1]][:, -g]
    if hole:
        numbers[:, :, :: n // hole] = -1
    images = [numbers[np.ix_(p, p, pow(int(u), -1, n) * g % n)] for u, *p in group]
    least = np.min(images, axis=0)
    firsts, counts = np.unique(least[least >= 0], return_counts=True)
    return np.where(least < 0, -1, np.searchsorted(firsts, least)), counts // 2


def develop(columns: Ints, group: Ints, n: int) -> Ints:
    """The matrix of all images of these columns, with a first row of zeros."""
    images = np.vstack([element[0] * columns[:, element[1:]] for element in group])
    return np.unique((images - images[:, :1]) % n, axis=0).T
