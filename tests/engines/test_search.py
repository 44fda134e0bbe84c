import csv

import oracles
import pytest

from pcdp_sat import find
from pcdp_sat.shipped.files import instance_path

with instance_path("benchmark-cells.csv").open() as file:
    CELLS = [tuple(map(int, row.values())) for row in csv.DictReader(file)]


@pytest.mark.parametrize(("n", "m", "index"), CELLS)
def test_the_benchmark_cells(n, m, index):
    answer = find(n, m, method="search", time_limit=60)
    assert (answer.status, oracles.index_of(answer.design.sequence)) == ("optimal", index)


@pytest.mark.parametrize(
    ("n", "m", "asked"),
    [(88, 18, {}), (240, 20, {}), (240, 40, {"min_gap": 5}), (5000, 50, {"index": 108})],
)
def test_the_number_of_workers_does_not_change_the_design(n, m, asked):
    designs = [
        find(n, m, method="search", workers=w, time_limit=60, **asked).design for w in (1, 2, 5)
    ]
    assert designs[0] is not None
    assert designs[0] == designs[1] == designs[2]


def test_seeds_differ():
    assert len({find(40, 10, method="search", seed=seed).design for seed in range(4)}) == 4


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_time_out_keeps_the_best_design(seconds):
    answer = find(83, 3, method="search", time_limit=seconds)
    assert answer.status == "found"
    assert answer.index == oracles.index_of(answer.design.sequence) > answer.lower_bound


@pytest.mark.parametrize(("n", "m", "gap"), [(240, 40, 19), (3000, 10, 4)])
def test_a_tight_gap(n, m, gap):
    answer = find(n, m, min_gap=gap, index=n, time_limit=60)
    assert oracles.meets(answer.hops, range(m), min_gap=gap)


def test_a_long_sequence():
    assert find(65536, 37, index=1900, method="search", time_limit=120).status == "found"
