from itertools import product

import oracles
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pcdp_sat import Bound, find, levenshtein_bound
from pcdp_sat.bounds.counting import constrained_bound, plain_bound
from pcdp_sat.bounds.redundancy import redundancy_bound
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.exhaustion.quotients import decide, divisor_chains


def outcome(n, m, index, chain):
    return [step for step in decide(n, m, index, chain) if not isinstance(step, int)][-1]


@pytest.mark.parametrize("n", range(3, 15))
def test_lifting_agrees_with_brute_force_on_both_sides(n):
    for m, chain in product(range(2, n), divisor_chains(n)):
        rho = oracles.rho(n, m)
        assert plain_bound(n, m).value <= rho
        assert outcome(n, m, rho - 1, chain).value == rho
        assert oracles.index_of(outcome(n, m, rho, chain).tolist()) == rho


@pytest.mark.parametrize(
    ("n", "m", "index"),
    [
        (15, 2, 7),
        (16, 2, 8),
        (19, 2, 9),
        (35, 2, 17),
        (15, 4, 3),
        (18, 3, 6),
        (19, 4, 4),
        (26, 3, 8),
    ],
)
def test_lifting_loses_no_known_design(n, m, index):
    for chain in divisor_chains(n):
        assert oracles.index_of(outcome(n, m, index, chain).tolist()) == index


@pytest.mark.parametrize(("n", "m", "rho"), [(17, 3, 6), (20, 3, 7), (27, 2, 15)])
def test_cells_known_to_be_above_the_bound(n, m, rho):
    assert outcome(n, m, n // m, divisor_chains(n)[0]).value == rho


def test_the_quotient_modulo_2_rules_out_14_3_4():
    bound = outcome(14, 3, 4, (2,))
    assert isinstance(bound, Bound)
    assert (bound.value, bound.argument, bound.moduli) == (5, "quotient", (2,))


@settings(max_examples=300)
@given(st.data())
def test_constrained_bounds_never_exceed_the_truth(data):
    n = data.draw(st.integers(1, 6))
    channels = sorted(data.draw(st.sets(st.integers(0, 6), min_size=1, max_size=min(n, 4))))
    asked = {
        "balanced": data.draw(st.booleans()),
        "rounds": data.draw(st.booleans()),
        "min_gap": data.draw(st.integers(0, 3)),
        "pins": data.draw(
            st.dictionaries(st.integers(0, n - 1), st.sampled_from(channels), max_size=3)
        ),
    }
    truth = oracles.constrained_rho(n, channels, **asked)
    assume(truth is not None)
    assert (
        constrained_bound(Request.of(n, len(channels), {"channels": channels, **asked})).value
        <= truth
    )


@pytest.mark.parametrize(
    ("n", "m", "asked", "reason"),
    [
        (240, 40, {"min_gap": 21}, "no channel is 21 or more away from channel 19"),
        (9, 2, {"min_gap": 1}, "must alternate"),
        (9, 3, {"min_gap": 1, "pins": {8: 1, 0: 1}}, "pinned at slots 8 and 0"),
        (8, 4, {"rounds": True, "pins": {0: 1, 2: 1}}, "pinned twice in one round"),
        (8, 2, {"balanced": True, "sizes": [2, 6]}, "at least 4 times"),
        (8, 2, {"min_gap": 1, "sizes": [3, 5]}, "at most 4 slots"),
        (3, 3, {"pins": {0: 0, 1: 0}}, "at most 1 times"),
    ],
)
def test_contradictions_need_no_time(n, m, asked, reason):
    answer = find(n, m, time_limit=0, **asked)
    assert answer.status == "impossible"
    assert reason in answer.bound.reason


@pytest.mark.parametrize(("n", "alphabet"), [(5, 2), (8, 2), (6, 3)])
def test_no_system_beats_the_redundancy_bounds(n, alphabet):
    for marker in product(range(-1, alphabet), repeat=n):
        if index := oracles.system_index(marker):
            bound = redundancy_bound(n, alphabet, index).value
            assert levenshtein_bound(n, alphabet, index) <= bound <= n - marker.count(-1)
