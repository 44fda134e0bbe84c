"""One claim at a time, true or false, about a difference system of sets."""

from itertools import product

import oracles
import pytest

from pcdp_sat import InputError, InvalidDesignError
from pcdp_sat.claims.systems import system_of
from pcdp_sat.designs.table import Table

BEST = [0, -1, 0, 1, -1, 0, 1, 1, -1]
WASTEFUL = [0, 0, 0, 1, -1, 0, 1, 1, -1]
OWN = {"format_version": 1}
LEVENSHTEIN = {"bound_argument": "levenshtein"}


def test_the_examples_have_index_2():
    assert oracles.system_index(BEST) == oracles.system_index(WASTEFUL) == 2


@pytest.mark.parametrize(
    ("marker", "claims", "pattern"),
    [
        (BEST, {"kind": "dss", "n": 9, "redundancy": 6, "profile": "[3^2]"}, "valid$"),
        (BEST, {"kind": "pcdp"}, "invalid.*kind"),
        (BEST, {"profile": "[2^3]"}, "invalid.*profile"),
        (BEST, {"sets": [[0, 2, 5], [3, 6, 7]]}, "valid$"),
        (BEST, {"sets": [[0, 2, 5], [3, 6, 8]]}, "invalid.*sets"),
        (BEST, {"index": 0}, "valid$"),
        (BEST, {"index": 1, **OWN}, "invalid.*index = 1.*2"),
        (BEST, {"index": 3}, "invalid.*index = 3.*2"),
        (BEST, {"index": -1}, "invalid.*the index"),
        (BEST, {"wanted_index": 2}, "valid$"),
        (BEST, {"wanted_index": 3}, "invalid.*index 3"),
        (BEST, {"wanted_index": -1}, "invalid.*wanted index"),
        (BEST, {"status": "optimal"}, "valid$"),
        (BEST, {"status": "unknown", "lower_bound": 5}, "invalid.*found"),
        (BEST, {"lower_bound": 0}, "valid$"),
        (BEST, {"lower_bound": -1}, "invalid.*lower bound"),
        (BEST, {"lower_bound": 7}, "invalid.*bound 7.*6"),
        (
            BEST,
            {"lower_bound": 6, "condition": "n = 8, alphabet 2, index >= 2"},
            "invalid.*n = 8.*n = 9",
        ),
        (BEST, {"lower_bound": 6, **LEVENSHTEIN}, "valid$"),
        (BEST, {"lower_bound": 6, "bound_reason": "in any words"}, "valid$"),
        (BEST, {"lower_bound": 5, **LEVENSHTEIN}, "invalid.*bound = 5.*6"),
        # 4 is the bound for index 1, which is all that may have been wanted.
        (BEST, {"lower_bound": 4}, "valid$"),
        (BEST, {"lower_bound": 4, **LEVENSHTEIN, "wanted_index": 2}, "invalid.*bound = 4.*6"),
        (BEST, {"lower_bound": 6, "bound_argument": "sat"}, "invalid.*argument = sat"),
        (BEST, {"lower_bound": 6, "bound_argument": "parity"}, "invalid.*argument = parity"),
        (BEST, {"status": "optimal", "wanted_index": 1}, "invalid.*below 6, but [45]"),
        (BEST, {"status": "optimal", "alphabet": 3}, "invalid.*below 6, but 5"),
        (WASTEFUL, {"status": "found"}, "valid$"),
        (WASTEFUL, {"status": "optimal"}, "invalid.*below 7, but 6"),
        (WASTEFUL, {"lower_bound": 7}, "invalid.*below 7, but 6"),
        ([0, 1], {"status": "optimal"}, "valid$"),
        ([0, 0, -1], {"status": "optimal"}, "valid$"),
    ],
)
def test_beside_a_marker(says, marker, claims, pattern):
    says(pattern, "marker", [marker], claims)


def test_an_index_asked_for_is_one_to_reach(says):
    says("valid$", "marker", [BEST], {}, index=2)
    says("invalid.*2, less than 3", "marker", [BEST], {}, index=3)


def test_a_record_with_no_marker_and_no_figures_claims_nothing(says):
    says("valid$", "marker", [], {"status": "unknown"}, index=3)


def test_a_true_optimum_above_the_counted_bound_is_not_refuted(says):
    full = [0, 0, 0, 0, 0, 1, 0, 1, 1]
    with_room = ([-1, *rest] for rest in product(range(-1, 2), repeat=8))
    assert max(map(oracles.system_index, with_room)) < oracles.system_index(full) == 4
    says("valid: not confirmed.*below 9", "marker", [full], {"status": "optimal"})


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        ({"status": "unknown", "lower_bound": 6}, "valid$"),
        ({"status": "optimal", "lower_bound": 6}, "invalid.*unknown"),
        ({"status": "impossible", "lower_bound": 10, "wanted_index": 5}, "valid$"),
        ({"status": "impossible", "lower_bound": 10}, "invalid.*below 10, but 6"),
        ({"lower_bound": 60, "n": 64}, "invalid.*below 60"),
        ({"lower_bound": 60, "n": 65}, "valid: not confirmed.*below 60"),
        ({"lower_bound": 10, "wanted_index": None, "status": "impossible"}, "valid: not conf"),
        ({"lower_bound": None, "status": "impossible"}, "invalid.*below 10, but 6"),
        ({"alphabet": None}, "valid$"),
        ({"n": 2**24 + 1}, "invalid.*n must"),
        ({"lower_bound": 6, "alphabet": 1}, "invalid.*alphabet"),
        ({"lower_bound": 6, "wanted_index": -1}, "invalid.*index"),
        ({"n": 1}, "invalid.*n must"),
        ({"restated": [("n", 8)]}, "invalid.*n both as 9 and as 8"),
    ],
)
def test_with_no_marker(says, claims, pattern):
    says(pattern, "marker", [], {"n": 9, "alphabet": 2, "wanted_index": 2} | claims)


@pytest.mark.parametrize(
    ("layout", "rows", "claims", "marker", "alphabet"),
    [
        ("blocks", [[0, 4], [1], [2]], {"n": 5}, [0, 1, 2, -1, 0], 3),
        ("blocks", [[0]], {"n": 2}, [0, -1], 2),
        ("blocks", [[0, 2], [1]], {}, [0, 1, 0], 2),
        ("blocks", [[1, 3], [2]], {"n": 3}, [0, 0, 1], 2),
        ("sequence", [[5, 7, 5]], {"n": 9, "alphabet": 4}, [0, 1, 0], 4),
    ],
)
def test_sets_and_designs_make_a_marker(layout, rows, claims, marker, alphabet):
    table = Table(layout, rows, claims=claims)
    assert (system_of(table).marker.tolist(), system_of(table).alphabet) == (marker, alphabet)
    assert system_of(table, 6).alphabet == 6


@pytest.mark.parametrize(
    ("layout", "rows", "n", "error", "pattern"),
    [
        ("blocks", [[0], [1, 3], [3]], 5, InvalidDesignError, "point 3 is in sets 1 and 2"),
        ("blocks", [[0], [5]], 5, InputError, "point"),
        ("blocks", [[0], [-1]], 5, InputError, "point"),
        ("blocks", [[0], [1]], 1, InputError, "length"),
        ("blocks", [[0], [1]], 10**12, InputError, "length"),
        ("set", [[0, 1], [1, 0]], 2, InputError, "no marker"),
    ],
)
def test_what_makes_no_marker_is_refused(layout, rows, n, error, pattern):
    with pytest.raises(error, match=pattern):
        system_of(Table(layout, rows, claims={"n": n}))
