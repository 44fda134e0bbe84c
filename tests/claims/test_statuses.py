"""The checks that every kind of file shares."""

from itertools import product
from types import SimpleNamespace

import pytest

from pcdp_sat import InvalidDesignError
from pcdp_sat.claims import lookup
from pcdp_sat.claims.common import mismatches, refuse, status_faults
from pcdp_sat.claims.lookup import best_known

STATUSES = ("optimal", "found", "impossible", "unknown")


@pytest.mark.parametrize(
    ("cost", "bound", "wanted", "own", "by_others"),
    [
        (3, 3, None, "optimal", "optimal found"),
        (3, 3, 3, "optimal", "optimal found"),
        (4, 3, 4, "found", "found"),
        (4, 3, None, "found unknown", "found unknown"),
        (4, None, 5, "found optimal", "found optimal"),
        (4, None, None, "found optimal unknown", "found optimal unknown"),
        (4, 3, 3, "unknown", "unknown"),
        (4, 4, 3, "impossible", "impossible"),
        (4, None, 3, "impossible unknown", "impossible unknown"),
        (None, 3, 3, "unknown", "unknown"),
        (None, 4, 3, "impossible", "impossible"),
        (None, 4, None, "impossible unknown", "impossible unknown"),
        (None, None, 3, "impossible unknown", "impossible unknown"),
    ],
)
def test_a_status_must_follow_from_the_figures(cost, bound, wanted, own, by_others):
    writers = ({"format_version": 1}, own.split()), ({}, by_others.split())
    for (stamp, fitting), status in product(writers, (*STATUSES, None)):
        faults = list(status_faults(stamp | {"status": status}, cost, bound, wanted))
        if status in (*fitting, None):
            assert faults == []
        else:
            (fault,) = faults
            assert status in fault
            assert fault.endswith(fitting[0])


def test_a_bound_above_the_files_own_design_is_false():
    (fault,) = status_faults({}, 3, 4, None)
    assert ("bound 4" in fault, fault.endswith("3")) == (True, True)


def test_a_claim_is_held_against_its_fact():
    facts = {"least_use": 1}
    for true in {}, {"least_use": None}, {"least_use": 1}:
        assert list(mismatches(true, facts)) == []
    for false in 0, 2, True, "1":
        (fault,) = mismatches({"least_use": false}, facts)
        assert f"least use = {false}" in fault
        assert fault.endswith("1")


def test_a_figure_that_is_given_twice_must_agree_with_itself():
    assert list(mismatches({"n": 9, "restated": [("n", 9)]}, {})) == []
    (fault,) = mismatches({"lower_bound": 9, "restated": [("lower_bound", 8)]}, {})
    assert all(word in fault for word in ("lower bound", "9", "8"))


def test_a_long_claim_is_cut_short():
    (fault,) = mismatches({"sets": "7" * 1000}, {"sets": "8"})
    assert len(fault) < 200
    assert "777..." in fault


def test_each_fault_is_given_once():
    with pytest.raises(InvalidDesignError, match=r"^first; second$"):
        refuse(["first", "second", "first"])


@pytest.mark.parametrize(("n", "m", "index"), [(14, 3, 5), (271, 2, 135), (259, 2, 259)])
def test_the_index_that_is_known_to_be_reached(n, m, index):
    """From the atlas, from the squares modulo a prime, and where there is nothing but n."""
    assert best_known(n, m) == index


def test_the_longest_designs_of_the_atlas_are_known():
    assert all(best_known(256, m) <= 256 // m + 4 for m in (5, 23, 100))


def test_an_interrupted_look_up_is_not_taken_for_an_answer(monkeypatch):
    monkeypatch.setattr(lookup, "solve", lambda *_: SimpleNamespace(interrupted=True, design=None))
    with pytest.raises(KeyboardInterrupt):
        best_known(9, 3)
