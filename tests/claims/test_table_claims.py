"""One claim at a time, true or false, about a sequence or a set."""

from decimal import Decimal

import oracles
import pytest

from pcdp_sat.designs.answer import Figures
from pcdp_sat.designs.table import Table
from pcdp_sat.writing.sequences import describe_figures

SYMBOLS = [0, 0, 0, 1, 2, 1, 2, 2, 1]  # index 3
HOPS = [10, 10, 10, 20, 30, 20, 30, 30, 20]
BLOCKS = [[0, 1, 2], [3, 5, 8], [4, 6, 7]]
LINKS = [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]]  # index 1
OWN = {"format_version": 1}


def derived(result):
    return {"derivation": {"result": result}}


def after(*figures):
    return {"prose": [describe_figures("after", Figures(*figures))]}


def on(*channels):
    return {"constraints": {"channels": list(channels)}}


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        ({"kind": "cdm"}, "invalid.*kind cdm"),
        ({"kind": "set"}, "invalid.*kind set"),
        ({"kind": "improvement", "n": 9, "m": 3, "count": 1}, "valid$"),
        ({"n": 8}, "invalid.*n = 8.*9"),
        ({"m": 4}, "invalid.*m = 4.*3"),
        ({"count": 2}, "invalid.*count = 2.*1"),
        ({"index": 4}, "valid$"),
        ({"index": 4, **OWN}, "invalid.*index = 4.*3"),
        ({"index": 2}, "invalid: difference 1 occurs 3 times"),
        ({"index": -1}, "invalid.*the index"),
        (after(3, 0, 3, 3) | {"profile": "[3^3]"}, "valid$"),
        (after(3, Decimal("0.5"), 3, 3), "invalid.*gap 0.5"),
        (after(3, 0, 2, 3), "invalid.*2 to 3"),
        (after(3, 0, 3, 4), "invalid.*3 to 4"),
        ({"profile": "[1^9]"}, "invalid.*profile"),
        (derived("(9, 3, 3)-PCDP"), "valid$"),
        (derived("(9, 3, 4)-PCDP"), "valid$"),
        (derived("(9, 3, 4)-PCDP") | {"wanted_index": None}, "invalid.*index 4.*3"),
        (derived("(9, 3, 2)-PCDP"), "invalid.*index 2.*3"),
        (derived("(9, 4, 3)-PCDP"), r"invalid.*\(9, 4, 3\)"),
        (derived("(9, 3, 3)-set of 1"), "invalid.*set of 1"),
        (derived("(9, 3)-PCDP"), "invalid.*derivation"),
        ({"before": {"index": 3}}, "valid$"),
        ({"before": {"index": 2}}, "invalid.*improve on index 2.*3"),
        ({"before": {"index": 2}, "changed": 1}, "valid$"),
        ({"against": "elsewhere"}, "invalid.*against"),
        (on(10, 20, 30), "valid$"),
        (on(10, 20, 40), "invalid.*channels"),
        (on(10, 20, 30, 40), "invalid.*channels"),
        ({"constraints": {"pins": [[3, 20]]}}, "valid$"),
        ({"constraints": {"pins": [[3, 30]]}}, "invalid: slot 3"),
    ],
)
def test_of_a_sequence(says, claims, pattern):
    says(pattern, "sequence", [HOPS], claims)


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        ({"kind": "pcdp"}, "invalid.*kind pcdp"),
        ({"n": 5, "m": 5, "count": 2, "index": 1, "status": "optimal"}, "valid$"),
        ({"status": "optimal"}, "valid$"),
        ({"index": 2}, "valid$"),
        ({"index": 0}, "invalid: sequences 0 and 1"),
        (derived("(5, 5, 1)-set of 2"), "valid$"),
        (derived("(5, 5, 1)-set of 3"), "invalid.*set of 3"),
        ({"constraints": {"pins": [[1, 1]]}}, "invalid: slot 1"),
    ],
)
def test_of_a_set(says, claims, pattern):
    says(pattern, "set", LINKS, claims)


