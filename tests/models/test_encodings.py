"""Each encoding has exactly the solutions that brute force finds."""

from itertools import permutations, product

import oracles
import pytest

from pcdp_sat import Symmetry
from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.dss import SystemEncoding
from pcdp_sat.encodings.matrices import MatrixEncoding, PartialMatrixEncoding
from pcdp_sat.encodings.pcdp import PackingEncoding


@pytest.mark.parametrize(
    ("n", "m", "index"),
    [
        (1, 1, 0),
        (4, 1, 4),
        (4, 4, 0),
        (6, 2, 3),
        (6, 2, 4),
        (6, 3, 1),
        (6, 3, 2),
        (7, 2, 3),
        (7, 3, 2),
        (8, 3, 2),
        (8, 5, 1),
        (8, 2, 4),
    ],
)
def test_partitions(solutions, n, m, index):
    expected = sorted(map(list, oracles.partitions(n, m, index)))
    assert solutions(PackingEncoding(Request.of(n, m), index), n * m) == expected


def first_use(sequence, symbols):
    return sorted(symbols, key=sequence.index)


@pytest.mark.parametrize(
    ("n", "m", "index", "asked", "alike"),
    [
        (6, 3, 3, {"sizes": [1, 4, 1]}, [0, 2]),
        (7, 3, 2, {"balanced": True, "pins": {1: 0}}, [1, 2]),
        (7, 3, 4, {"rounds": True}, [0, 1, 2]),
        (6, 4, 2, {"min_gap": 2}, []),
    ],
)
def test_constraints(solutions, n, m, index, asked, alike):
    expected = [
        list(s)
        for s in product(range(m), repeat=n)
        if oracles.meets(s, range(m), **asked)
        and oracles.index_of(s) <= index
        and first_use(s, alike) == alike
    ]
    assert expected
    assert solutions(PackingEncoding(Request.of(n, m, asked), index), n * m) == expected


def test_symmetry(solutions):
    expected = [
        list(s)
        for s in product(range(3), repeat=8)
        if len(set(s)) == 3
        and oracles.index_of(s) <= 4
        and all(s[(3 * x + 2) % 8] == [1, 0, 2][s[x]] for x in range(8))
    ]
    assert expected
    assert solutions(PackingEncoding(Request.of(8, 3), 4, Symmetry(3, 2, (2,))), 24) == expected


@pytest.mark.parametrize(
    ("n", "rows", "hole"), [(4, 3, 0), (5, 4, 0), (7, 3, 0), (8, 4, 2), (6, 3, 2)]
)
def test_difference_matrices(solutions, n, rows, hole):
    firsts = [g for g in range(n) if not hole or g % (n // hole)]
    top = [[0] * len(firsts), firsts]
    mates = [
        list(p) for p in permutations(firsts) if oracles.is_difference_matrix([*top, p], n, hole)
    ]
    expected = [
        [*top, *rest]
        for rest in product([row for row in mates if hole or row[0] == 0], repeat=rows - 2)
        if oracles.is_difference_matrix([*top, *rest], n, hole)
    ]
    assert solutions(MatrixEncoding(n, rows, hole), (rows - 2) * len(firsts) * n) == expected


@pytest.mark.parametrize(("n", "exists"), [(4, False), (6, False), (7, True)])
def test_partial_matrices(solutions, n, exists):
    rows = list(map(list, permutations(range(1, n), n - 3)))

    def fit(upper, lower):
        return len({(a - b) % n for a, b in zip(upper, lower, strict=True)}) == n - 3

    mates = {tuple(row): [r for r in rows if fit(row, r)] for row in rows if row == sorted(row)}
    matrices = ([list(first), *rest] for first in mates for rest in product(mates[first], repeat=2))
    expected = [m for m in matrices if fit(*m[1:]) and oracles.is_extendible_pdm(m, n)]
    assert bool(expected) == exists
    assert solutions(PartialMatrixEncoding(n), 2 * n * n) == expected


@pytest.mark.parametrize(
    ("n", "alphabet", "index", "redundancy"), [(7, 2, 1, 4), (6, 3, 2, 4), (8, 2, 2, 6)]
)
def test_systems(solutions, n, alphabet, index, redundancy):
    markers = ([0, 1, *rest] for rest in product(range(-1, alphabet), repeat=n - 2))
    expected = [
        s for s in markers if n - s.count(-1) <= redundancy and oracles.system_index(s) >= index
    ]
    assert solutions(SystemEncoding(n, alphabet, index, redundancy), n * alphabet) == expected
