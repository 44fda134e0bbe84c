"""What a proof is a proof of: the question in its first line, and the verdict that names it."""

import json
import re
import signal
from dataclasses import replace
from pathlib import Path

import oracles
import pytest

from pcdp_sat import Bound, InputError, check_proof, find, find_set, prove
from pcdp_sat.proofs import certificates


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proved(answer, path="p.drat"):
    assert prove(answer, path, time_limit=60) is True
    return check_proof(path)


def edit_claim(**fields):
    first, rest = Path("p.cnf").read_text().split("\n", 1)
    claim = json.loads(first.removeprefix("c pcdp ")) | fields
    Path("p.cnf").write_text(f"c pcdp {json.dumps(claim)}\n{rest}")


def test_the_verdict_states_what_was_refuted():
    report = proved(find(4, 3))
    assert report.to_record() == {
        "format_version": 1,
        "kind": "proof",
        "valid": True,
        "n": 4,
        "m": 3,
        "constraints": {},
        "lower_bound": oracles.rho(4, 3),
        "checker": report.checker,
    }
    assert report.claim["kind"] == "refutation"
    assert re.match(r"valid: .*n = 4, m = 3, index <= 0\n", repr(report))


def test_the_verdict_states_the_constraints():
    """The gap is wider than the band, by less than a float can tell."""
    gap = "100000000.100000001"
    report = proved(find(4, channels=["0", "100000000.1"], min_gap=gap))
    assert report.to_record()["lower_bound"] == 5
    assert str(report.to_record()["constraints"]["min_gap"]) == gap
    assert re.match(f"valid: .*index <= 4.*{gap}", repr(report))
    Path("p.cnf").write_text(Path("p.cnf").read_text().replace(f'"{gap}"', gap))
    assert check_proof("p.drat").to_record() == report.to_record()


def test_a_constraint_that_asks_nothing_is_left_out_of_the_verdict():
    proved(find(4, 3))
    edit_claim(constraints={"min_gap": 0})
    assert check_proof("p.drat").to_record()["constraints"] == {}


@pytest.mark.parametrize(
    ("n", "m", "count", "against"), [(3, 2, 2, []), (2, 3, 1, [[0, 1], [2, 2]]), (2, 1, 2, [])]
)
def test_a_proof_for_a_set_names_the_set(n, m, count, against):
    rows = oracles.sets(n, range(m), count)
    truth = min(oracles.set_index(chosen, against) for chosen in rows)
    record = proved(find_set(n, m, count, against=against, method="construct")).to_record()
    assert (record["valid"], record["lower_bound"]) == (True, truth)
    assert (record["count"], record["against"]) == (count, against)


@pytest.mark.parametrize(("wanted", "bound"), [(1, 2), (3, 4), (5, 4)])
def test_the_index_refuted_is_the_one_asked_for_if_that_is_impossible(wanted, bound):
    answer = replace(find(6, 2, index=wanted), constraints=None)
    assert proved(answer).to_record()["lower_bound"] == bound


@pytest.mark.parametrize("bound", [0, 2])
def test_no_proof_is_written_of_a_bound_that_is_0_or_false(bound):
    assert prove(replace(find(4, 3), bound=Bound(bound, "sat", "")), "p.drat") is False
    assert list(Path().iterdir()) == []


def test_a_failed_proof_is_reported_as_invalid():
    proved(find(6, 2))
    for text, is_checked in ("0\n", True), ("x", False):
        Path("p.drat").write_text(text)
        report = check_proof("p.drat")
        assert report.to_record() == {
            "format_version": 1,
            "kind": "proof",
            "valid": False,
            "fault": report.fault,
            "checker": report.checker if is_checked else None,
        }
        assert ("checked by" in repr(report), bool(report.fault)) == (is_checked, True)


def test_the_two_files_may_be_named_in_any_way():
    assert proved(find(4, 3), "p.cnf")
    Path("p.drat").rename("a")
    Path("p.cnf").write_text(Path("p.cnf").read_text().replace("\n", "\n\n"))
    assert check_proof("a", "p.cnf")
    assert check_proof("p.cnf", "a")


@pytest.mark.parametrize("path", ["-", "/dev/null"])
def test_a_proof_needs_a_file(path):
    with pytest.raises(InputError, match="file"):
        prove(find(4, 3), path)
    with pytest.raises(InputError, match="file"):
        check_proof("")


@pytest.mark.parametrize(
    ("fields", "word"),
    [
        ({"m": 0}, "m must"),
        ({"m": None}, "m must"),
        ({"index": -1}, "index must"),
        ({"count": 1, "against": 5}, "first line"),
        ({"format_version": 99}, "newer"),
    ],
)
def test_a_senseless_claim_is_refused(fields, word):
    proved(find(4, 3))
    edit_claim(**fields)
    with pytest.raises(InputError, match=word):
        check_proof("p.drat")


@pytest.mark.parametrize("fields", [{"count": 2}, {"constraints": {"min_gap": 1}}])
def test_a_proof_does_not_pass_for_another_question(fields):
    proved(find(4, 3))
    edit_claim(**fields)
    assert "not the encoding" in check_proof("p.drat").fault


@pytest.mark.usefixtures("posix_signals")
def test_ctrl_c_is_not_taken_for_a_time_out(monkeypatch):
    monkeypatch.setattr(certificates, "refute", lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        prove(find(4, 3), "p.drat")
