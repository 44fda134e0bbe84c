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
_LARGE = 64
_LARGE_GROUPS = 24
_MOST_COLUMNS = 24


def _generated(generators: list[Element], n: int, most: int) -> frozenset[Element] | None:
    elements = [(1 % n, *range(len(generators[0]) - 1))]
    for u, *rows in elements:
        for v, *others in generators:
            if (product := (u * v % n, *(rows[i] for i in others))) not in elements:
                elements.append(product)
        if len(elements) > most:
            return None
    return frozenset(elements)


def _signature(group: frozenset[Element]) -> tuple[tuple[int, ...], ...]:
    """The same for groups that differ only in how the rows are numbered."""
    invariants = []
    for u, *rows in group:
        fixed = sum(p == i for i, p in enumerate(rows))
        fixed_by_square = sum(rows[p] == i for i, p in enumerate(rows))
        invariants.append((u, fixed, fixed_by_square))
    return tuple(sorted(invariants))


def _large_groups(n: int, hole: int, klein: list[Element]) -> list[list[Element]]:
    """Multipliers of any order, with the usual groups on rows, that leave few columns to find."""
    cycles = {frozenset(_powers(u, n)): u for u in range(n - 1, 0, -1) if math.gcd(u, n) == 1}
    three_cycle: Element = (1, 0, 2, 3, 1)
    on_rows = {1: [], 3: [three_cycle], 4: klein, 12: [*klein, three_cycle]}
    fixed = hole or 1  # the order of the subgroup in which a multiplier may fix points
    ranked = []
    for powers, u in cycles.items():
        # The columns that a multiplier fixes are a matrix by themselves, so they had best be none.
        if len(powers) == 1 or any(fixed % math.gcd(v - 1, n) for v in powers - {1}):
            continue
        for order in on_rows:
            size = len(powers) * order
            if size <= n <= _MOST_COLUMNS * size and (n - fixed) % size == 0:
                ranked.append((-size, u, order))
    ranked.sort()
    return [[(u, 0, 1, 2, 3), *on_rows[order]] for _, u, order in ranked[:_LARGE_GROUPS]]


def _powers(u: int, n: int) -> Iterator[int]:
    power = u
    while power != 1:
        yield power
        power = power * u % n
    yield 1


def candidate_groups(n: int, rows: int, hole: int, seed: int) -> Iterator[Ints]:
    """Distinct groups: first those that most often work, and the trivial one, then random ones."""
    rng = random.Random(seed)
    identity = tuple(range(rows))
    units = [
        u
        for u in range(1, n + 1)
        if math.gcd(u, n) == 1
        and any(pow(u, e, n) == 1 for e in range(1, _MAX_MULTIPLIER_ORDER + 1))
    ]

    def draw() -> Element:
        shuffled = tuple(rng.sample(identity, rows))
        permutation = rng.choice([identity, shuffled, shuffled, shuffled])
        unit = rng.choice(units or [1])
        multiplier = rng.choice([1, n - 1, unit, unit])
        return multiplier, *permutation

    klein: list[Element] = [(1, 1, 0, 3, 2), (1, 2, 3, 0, 1)]
    preferred: list[list[Element]] = []
    if rows == 4:
        if n > _LARGE:
            preferred += _large_groups(n, hole, klein)
        preferred += [[*klein, (1, 0, 2, 3, 1)], klein]
    preferred += [[(n - 1, *identity)], [(1, *identity)]]
    seen = set()
    for i in range(_DRAWS):
        if i < len(preferred):
            group = _generated(preferred[i], n, max(n, _MAX_ORDER))
        else:
            group = _generated([draw() for _ in range(1 + i % 3)], n, _MAX_ORDER)
        if group and _signature(group) not in seen:
            seen.add(_signature(group))
            yield np.array(sorted(group))


def item_orbits(group: Ints, n: int, hole: int) -> tuple[Ints, Ints]:
    """The orbit of each item "row s minus row r is g", as [r, s, g], and the orbits' sizes.

    The differences in the hole get -1.
    """
    rows = group.shape[1] - 1
    g = np.arange(n)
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


def least_seconds(group: Ints, n: int) -> list[int]:
    """The second entries that the least column of an orbit can have."""
    factors = []
    for u, first, second in group[:, :3].tolist():
        if (first, second) == (0, 1):
            factors.append(u)
        elif (first, second) == (1, 0):
            factors.append(-u)
    values = np.arange(n)
    return list(values[np.min(np.outer(factors, values) % n, axis=0) == values].tolist())


def develop(columns: Ints, group: Ints, n: int) -> Ints:
    """The matrix of all images of these columns, with a first row of zeros."""
    images = np.vstack([element[0] * columns[:, element[1:]] for element in group])
    return np.unique((images - images[:, :1]) % n, axis=0).T
