import oracles
import pytest

from pcdp_sat import find_set, improve, verify


def beside(answer):
    return verify(answer, neighbours=1).collisions


def test_auto_keeps_the_index_and_sets_the_links_apart():
    built, chosen = find_set(240, 40, 8, method="construct"), find_set(240, 40, 8)
    assert (built.index, beside(built)) == (6, 164)
    assert (chosen.status, chosen.index) == ("optimal", 6)
    assert oracles.measured(chosen.hops, neighbours=1) <= 40
    assert chosen.derivation.ingredients == (built.derivation,)


@pytest.mark.parametrize(
    ("n", "m", "count", "options"),
    [
        (255, 16, 8, {"pins": {0: 5}}),
        (100, 100, 50, {"rounds": True}),
        (169, 13, 8, {}),
        (80, 81, 4, {"min_gap": 1}),
        (73, 57, 8, {"min_gap": 1}),
        (63, 252, 4, {}),
        (1023, 32, 8, {"balanced": True}),
    ],
)
def test_no_family_rides_under_options(n, m, count, options):
    built = find_set(n, m, count, method="construct", **options)
    chosen = find_set(n, m, count, index=built.index, **options)
    assert verify(chosen)
    assert beside(chosen) < n // 2


@pytest.mark.parametrize("options", [{}, {"balanced": True}])
def test_a_large_set_is_set_apart_before_it_is_verified(options):
    answer = find_set(4095, 64, 32, **options)
    assert verify(answer.hops, layout="set", zone=0, neighbours=1).collisions < 1000


def test_a_set_that_is_searched_under_a_rotation_is_set_apart_too():
    answer = find_set(90, 18, 18, rounds=True, index=11, time_limit=100)
    assert beside(answer) < 45


def test_such_a_set_is_still_continued():
    deployed = find_set(240, 40, 8)
    added = find_set(240, count=2, against=deployed, method="construct")
    assert added.index == 6
    assert oracles.measured(added.hops, deployed.hops, neighbours=1) < 60


def test_a_table_that_cannot_be_improved_stays_as_it_is():
    built = find_set(169, 13, 8, method="construct")
    assert improve(built).hops == built.hops
