from itertools import permutations, product

import numpy as np
import oracles
import pytest

from pcdp_sat import InputError
from pcdp_sat.verifier import packing
from pcdp_sat.verifier.equivalence import affine_maps, measure_class


def test_blocks_pass_only_if_they_hold_each_point_once(fault_figures):
    for points in product(range(-1, 5), repeat=4):
        blocks = [points[:1], points[1:3], points[3:]]
        if sorted(points) == [0, 1, 2, 3]:
            owners = packing.check_partition(blocks).tolist()
            assert all(x in blocks[owner] for x, owner in enumerate(owners))
        else:
            least_missing = min({0, 1, 2, 3} - set(points))
            assert fault_figures(packing.check_partition, blocks)[-1] == least_missing


@pytest.mark.parametrize(
    ("blocks", "n", "figures"),
    [
        ([[0, 1], [2], [3, 1]], 4, [1, 0, 2]),
        ([[0, 1], [1, 2], [2]], 3, [1, 0, 1]),
        ([[0, 1], [2, 3, 4]], 3, [3, 0, 2]),
        ([[0, 1], [-1, 2]], 3, [-1, 0, 2]),
        ([[0, 1], [2]], 4, [3]),
        ([[2, 1, 0]] * 300, 3, [0, 0, 1]),
        ([[0], [1], []], 2, [2]),
    ],
)
def test_the_first_fault_of_each_kind_is_named(fault_figures, blocks, n, figures):
    assert fault_figures(packing.check_partition, blocks, n) == figures


def test_points_are_whole_numbers():
    with pytest.raises(InputError, match="points"):
        packing.check_partition([[0, 1.5]])


@pytest.mark.parametrize(
    ("sequence", "named"), [([0, -1, 1], -1), ([0, 3, 1], 3), ([0, 0, 2], 1), ([1, 1], 0)]
)
def test_a_stray_or_unused_symbol_is_named(fault_figures, sequence, named):
    assert fault_figures(packing.check_sequence, np.array(sequence))[-1] == named


def test_the_index_comes_with_the_least_shift_that_reaches_it():
    assert packing.measure_index(np.array([0])) == (0, None)
    for sequence in product(range(3), repeat=6):
        index = oracles.index_of(sequence)
        shift = next(g for g in range(1, 6) if oracles.phi(sequence, g) == index)
        assert packing.measure_index(np.array(sequence)) == (index, shift)


def test_a_difference_may_occur_as_often_as_the_index_and_no_more(fault_figures):
    sequence = np.array([0, 1, 0, 2, 2, 1, 1])
    assert fault_figures(packing.check_difference, sequence, 2, 2) is None
    assert fault_figures(packing.check_difference, sequence, 2, 1) == [2, 2, 1, 0, 2, 6, 1]


@pytest.mark.parametrize("n", [12, 13])
def test_a_long_list_of_pairs_is_cut_short_and_says_so(n):
    with pytest.raises(ValueError, match=f"{n} times") as fault:
        packing.check_difference(np.zeros(n, int), 1, 0)
    assert (str(fault.value).count("("), "..." in str(fault.value)) == (12, n > 12)


def test_sizes_may_come_in_any_order(fault_figures):
    sequence = np.array([0, 1, 1, 2, 2, 2])
    for sizes in product(range(1, 5), repeat=3):
        fault = fault_figures(packing.check_size_multiset, sequence, sizes)
        assert (fault is None) == (sorted(sizes) == [1, 2, 3])
    assert fault_figures(packing.check_size_multiset, sequence, [1, 2, 3, 4]) == [0, 4, 1]


@pytest.mark.parametrize("sequence", [(0, 1, 1, 2, 1, 2, 2), (0, 0, 1, 1, 2, 2)])
def test_a_symmetry_takes_each_block_to_its_image(fault_figures, sequence):
    n, verdicts = len(sequence), set()
    for a, b, images in product(range(-1, n + 2), range(-1, n + 2), permutations(range(3))):
        wrong = [x for x in range(n) if sequence[(a * x + b) % n] != images[sequence[x]]]
        fault = fault_figures(packing.check_symmetry, np.array(sequence), a, b, images)
        assert fault == ([a, b, wrong[0]] if wrong else None)
        verdicts.add(not wrong)
    assert verdicts == {True, False}


@pytest.mark.parametrize(("n", "m"), [(1, 1), (6, 3), (7, 2), (8, 2)])
def test_designs_share_a_name_exactly_if_they_are_equivalent(n, m):
    pairs = set()
    for sequence in oracles.partitions(n, m, n):
        images = oracles.images(sequence)
        name, automorphisms = measure_class(np.array(sequence), affine_maps(n))
        assert automorphisms == images.count(images[0])
        pairs.add((name, frozenset(images)))
    names, classes = zip(*pairs, strict=True)
    assert len(set(names)) == len(set(classes)) == len(pairs)
