"""What `verify` measures, and the claims that a caller makes through its arguments."""

from itertools import product

import oracles
import pytest

from pcdp_sat import (
    InputError,
    cross_correlation,
    find,
    find_ingredient,
    find_set,
    verify,
)
from pcdp_sat.claims import verify as verifying
from pcdp_sat.designs.table import Table

HOPS = [10, 20, 10, 40, 20, 40, 20]
LINKS = [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]]
CDM = [[0, 0, 0], [0, 1, 2]]


def test_the_figures_of_a_sequence():
    report = verify(HOPS, channels=[10, 20, 30, 40], window=4)
    index = oracles.index_of(HOPS)
    assert (report.index, report.lower_bound, report.min_gap) == (index, 2, 10)
    assert oracles.phi(HOPS, report.worst_shift) == index
    assert (report.uses, report.unused) == ({10: 2, 20: 3, 40: 2}, (30,))
    assert (report.window, report.window_index) == (4, oracles.window_index([HOPS], 4))
    assert verify(HOPS, window=1).window_index == 1


def test_a_set_is_held_against_the_bound_for_sets():
    report = verify([[0, 1, 2, 3, 4], [3, 4, 0, 1, 2]], layout="set")
    assert (report.index, report.worst_shift, report.lower_bound) == (5, 2, 1)


@pytest.mark.parametrize(
    ("options", "pattern"),
    [
        ({"index": 4, "sizes": [3, 2, 2], "balanced": True, "min_gap": 10}, "valid$"),
        ({"index": 0}, "invalid: difference"),
        ({"sizes": [1, 3, 3]}, "invalid.*size 1"),
        ({"min_gap": 11}, "invalid.*gap 10"),
        ({"rounds": True}, "invalid.*round"),
        ({"exclude": [30]}, "valid$"),
        ({"exclude": [20]}, "invalid: channel 20 is used"),
        ({"channels": [10, 20, 30, 40], "exclude": [40]}, "invalid: channel 40 is used"),
        ({"channels": [10, 20, 30, 40], "balanced": True}, "invalid.*channel 30 0 times"),
        ({"channels": [5, 10, 20, 40], "pins": {0: 10, 6: 20}, "sizes": [2, 2, 3]}, "valid$"),
        ({"pins": {0: 30}}, "invalid: pinned channel 30"),
    ],
)
def test_options_for_a_sequence(says, options, pattern):
    says(pattern, "sequence", [HOPS], {}, **options)


@pytest.mark.parametrize(
    ("options", "pattern"),
    [
        ({"index": 1, "rounds": True}, "valid$"),
        ({"index": 0}, "invalid: sequences 0 and 1 .* shift 0 in 1 slots, more than 0"),
        ({"pins": {1: 1}}, "invalid: in sequence 1, slot 1"),
    ],
)
def test_options_for_a_set(says, options, pattern):
    says(pattern, "set", LINKS, {}, **options)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ({"index": -1}, "index"),
        ({"sizes": [0, 7]}, "size"),
        ({"exclude": ["x"]}, "excluded"),
        ({"pins": {0: "x"}}, "pinned channel"),
        ({"pins": {7: 10}}, "slot"),
        ({"pins": {-1: 20}}, "slot"),
        ({"window": 0}, "window"),
        ({"window": 8}, "window"),
        ({"layout": "cube"}, "cube"),
    ],
)
def test_a_senseless_option_is_refused(options, word):
    with pytest.raises(InputError, match=word):
        verify(HOPS, **options)


@pytest.mark.parametrize(("name", "value"), [("index", 0), ("rounds", True), ("min_gap", 1)])
def test_an_option_for_hop_tables_is_refused_on_a_matrix(name, value):
    with pytest.raises(InputError, match=f"option {name} .*cdm"):
        verify(CDM, layout="cdm", **{name: value})


def test_a_layout_may_be_named_or_overruled():
    assert verify([0, 1, 0], layout="sequence").valid
    assert verify([[0, 2], [1]], layout="blocks").valid
    assert str(verify(Table("set", CDM), layout="cdm").subject) == "(3,2,1)-CDM"
    assert "2 rows" in verify(Table("sequence", [[0, 1, 2]]), layout="cdm").fault


def test_blocks_must_fill_the_length_that_is_claimed(says):
    says("valid$", "blocks", [[0]], {"n": 1})
    says("invalid: point 3 is missing", "blocks", [[0, 2], [1]], {"n": 4})
    for n in 0, 10**12:
        says("invalid.*n must", "blocks", [[0, 2], [1]], {"n": n})
    assert verify(Table("blocks", [[0, 2], [2]])).shape == (3, 2)
    assert not verify([[0, 2], [2]]).valid
    assert verify(Table("cdm", [[0, 0], [0, 0]])).shape is None


def test_the_readers_remarks_join_the_verifiers():
    report = verify(Table("cdm", [[3, 0, 0], [0, 1, 2]], "rows", ("or columns",)))
    first, second = report.remark.splitlines()
    assert ("modulo 3" in first, second, report.read_as) == (True, "remark: or columns", "rows")
    report = verify(Table("cdm", CDM))
    assert (report.remark, report.read_as) == (None, None)


def test_an_answer_is_checked_with_its_claims():
    assert verify(find(6, channels=[0.1, 0.3, 0.5], min_gap=0.2)).valid
    assert verify(find_set(5, 5, 2)).index == 1
    assert verify(find_ingredient("cdm", 5)).valid
    with pytest.raises(InputError, match="impossible"):
        verify(find(9, 3, index=2))


@pytest.mark.parametrize("status", ["found", "unknown", "impossible"])
def test_a_table_of_matrices_has_the_status_of_its_entries(says, status):
    members = [Table("cdm", [], claims={"status": s}) for s in ("impossible", "found")]
    claims = {"kind": "ingredients", "members": members, "status": status}
    says("valid$" if status == "found" else "invalid.*status", "collection", [], claims)


@pytest.mark.parametrize("kind", ["ingredients", "enumeration", "proof"])
def test_a_record_without_what_its_kind_promises_is_refused(verdict, kind):
    with pytest.raises(InputError, match=kind):
        verdict("sequence", [], {"kind": kind})


def test_a_record_that_names_no_cell_claims_nothing(says):
    says("valid$", "collection", [], {"kind": "table", "n": 9, "m": 10})
    says("valid$", "sequence", [], {"kind": "pcdp"}, balanced=True)


def test_tables_of_unequal_length_meet_over_their_common_period():
    for first, second in product([[5, 7, 7, 9], [7]], [[9, 5, 3, 7, 5, 5], [7, 7, 5, 2]]):
        period = 12 if (len(first), len(second)) == (4, 6) else len(second)
        left, right = (hops * (period // len(hops)) for hops in (first, second))
        hits = tuple(len(oracles.hits(left, right, shift)) for shift in range(period))
        assert cross_correlation(first, second) == hits


def test_a_common_period_that_is_too_long_is_refused(monkeypatch):
    with pytest.raises(InputError, match=r"4,194,304$"):
        cross_correlation(range(2048), range(2049))
    monkeypatch.setattr(verifying, "MAX_COMMON_PERIOD", 6)
    assert len(cross_correlation([0, 1], [0, 1, 2])) == 6
    assert len(cross_correlation([0, 1], [0] * 8)) == 8
    with pytest.raises(InputError, match=r"3 and 4 .* 12, .* 6"):
        cross_correlation([0, 1, 2], [0, 1, 2, 3])
    with pytest.raises(InputError, match="two sequences"):
        cross_correlation(Table("set", LINKS), LINKS[0])
