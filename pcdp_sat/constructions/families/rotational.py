"""Blocks of size k at index k - 1, from a design that has one block of k - 1 points."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from pcdp_sat.constructions.families.multiples import Bases
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact, ranks
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import is_prime, logarithms
from pcdp_sat.support.arrays import Ints

_SHAPES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 1)],
    6: [(0, 1, 4), (0, 2, 3)],
    8: [(0, 1, 2, 4)],
}
_MODULI = {3: 6, 4: 4, 6: 12, 8: 8}
_EXCEPTIONS = {(6, 13), (6, 37), (8, 17), (8, 89)}

_Blocks = list[tuple[Ints, Ints]]
"""Blocks of Z_(k-1) x Z_p, in families: the row of each point, and [block, point] its residue."""


def _is_usable(k: int, p: int) -> bool:
    return k in _MODULI and p % _MODULI[k] == 1 and is_prime(p) and (k, p) not in _EXCEPTIONS


def _triples(p: int, logs: list[int], powers: Ints) -> _Blocks:
    w = int(powers[(p - 1) // 3])

    def differ(a: int, b: int) -> bool:
        return (logs[a % p] - logs[b % p]) % 2 == 1

    def base_blocks() -> Iterator[tuple[int, int, int]]:
        for x, y in product(range(1, p), repeat=2):
            if differ(x, y) and (p % 4 == 3 or differ(1 - w, x - y)):
                for z in range(1, p):
                    if z not in (x, y) and differ(z, 1) and differ(x - z, y - z):
                        yield x, y, z

    x, y, z = next(base_blocks())
    return [
        (np.array([1, 1, 0]), np.outer(powers[::2], [x, y, z]) % p),
        (np.array([0, 0, 0]), np.outer(powers[: (p - 1) // 3 : 2], [1, w, w * w % p]) % p),
    ]


def _values(
    k: int, p: int, logs: list[int], chosen: list[int], used: set[tuple[int, int]]
) -> list[int] | None:
    """A value for each entry of the shapes, such that no kind of difference has a class twice."""
    entries = [(shape, row) for shape in _SHAPES[k] for row in shape]
    if len(chosen) == len(entries):
        return chosen
    shape, row = entries[len(chosen)]
    earlier = []  # the entries of this shape so far: their distance in rows, and their value
    for (its_shape, other), value in zip(entries, chosen, strict=False):
        if its_shape == shape:
            earlier.append((min((row - other) % (k - 1), (other - row) % (k - 1)), value))
    largest = p // 2 if chosen else 1  # a multiplier makes the first value 1
    for x in range(1, largest + 1):
        differences = [(0, x)]
        for kind, y in earlier:
            differences += [(kind, (x + y) % p), (kind, (x - y) % p)]
        classes = {(kind, logs[d] % len(entries)) for kind, d in differences if d}
        is_new = len(classes) == len(differences) and used.isdisjoint(classes)
        if is_new and (found := _values(k, p, logs, [*chosen, x], used | classes)):
            return found
    return None


def _paired(k: int, p: int, logs: list[int], powers: Ints) -> _Blocks:
    values = _values(k, p, logs, [], set())
    assert values
    multipliers = powers[: (p - 1) // 2 : len(values)]
    remaining = iter(values)
    blocks = []
    for shape in _SHAPES[k]:
        residues = np.outer(multipliers, np.outer([next(remaining) for _ in shape], [1, -1])) % p
        blocks += [((np.repeat(shape, 2) + turn) % (k - 1), residues) for turn in range(k - 1)]
    return blocks


def rotational(design: Design, k: int, p: int) -> Design:
    """Lengthen a design of index k - 1 by a prime factor, with new blocks of size k.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    One block of k - 1 points is set aside, and every other block gets p copies, as in
    `pcdp_product`. The short block keeps one copy. The (k - 1)(p - 1) points of its other copies
    are regrouped in blocks of size k, which are multiples of a few base blocks over Z_(k-1) x Z_p.

    Args:
        design: An (n, m, k - 1)-PCDP with a block of k - 1 points, and none of more than k.
        k: The size of the new blocks: 3, 4, 6 or 8.
        p: A prime. It must be 1 modulo 6 for k = 3, modulo 4 for k = 4, modulo 12 for k = 6, and
            modulo 8 for k = 8. For k = 6 it is not 13 or 37, and for k = 8 not 17 or 89.

    Returns:
        An (np, mp - (p - 1)/k, k - 1)-PCDP. It again has a block of k - 1 points and none of more
        than k, so the step can be repeated.

    Raises:
        InputError: If an argument does not meet its condition.

    Examples:
        >>> from pcdp_sat import Design
        >>> from pcdp_sat.constructions import rotational
        >>> rotational(Design([0, 0, 0]), 4, 5)
        <(15, [3^1 4^3], 3)-PCDP>
    """
    require(_is_usable(k, p), "k = 3, 4, 6 or 8, and a prime p that suits it")
    require(
        design.index < k and k - 1 in design.sizes and max(design.sizes) <= k,
        f"index {k - 1}, a block of that size, and none above {k}",
    )
    # Row y holds the points x + ny. The other blocks get a copy for each c, at y = (rank + 1)c.
    inverses = np.array([pow(i, -1, p) for i in range(1, k + 1)])[ranks(design.array)]
    grid = design.array * p + np.arange(p)[:, None] * inverses % p
    short = np.array(design.blocks[design.sizes.index(k - 1)])
    logs = logarithms(p)
    powers = np.argsort(logs[1:]) + 1
    blocks = _triples(p, logs.tolist(), powers) if k == 3 else _paired(k, p, logs.tolist(), powers)
    label = design.m * p
    for rows, residues in blocks:
        grid[residues, short[rows]] = label + np.arange(len(residues))[:, None]
        label += len(residues)
    return Design(compact(grid.ravel()))


def plans(base: Plan, p: int, bases: Bases) -> Iterator[Plan]:
    k = base.index + 1
    if _is_usable(k, p) and k - 1 in base.sizes and base.largest <= k:
        parameters = base.n * p, base.m + (p - 1) * (base.m * k - 1) // k, k - 1
        rule = f"a rotational frame with blocks of size {k}"
        yield Plan.of(parameters, k, rule, rotational, base.recipe, k, p, sizes=[k - 1])
