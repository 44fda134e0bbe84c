"""Lists of all designs, made here by brute force."""

from dataclasses import replace

import oracles
import pytest

from pcdp_sat import enumerate_designs
from pcdp_sat.claims import enumerations
from pcdp_sat.designs.table import Table


def member(sequence):
    images = oracles.images(sequence)
    return Table("sequence", [sequence], claims={"automorphisms": images.count(images[0])})


def listing(n, m, index):
    designs = list(oracles.partitions(n, m, index))
    classes = {frozenset(oracles.images(design)): design for design in designs}
    return {
        "kind": "enumeration",
        "n": n,
        "m": m,
        "index": index,
        "complete": True,
        "status": "found" if designs else "impossible",
        "classes": len(classes),
        "designs": len(designs),
        "members": list(map(member, classes.values())),
    }


def uncounted(claims, members, **more):
    return claims | {"members": members, "classes": None, "designs": None, "status": None} | more


@pytest.mark.parametrize("case", [(1, 1, 0), (3, 3, 0), (6, 3, 1), (6, 3, 2), (7, 2, 5)])
def test_a_true_list_is_valid(says, case):
    says("valid$", "collection", [], listing(*case))


@pytest.mark.parametrize(
    ("edit", "pattern"),
    [
        ({"classes": 5}, "classes = 5.*6"),
        ({"designs": 41}, "designs = 41.*42$"),
        ({"status": "unknown"}, "status = unknown"),
        ({"complete": False}, "status = found"),
        ({"complete": "yes"}, "status = found"),
        ({"n": 65}, "n must"),
        ({"m": 7}, "m must"),
        ({"index": -1}, "index must"),
        ({"index": 1}, "representative 0"),
        ({"n": 7}, "representative 0"),
        ({"m": 2}, "representative 0"),
        ({"members": [Table("set", [[0, 0, 0, 1, 2, 1]])]}, "representative 0"),
        ({"members": [member([0, 0, 0, 1, 2, 1]), member([0, 0, 1, 2, 1, 0])]}, "1 is equivalent"),
    ],
)
def test_a_false_figure_or_representative_is_named(says, edit, pattern):
    says(f"invalid.*{pattern}", "collection", [], listing(6, 3, 2) | edit)


def test_only_a_list_that_claims_to_be_complete_must_be(says, verdict):
    claims = listing(6, 3, 3)
    for left_out in claims["members"]:
        rest = [other for other in claims["members"] if other is not left_out]
        says("valid$", "collection", [], uncounted(claims, rest, complete=False))
        words, _, hops = verdict("collection", [], uncounted(claims, rest)).partition("PCDP")
        assert "not complete" in words
        assert oracles.images(list(map(int, hops.split())))[0] in oracles.images(left_out.hops)


def test_when_time_runs_out_a_known_design_can_still_refute_a_list(says, monkeypatch):
    cut_short = enumerate_designs(6, 3, 2, time_limit=0)
    monkeypatch.setattr(enumerations, "enumerate_designs", lambda *_: cut_short)
    claims = listing(6, 3, 2)
    says("valid: not confirmed", "collection", [], claims)
    says("invalid.*not complete", "collection", [], uncounted(claims, []))


def test_ctrl_c_gives_no_verdict(verdict, monkeypatch):
    interrupted = replace(enumerate_designs(6, 3, 2), interrupted=True)
    monkeypatch.setattr(enumerations, "enumerate_designs", lambda *_: interrupted)
    with pytest.raises(KeyboardInterrupt):
        verdict("collection", [], listing(6, 3, 2))