def test_a_permutation_has_index_0(says):
    says("valid$", "sequence", [[2, 0, 1]], {"index": 0, **derived("(3, 3, 0)-PCDP")})
    says("invalid", "sequence", [[2, 0, 1]], derived("(3, 3)-PCDP"))
    says("valid$", "sequence", [[7]], {"n": 1, "index": 0})


@pytest.mark.parametrize(
    ("links", "against", "more"),
    [
        ([[0, 1, 2, 3, 4]], [[1, 2, 3, 4, 0]], {"m": 5}),
        ([[0, 3, 5]], [[0, 1, 2], [3, 5, 4]], {"m": 6}),
        ([[10, 40]], [[10, 20], [30, 40]], {"m": 4, **on(10, 20, 30, 40)}),
        ([[0, 0]], [[0, 0]], {"m": 1}),
    ],
)
def test_the_index_counts_the_fixed_sequences(says, links, against, more):
    claims, index = {"kind": "set", "against": against, **more}, oracles.set_index(links, against)
    says("valid$", "set", links, claims | {"index": index})
    says(
        f"invalid.*{index} slots, more than {index - 1}",
        "set",
        links,
        claims | {"index": index - 1},
    )


def test_a_new_link_keeps_to_the_channels_claimed(says):
    claims = {"kind": "set", "against": [[0, 1, 2]], "m": 4}
    says("invalid.*channels", "set", [[0, 1, 7]], claims)
    says("invalid.*: m must", "set", [[0, 1, 2]], claims | {"m": 2**24 + 1})


def copy(layout, rows):
    return {"copies": [Table(layout, rows)]}


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        (copy("blocks", BLOCKS) | OWN, "valid$"),
        (copy("blocks", BLOCKS[::-1]), "valid$"),
        (copy("blocks", BLOCKS[::-1]) | OWN, "invalid.*not the same"),
        (copy("sequence", [SYMBOLS[::-1]]), "invalid.*not the same"),
        (copy("set", [SYMBOLS, SYMBOLS]), "invalid.*not the same"),
        (copy("sequence", [SYMBOLS]) | on(10, 20, 30) | OWN, "valid$"),
        (copy("sequence", [[s + 1 for s in SYMBOLS]]) | on(10, 20, 30), "valid$"),
        (copy("sequence", [[s + 1 for s in SYMBOLS]]) | on(10, 20, 30) | OWN, "invalid.*channels"),
    ],
)
def test_the_forms_of_a_table_must_agree(says, claims, pattern):
    says(pattern, "sequence", [HOPS], claims)


def test_a_set_is_no_copy_of_a_sequence(says):
    says("invalid.*not the same", "set", LINKS, copy("sequence", LINKS[:1]))


def test_only_pcdps_own_json_must_number_its_channels_from_0(says):
    own = {"kind": "pcdp", **OWN}
    says("invalid.*channels", "sequence", [HOPS], own | {"is_record": True})
    says("valid$", "sequence", [SYMBOLS], own | {"is_record": True})
    says("valid$", "sequence", [HOPS], own)
    says("valid$", "sequence", [HOPS], {"kind": "pcdp"} | {"is_record": True})
    says("valid$", "sequence", [HOPS], own | {"kind": "improvement"} | {"is_record": True})


def test_blocks_take_the_channels_claimed(says):
    blocks = [[0, 2], [1, 3]]
    says("valid$", "blocks", blocks, on(10, 25) | after(4, 15, 2, 2))
    says("invalid.*channels", "blocks", blocks, on(10, 25, 30))


@pytest.mark.parametrize(
    ("claims", "pattern"),
    [
        ({"index": 3}, "invalid.*index = 3"),
        ({"index": 2, "lower_bound": 3, "is_summary": True}, "invalid.*bound 3.*2"),
        ({"index": 3, "lower_bound": 3, "is_summary": True, "status": "optimal"}, "valid$"),
        ({"index": 3, "lower_bound": 3, "status": "optimal"}, "invalid"),
        ({"n": 0}, "invalid.*n must"),
        ({"restated": [("m", 4)]}, "invalid.*m both as 3 and as 4"),
    ],
)
def test_of_a_record_with_no_design(says, claims, pattern):
    says(pattern, "sequence", [], {"n": 9, "m": 3} | claims)
