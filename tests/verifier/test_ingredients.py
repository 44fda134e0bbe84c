import random
from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
import oracles
import pytest

from pcdp_sat.verifier import ingredients
from pcdp_sat.verifier.synchronization import measure_system_index

CDM = [[0, 0, 0, 0, 0], [0, 1, 2, 3, 4], [0, 2, 4, 1, 3]]
HDM = [[1, 2, 3, 5, 6, 7], [2, 1, 6, 7, 3, 5], [3, 7, 1, 6, 5, 2]]
PDM = [[2, 3, 5, 6, 4], [1, 6, 7, 3, 4], [7, 1, 6, 5, 4]]


def neighbours(rows, n):
    """The matrix with one entry set to each value, or two entries of a row exchanged."""
    for r, column in product(range(len(rows)), range(len(rows[0]))):
        for value in range(-1, n + 1):
            edited = np.array(rows)
            edited[r, column] = value
            yield edited
        edited = np.array(rows)
        edited[r, [0, column]] = edited[r, [column, 0]]
        yield edited


@pytest.mark.parametrize("homogeneous", [False, True])
@pytest.mark.parametrize(
    ("rows", "n", "hole"), [(CDM, 5, 0), (CDM[1:], 5, 0), (CDM[2:], 5, 0), (HDM, 8, 2)]
)
def test_difference_matrices(fault_figures, rows, n, hole, homogeneous):
    for matrix in neighbours(rows, n):
        whole = matrix.tolist() + [[0] * (n - hole)] * homogeneous
        is_one = oracles.is_difference_matrix(whole, n, hole) and set(matrix.flat) <= {*range(n)}
        fault = fault_figures(ingredients.check_difference_matrix, matrix, n, hole, homogeneous)
        assert (fault is None) == is_one


@pytest.mark.parametrize(
    ("rows", "n", "hole", "figures"),
    [
        ([[0, 0], [0, 1]], 3, 0, [2, 3]),
        ([[0, 0, 0], [0, 1, 3]], 3, 0, [3, 0, 2]),
        ([[0, 0, 0], [0, 1, 2]], 2, -1, [2, -1]),
        ([[0, 0], [1, 2]], 3, 1, None),
        ([[0, 0], [0, 2]], 3, 1, [0, 1, 0, 1, 0]),
    ],
)
def test_the_shape_the_entries_and_the_hole(fault_figures, rows, n, hole, figures):
    check = ingredients.check_difference_matrix
    assert fault_figures(check, np.array(rows), n, hole, False) == figures


def test_extendible_partial_matrices(fault_figures):
    def check(matrix):
        ingredients.check_partial_matrix(matrix, 8)
        ingredients.check_extendible(matrix, 8)

    for matrix in neighbours(PDM, 8):
        is_one = oracles.is_extendible_pdm(matrix.tolist(), 8) and set(matrix.flat) <= {*range(8)}
        assert (fault_figures(check, matrix) is None) == is_one
    assert fault_figures(check, np.array(PDM[:2])) == [2, 3]
    assert fault_figures(check, np.array(PDM)[:, 1:]) == [4, 5]


def test_a_row_of_a_partial_matrix_has_no_repeat(fault_figures):
    rows = np.array([[0, 1], [0, 2], [4, 4]])
    assert fault_figures(ingredients.check_partial_matrix, rows, 5) == [2, 4, 2, 1]


def test_the_missing_triples_may_repeat_a_difference_three_times(fault_figures):
    rng, seen = random.Random(0), set()
    for _ in range(300):
        triples = [rng.sample(range(9), 3) for _ in range(3)]
        counts = Counter((x - y) % 9 for triple in triples for x, y in permutations(triple, 2))
        matrix = np.array([[x for x in range(9) if x not in triple] for triple in triples])
        fault = fault_figures(ingredients.check_extendible, matrix, 9)
        seen.add(most := max(counts.values()))
        assert (fault is None) == (most <= 3)
        assert not fault or counts[fault[0]] == fault[1] == most
    assert {3, 4} <= seen


@pytest.mark.parametrize("n", [2, 7, 8])
def test_almost_difference_sets(fault_figures, n):
    measure = ingredients.measure_almost_difference_set
    for points in (c for k in range(1, n + 1) for c in combinations(range(n), k)):
        counts = [sum((x + g) % n in points for x in points) for g in range(1, n)]
        least, most = min(counts), max(counts)
        if most - least <= 1:
            assert measure(np.array(points), n) == (least, counts.count(least))
        else:
            figures = [counts.index(least) + 1, least, counts.index(most) + 1, most]
            assert fault_figures(measure, np.array(points), n) == figures


@pytest.mark.parametrize("points", [[1, 2, 4, 4], [1, 2, -3], [7, 1, 3]])
def test_the_points_of_a_difference_set_are_distinct_and_in_the_group(fault_figures, points):
    assert fault_figures(ingredients.measure_almost_difference_set, np.array(points), 7) == [0, 6]


@pytest.mark.parametrize("n", [2, 5])
def test_the_index_of_a_difference_system(n):
    for marker in product(range(-1, 3), repeat=n):
        assert measure_system_index(np.array(marker), 3) == oracles.system_index(marker)


@pytest.mark.parametrize("symbol", [-2, 3])
def test_a_marker_keeps_to_its_alphabet(fault_figures, symbol):
    assert fault_figures(measure_system_index, np.array([0, -1, symbol]), 3) == [symbol, 0, 2]
