"""A claimed bound is valid, invalid, or said to be not confirmed."""

import pytest

OPTIMAL = [0, 0, 0, 1, 2, 1, 2, 2, 1]  # index 3
POOR = [0, 0, 0, 0, 1, 1, 1, 2, 2]  # index 6
FREE = {"constraints": {}}
GAP = {"constraints": {"min_gap": 4}}
PLOTKIN = "the sequences and their shifts are 30 words, and at index 2 the Plotkin bound allows "


@pytest.mark.parametrize(
    ("hops", "claims", "pattern"),
    [
        (OPTIMAL, {"status": "optimal"}, "valid$"),
        (OPTIMAL, {"lower_bound": 0}, "valid$"),
        (OPTIMAL, {"lower_bound": -1}, "invalid.*lower bound"),
        (OPTIMAL, {"lower_bound": 4}, "invalid.*bound 4.*3"),
        (OPTIMAL, {"lower_bound": 2, "prose": ["distance from the bound: 1"]}, "valid$"),
        (OPTIMAL, {"lower_bound": 2, "prose": ["distance from the bound: 0"]}, "invalid.*0.*1"),
        (OPTIMAL, {"lower_bound": 3, "condition": "n = 9, m = 3"}, "valid$"),
        (OPTIMAL, {"lower_bound": 3, "condition": "n = 9, m = 4"}, "invalid.*m = 4.*m = 3"),
        (OPTIMAL, {"lower_bound": 0, "bound_argument": "counting", **FREE}, "invalid.*is 3"),
        (OPTIMAL, {"lower_bound": 3, "bound_argument": "parity", **FREE}, "invalid.*counting"),
        (OPTIMAL, {"lower_bound": 3, "bound_argument": "parity"}, "valid$"),
        (OPTIMAL, {"lower_bound": 3, "bound_argument": "sat", **FREE}, "invalid.*3.*sat"),
        (OPTIMAL, {"lower_bound": 2, **FREE}, "valid$"),
        (OPTIMAL, {"bound_argument": "sat", **FREE}, "valid$"),
        (POOR, {"status": "found", **FREE}, "valid$"),
        (POOR, {"status": "optimal", **FREE}, "invalid.*below 6, but 3"),
        (POOR, {"status": "optimal"}, "valid: not confirmed.*below 6.*constraints"),
        (POOR, {"lower_bound": 4, **FREE}, "invalid.*below 4, but 3"),
        (POOR, {"lower_bound": 3, "status": "unknown", "wanted_index": 5}, "valid$"),
        (POOR, {"lower_bound": 3, "status": "unknown", "wanted_index": 6}, "invalid.*found"),
        (POOR, {"lower_bound": 3, "status": "unknown", "wanted_index": None}, "invalid.*found"),
        (POOR, {"lower_bound": 3, "status": "unknown"}, "valid$"),
    ],
)
def test_beside_a_design(says, hops, claims, pattern):
    says(pattern, "sequence", [hops], claims)


def impossible(n, m, index, **more):
    return {"n": n, "m": m, "status": "impossible", "wanted_index": index, **FREE, **more}


def by(argument, bound, reason=None):
    return {"bound_argument": argument, "lower_bound": bound, "bound_reason": reason}


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        (impossible(9, 3, 2), "valid$"),
        (impossible(9, 3, 3), "invalid.*below 4, but 3"),
        (impossible(9, 3, 2, lower_bound=4), "invalid.*below 4, but 3"),
        (impossible(14, 3, 4), "valid$"),
        (impossible(14, 3, 5), "invalid.*below 6, but 5"),
        (impossible(271, 2, 135), "invalid.*below 136, but 135"),
        (impossible(83, 3, 27), "valid: not confirmed.*below 28$"),
        (impossible(30, 10, 8, **GAP), "invalid.*below 9, but"),
        (impossible(30, 10, 3, **GAP), "valid: not confirmed.*below 4$"),
        (impossible(14, 3, 6, constraints={"min_gap": 1}), "valid: not confirmed"),
        (impossible(5, 2, 99, lower_bound=6, constraints={"min_gap": 1}), "valid$"),
        (impossible(14, 3, 4, **by("sat", 5, "in any words")), "valid$"),
        (impossible(14, 3, 3, **by("sat", 4)), "invalid.*does not come from"),
        (impossible(14, 3, 3, **by("luck", 4)), "invalid.*luck"),
        (impossible(27, 2, 13, **by("multiplier", 15, "index 13")), "valid$"),
        (impossible(27, 2, 13, **by("multiplier", 14)), "invalid.*cannot give"),
        (impossible(27, 2, 13, **by("multiplier", 17)), "invalid.*cannot give"),
        (impossible(27, 2, 11, **by("multiplier", 13)), "invalid.*cannot give"),
        (impossible(39, 2, 19, **by("quotient", 21)), "valid$"),
        (impossible(17, 3, 5, **by("exhaustive", 6)), "valid$"),
        (impossible(17, 3, 5, **by("exhaustive", 7)), "invalid.*exhaustive.*17.*3.*7, but 6"),
        (impossible(6, 6, 0, **by("exhaustive", 1)), "invalid.*cannot give"),
    ],
)
def test_with_no_design(says, claims, pattern):
    says(pattern, "sequence", [], claims)


@pytest.mark.parametrize(
    ("n", "m", "count", "index", "pattern"),
    [
        (14, 6, 2, 5, "invalid.*below 6, but [345]"),
        (101, 14, 2, 15, "invalid.*below 16, but 1"),
        (14, 2, 2, 14, "invalid.*below 15, but 14"),
        (14, 2, 3, 10, "valid: not confirmed"),
        (14, 3, 2, 4, "valid$"),
    ],
)
def test_links_on_channels_of_their_own_refute_a_bound_for_a_set(says, n, m, count, index, pattern):
    says(pattern, "set", [], impossible(n, m, index, kind="set", count=count))


@pytest.mark.parametrize(
    ("n", "m", "count", "claimed", "pattern"),
    [
        (6, 3, 5, by("plotkin", 3, PLOTKIN + "18"), "valid$"),
        (6, 3, 5, by("plotkin", 3, PLOTKIN + "19"), "invalid.*19"),
        (6, 3, 5, by("sat", 3), "invalid.*does not come from"),
        (7, 3, 2, by("peng-fan", 2), "valid$"),
        (7, 3, 2, by("sat", 3), "valid$"),
        (7, 3, 2, by("code", 3), "valid$"),
        (7, 3, 2, by("singleton", 3), "invalid.*code"),
        (7, 3, 2, by("plotkin", 3), "invalid.*code"),
    ],
)
def test_a_file_may_name_an_argument_that_the_code_bound_contains(
    says, n, m, count, claimed, pattern
):
    says(pattern, "set", [], impossible(n, m, 1, kind="set", count=count, **claimed))
