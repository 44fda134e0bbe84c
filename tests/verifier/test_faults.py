import pytest

from pcdp_sat import (
    AlmostDifferenceSet,
    DifferenceMatrix,
    ExtendiblePDM,
    InvalidDesignError,
    PartialDifferenceMatrix,
    verify,
)

GOOD = [0, 0, 0, 1, 2, 1, 2, 2, 1]


@pytest.mark.parametrize(
    ("table", "claims", "fault"),
    [
        ([[0, 1], [1, 3]], {}, "point 1 is repeated, in blocks 0 and 1; point 2 is missing"),
        ([[0, 1], [2, 9]], {}, "point 9 is outside 0..3; point 3 is missing"),
        ([[0, 1], []], {}, "block 1 is empty"),
        ([0, 1, 0, 1], {"index": 3}, "difference 2 occurs 4 times, more than 3: (0, 2), (1, 3)"),
        (GOOD, {"sizes": [2, 3, 4]}, "0 blocks have size 2, not 1"),
        ([5, 5, 5, 6], {"balanced": True}, "channel 5 is used 3 times"),
        ([1, 5, 9, 2], {"min_gap": 2}, "from slot 3 to slot 0 has gap 1"),
        (GOOD, {"pins": {3: 2}}, "slot 3 has channel 1, not 2"),
        (
            [0, 1, 1, 1],
            {"rounds": True},
            "channel 1 comes 2 times in the round that starts at slot 2",
        ),
        (GOOD, {"channels": [0, 1]}, "channel 2 is used, but"),
    ],
)
def test_a_fault_is_named(table, claims, fault):
    report = verify(table, **claims)
    assert not report.valid
    assert fault in report.fault


def test_true_claims_pass():
    report = verify(GOOD, index=3, sizes=[3, 3, 3], balanced=True, pins={4: 2})
    assert (report.valid, report.index, report.lower_bound) == (True, 3, 3)


def test_decimal_gaps_are_exact():
    assert verify([902.3, 902.5, 902.7], min_gap=0.2).valid
    assert not verify([902.3, 902.5, 902.7], min_gap="0.200001").valid


@pytest.mark.parametrize(
    ("kind", "arguments", "fault"),
    [
        (DifferenceMatrix, (3, [[0, 0, 0], [0, 1, 1]]), "row 0 minus row 1 gives 2 in 2 columns"),
        (DifferenceMatrix, (3, [[0, 0, 0], [0, 1, 2]], 0, True), "row 0 gives 0 in 3 columns"),
        (DifferenceMatrix, (4, [[0, 0], [1, 2]], 2), "gives 2 in 1 columns, not 0"),
        (DifferenceMatrix, (4, [[0], [1]], 3), "no subgroup of order 3"),
        (DifferenceMatrix, (3, [[0, 0, 0], [0, 1, 5]]), "entry 5 is outside"),
        (PartialDifferenceMatrix, (5, [[0, 1], [0, 1], [0, 3]]), "row 0 minus row 1"),
        (ExtendiblePDM, (5, [[0, 1], [0, 2], [0, 3]]), "not extendible"),
        (AlmostDifferenceSet, (8, [0, 1, 2, 3]), "difference 4 occurs 0 times"),
    ],
)
def test_a_faulty_ingredient_cannot_be_made(kind, arguments, fault):
    with pytest.raises(InvalidDesignError, match=fault):
        kind(*arguments)
