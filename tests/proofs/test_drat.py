"""Reading DRAT, on proofs that are small enough to follow by hand."""

import os
import shutil
import sys
from types import SimpleNamespace

import dratify
import pytest

from pcdp_sat import InputError, InvalidDesignError, RunError
from pcdp_sat.proofs import drat
from pcdp_sat.proofs.drat import check_drat, proof_text

FORMULA = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


@pytest.fixture
def dratify_only(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)


def test_binary_steps_are_read_as_in_the_manual_of_drat_trim():
    data = bytes.fromhex("64 7f 83 80 01 00 61 82 02 ff 7f 00 61 00")
    assert proof_text(data) == "d -63 -8193 0\n129 -8191 0\n0\n"
    assert proof_text(b"a\0") == "0\n"


@pytest.mark.parametrize("encoding", ["ascii", "utf-16-le", "utf-16"])
def test_text_that_starts_with_a_deletion_is_not_taken_for_binary(encoding):
    assert proof_text("d 1 2 0\n0\n".encode(encoding)) == "d 1 2 0\n0\n"


@pytest.mark.parametrize(
    "data", [b"a\2\0a\4", b"a\2\0x\4\0", b"a\2\0a\x80\0", b"a\2\0\0", b"\x89PNG\r\n\x1a\n\0\0\0\r"]
)
def test_damaged_binary_is_refused(data):
    with pytest.raises(InvalidDesignError, match="binary"):
        proof_text(data)


@pytest.mark.parametrize(
    ("proof", "line"),
    [("x", 1), ("1 0\n\n\n2", 4), ("\nc note\n1 0\n1 00\n", 4), ("1 0 d d 1 0\n0\n", 1)],
)
def test_the_line_that_is_no_drat_is_named(proof, line):
    with pytest.raises(InvalidDesignError, match=f"line {line} "):
        check_drat(FORMULA, proof)


@pytest.mark.usefixtures("dratify_only")
@pytest.mark.parametrize(
    ("proof", "holds", "mode"),
    [
        ("1 0\n0\n", True, "only RUP"),
        (" c note\n1\n0 d 1 2 0 0", True, "only RUP"),
        ("3 0\n1 0\n0\n", True, "ignoring deletions"),
        ("d 1 2 0\n1 0\n0\n", True, "ignoring deletions"),
        ("0\n", False, "ignoring deletions"),
        ("1 2 0\n", False, "ignoring deletions"),
    ],
)
def test_the_verdict_and_its_mode(proof, holds, mode):
    verdict = check_drat(FORMULA, proof)
    assert (verdict.fault is None, mode in verdict.checker) == (holds, True)


@pytest.mark.usefixtures("dratify_only")
def test_a_formula_that_the_checker_cannot_read_is_not_refuted():
    verdict = check_drat("p cnf 1 1\nx 0\n", "0\n")
    assert "x" in verdict.fault
    assert "dratify" in verdict.checker


@pytest.mark.usefixtures("dratify_only")
@pytest.mark.parametrize("ok", [False, True])
def test_every_step_must_hold_and_the_empty_clause_be_reached(monkeypatch, ok):
    result = SimpleNamespace(ok=ok, reached_empty=not ok, reason="half a proof")
    monkeypatch.setattr(dratify, "check_proof", lambda *_, **__: result)
    assert check_drat(FORMULA, "0\n").fault == "half a proof"


@pytest.mark.usefixtures("dratify_only")
@pytest.mark.parametrize("is_native", [False, True])
def test_the_verdict_says_whether_the_checker_was_native(monkeypatch, is_native):
    monkeypatch.setitem(sys.modules, "cdclkit.native", None)
    monkeypatch.setattr(dratify, "native_available", lambda: is_native)
    verdict = check_drat(FORMULA, "1 0\n0\n")
    assert (verdict.fault, "native" in verdict.checker) == (None, is_native)


@pytest.mark.usefixtures("dratify_only")
def test_with_no_checker_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "dratify", None)
    with pytest.raises(InputError, match=r"\[proofs\]"):
        check_drat(FORMULA, "1 0\n0\n")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    if os.name != "posix":
        pytest.skip("the stand-in is a shell script")
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)

    def install(script):
        (tmp_path / "drat-trim").write_text(script)
        (tmp_path / "drat-trim").chmod(0o755)

    return install


OLD_DRAT_TRIM = '#!/bin/sh\ncat "$1" "$2" >given; echo "s VERIFIED"\n'
NEW_DRAT_TRIM = """#!/bin/sh
cat "$1" "$2" >given
if [ "$4" = -U ] && grep -qx "1 0" "$2" && ! grep -q "^d" "$2"
then echo "s NOT VERIFIED"; else echo "s VERIFIED"; fi
"""


def test_a_drat_trim_that_ignores_the_flag_for_rup_gets_no_deletions(stand_in, tmp_path):
    stand_in(OLD_DRAT_TRIM)
    assert check_drat(FORMULA, "d 1 2 0 1\n0 0") == ("drat-trim, ignoring deletions", None)
    assert (tmp_path / "given").read_text() == FORMULA + "1 0\n0\n"
    assert {path.name for path in tmp_path.iterdir()} == {"drat-trim", "given"}


def test_a_drat_trim_that_can_forbid_rat_gets_the_deletions(stand_in, tmp_path):
    stand_in(NEW_DRAT_TRIM)
    assert check_drat(FORMULA, "1 0 d 1 2 0 0") == ("drat-trim, allowing only RUP steps", None)
    assert (tmp_path / "given").read_text() == FORMULA + "1 0\nd 1 2 0\n0\n"
    assert check_drat(FORMULA, "1 0 0") == ("drat-trim, ignoring deletions", None)


@pytest.mark.usefixtures("dratify_only")
def test_the_proof_that_tries_a_checker_needs_rat():
    formula, steps = drat._NEEDS_RAT
    verdict = check_drat(formula, "".join(steps))
    assert (verdict.fault, "ignoring deletions" in verdict.checker) == (None, True)


def test_a_checker_gets_no_huge_variable(stand_in, tmp_path):
    stand_in(OLD_DRAT_TRIM)
    check_drat(FORMULA, "10000000 0\n-10000000 -77 1 0\n0\n")
    assert (tmp_path / "given").read_text() == FORMULA + "4 0\n-4 -3 1 0\n0\n"


def test_a_drat_trim_that_cannot_start_gives_no_verdict(stand_in):
    stand_in("no program")
    with pytest.raises(RunError, match="drat-trim"):
        check_drat(FORMULA, "1 0\n0\n")
