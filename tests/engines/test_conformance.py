"""What every engine must do."""

import oracles
import pytest

from pcdp_sat import Symmetry, find

ENGINES = pytest.mark.parametrize("method", ["search", "sat", "cpsat"])
SOLVERS = pytest.mark.parametrize("method", ["sat", "cpsat"])

CONSTRAINED = [
    (8, [0, 1, 2], {"sizes": [4, 1, 3]}),
    (8, [0, 1, 2, 3], {"rounds": True, "pins": {0: 2, 4: 2}}),
    (7, [0, 1, 2], {"rounds": True}),
    (8, [-3, 0, 1, 5], {"min_gap": 3, "balanced": True}),
    (9, [0, 1, 2], {"min_gap": 1, "pins": {0: 1, 2: 1, 4: 1}}),
]


@ENGINES
@pytest.mark.parametrize(("n", "m"), [(1, 1), (5, 1), (6, 6), (10, 2), (13, 4)])
def test_the_optimum(method, n, m):
    answer = find(n, m, method=method, time_limit=60)
    assert answer.status == "optimal"
    assert set(answer.design.sequence) == set(range(m))
    assert answer.index == oracles.index_of(answer.design.sequence) == oracles.rho(n, m)


@ENGINES
@pytest.mark.parametrize(("n", "channels", "asked"), CONSTRAINED)
def test_constraints(method, n, channels, asked):
    truth = oracles.constrained_rho(n, channels, **asked)
    index = truth if method == "search" else None
    answer = find(
        n, len(channels), channels=channels, index=index, method=method, time_limit=60, **asked
    )
    assert oracles.meets(answer.hops, channels, **asked)
    assert answer.lower_bound <= oracles.index_of(answer.hops) == truth
    assert answer.status == "optimal" or method == "search"


@ENGINES
def test_a_prescribed_symmetry_holds(method):
    answer = find(31, 4, index=7, symmetry=Symmetry(5, 0, (3,)), method=method, time_limit=60)
    sequence = answer.design.sequence
    assert [sequence[5 * x % 31] for x in range(31)] == [[1, 2, 0, 3][s] for s in sequence]


@pytest.mark.parametrize("method", ["auto", "search", "sat", "cpsat"])
def test_failure_under_a_symmetry_proves_nothing(method):
    answer = find(12, 4, index=3, symmetry=Symmetry(1, 4), method=method, time_limit=1.5)
    assert (answer.status, answer.lower_bound, answer.design) == ("unknown", 3, None)


@ENGINES
def test_a_time_out_proves_nothing(method):
    answer = find(83, 3, index=27, method=method, time_limit=0.3)
    assert (answer.status, answer.lower_bound, answer.design) == ("unknown", 27, None)


@ENGINES
def test_the_seed_decides_the_design(method):
    first, second = (find(16, 5, method=method, seed=7, workers=1, time_limit=60) for _ in range(2))
    assert first.design == second.design


@SOLVERS
def test_solvers_prove_impossibility(method):
    answer = find(14, 3, index=4, sizes=[5, 5, 4], method=method, time_limit=120)
    assert (answer.status, answer.bound.argument) == ("impossible", method)


@pytest.mark.parametrize("method", ["sat", "cpsat", "auto"])
def test_constraints_that_only_a_solver_can_refute(method):
    asked = {"min_gap": 2, "rounds": True}
    assert oracles.constrained_rho(8, range(4), **asked) is None
    assert find(8, 4, method=method, time_limit=60, **asked).status == "impossible"
