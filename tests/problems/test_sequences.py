import oracles
import pytest

from pcdp_sat import InputError, Symmetry, find
from pcdp_sat.designs.request import Request
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.support.effort import Effort


@pytest.mark.parametrize("use_atlas", [True, False])
@pytest.mark.parametrize("n", range(1, 15))
def test_small_cells_agree_with_brute_force(n, use_atlas):
    for m in range(1, n + 1):
        answer = solve(
            SequenceProblem(Request.of(n, m), use_atlas=use_atlas), Effort(time_limit=60)
        )
        assert (answer.status, answer.index) == ("optimal", oracles.rho(n, m))
        assert oracles.index_of(answer.design.sequence) == answer.index
        assert answer.design.m == m


@pytest.mark.parametrize(("n", "m", "index"), [(6, 2, 3), (14, 3, 4), (240, 40, 5), (5, 1, 4)])
def test_impossible(n, m, index):
    answer = find(n, m, index=index)
    assert (answer.status, answer.design) == ("impossible", None)


def test_a_method_with_nothing_says_unknown():
    assert find(39, 3, method="construct").status == "unknown"
    assert find(300, 7, method="stored").status == "unknown"


def test_sizes_come_in_the_order_given():
    assert find(25, 6, sizes=[4, 4, 5, 4, 4, 4], method="construct").design.sizes == (
        4,
        4,
        5,
        4,
        4,
        4,
    )


@pytest.mark.parametrize(
    ("n", "m", "options", "cause"),
    [
        (0, 1, {}, "n must be at least 1"),
        (5, -2, {}, "m must be at least 1"),
        (5, 6, {}, "more than n"),
        (5.0, 2, {}, "whole number"),
        (10**9, 2, {}, "at most 16,777,216"),
        (9, 3, {"sizes": [3, 3, 4]}, "sum to 10"),
        (9, 3, {"index": -1}, "at least 0"),
        (9, 3, {"method": "magic"}, "no method"),
        (9, 3, {"time_limit": float("nan")}, "time limit"),
        (9, 3, {"workers": 0}, "workers"),
        (9, 3, {"channels": [1, 1, 2]}, "listed twice"),
        (9, 3, {"pins": {9: 0}}, "pinned slot"),
        (9, 3, {"symmetry": Symmetry(3)}, "not a unit"),
        (5000, 50, {"method": "sat"}, "clauses"),
        (5000, 50, {"method": "cpsat"}, "clauses"),
        (2_000_000, 7, {"method": "search"}, "up to 1,048,576"),
    ],
)
def test_refusals_name_the_cause(n, m, options, cause):
    with pytest.raises(InputError, match=cause):
        find(n, m, **options)
