"""The audit believes a bound only if the argument that it names proves it again."""

import signal

import oracles
import pytest

from pcdp_sat import Answer, Bound, InputError, Status, check_atlas, find
from pcdp_sat.atlas import audit
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.store import Store
from pcdp_sat.proofs import certificates, quotients
from pcdp_sat.support.clock import Deadline


def cell(n, m, value, argument, moduli=()):
    return Answer(n, m, Status.UNKNOWN, Bound(value, argument, "", moduli))


def confirm(*fields, seconds=60):
    return audit.confirm_bound(cell(*fields), Deadline(seconds))


@pytest.fixture
def store_of(tmp_path):
    def write(*answers):
        with Store(tmp_path / "cells.db", create=True) as store:
            store.save_all(Cell(answer, 1) for answer in answers)
        return tmp_path / "cells.db"

    return write


@pytest.fixture
def no_known_designs(monkeypatch):
    """As beyond the atlas, where only the argument itself can expose a false bound."""
    monkeypatch.setattr(audit, "best_known", lambda n, m: n)


@pytest.mark.usefixtures("no_known_designs")
@pytest.mark.parametrize(
    ("n", "m", "value", "argument", "moduli"),
    [
        (14, 3, 5, "quotient", (2,)),
        (14, 3, 6, "quotient", (2,)),
        (14, 3, 5, "exhaustive", (7, 14)),
        (14, 3, 6, "exhaustive", (2, 14)),
        (13, 4, 4, "exhaustive", (13,)),
        (14, 3, 5, "three-blocks", ()),
        (14, 3, 6, "three-blocks", ()),
        (11, 3, 4, "three-blocks", ()),
        (11, 2, 7, "multiplier", ()),
        (7, 3, 3, "sat", ()),
    ],
)
def test_a_bound_is_confirmed_exactly_if_it_is_true(n, m, value, argument, moduli):
    assert confirm(n, m, value, argument, moduli) is (value <= oracles.rho(n, m))


@pytest.mark.parametrize(
    ("fields", "holds"),
    [
        ((27, 2, 15, "multiplier"), True),
        ((27, 2, 15, "three-blocks"), False),
        ((39, 2, 21, "quotient", (3,)), True),
        ((14, 3, 5, "multiplier"), False),
        ((20, 3, 7, "quotient", (2,)), False),
    ],
)
def test_a_true_bound_needs_an_argument_that_reaches_it(fields, holds):
    assert confirm(*fields) is holds


def test_counting_and_known_designs_settle_a_bound_with_no_search():
    assert confirm(60, 7, 8, "exhaustive", seconds=0) is True
    assert confirm(21, 7, 4, "exhaustive", (3, 21), seconds=0) is False


@pytest.mark.parametrize(
    "fields", [(23, 3, 8, "exhaustive", (23,)), (29, 3, 10, "three-blocks"), (20, 3, 7, "sat")]
)
def test_a_proof_that_runs_out_of_time_gives_no_verdict(fields):
    assert confirm(*fields, seconds=0) is None


def test_a_proof_that_ends_as_time_runs_out_still_counts(monkeypatch):
    monkeypatch.setattr(audit, "_run_argument", lambda *_: True)
    assert confirm(14, 3, 5, "quotient", (2,), seconds=0) is True


@pytest.mark.usefixtures("no_known_designs")
def test_an_argument_that_proves_less_than_the_bound_does_not_confirm_it(monkeypatch):
    monkeypatch.setattr(
        "pcdp_sat.engines.exhaustion.engine.run_again",
        lambda *_: iter([1, Bound(5, "exhaustive", "")]),
    )
    assert [confirm(14, 3, value, "exhaustive") for value in (5, 6)] == [True, False]


@pytest.mark.parametrize(
    ("n", "m", "value", "refuted", "modulus"), [(14, 3, 5, 4, 2), (39, 2, 21, 19, 3)]
)
@pytest.mark.parametrize(("exists", "verdict"), [(True, False), (None, None), (False, True)])
def test_a_quotient_bound_needs_the_second_model_to_agree(
    monkeypatch, n, m, value, refuted, modulus, exists, verdict
):
    asked = []
    monkeypatch.setattr(quotients, "quotient_exists", lambda *a: asked.append(a[:4]) or exists)
    assert confirm(n, m, value, "quotient", (modulus, n)) is verdict
    assert asked == [(n, m, refuted, modulus)]


def test_a_solver_with_no_answer_gives_no_verdict(monkeypatch, pcdp, store_of):
    monkeypatch.setattr(quotients, "quotient_exists", lambda *_: None)
    monkeypatch.setattr(audit, "refute", lambda *_: None)
    checked = pcdp("check atlas --n 14 --m 3")
    assert (checked.code, checked.out, "could not be checked" in checked.err) == (4, "", True)
    merged = pcdp("merge --store all.db", store_of(cell(68, 2, 36, "sat")))
    assert (merged.code, "left out" in merged.out) == (0, True)


def test_a_sat_bound_needs_a_proof_that_the_checker_accepts(monkeypatch):
    assert confirm(14, 3, 5, "sat") is True
    refute = certificates.refute
    # Any true refutation will do, so take a quick one, and empty its proof.
    monkeypatch.setattr(
        audit,
        "refute",
        lambda request, _, limit: refute(request, 2, limit)._replace(proof=""),
    )
    assert confirm(14, 3, 5, "sat") is False


@pytest.mark.usefixtures("posix_signals")
def test_ctrl_c_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(audit, "_run_argument", lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        confirm(14, 3, 5, "quotient", (2,))


def test_each_bound_that_does_not_follow_is_reported(store_of):
    store = store_of(find(9, 3), cell(14, 3, 5, "multiplier"), cell(20, 3, 7, "quotient", (2,)))
    seen = []
    result = check_atlas(store, progress=seen.append)
    assert [(answer.n, answer.m) for answer in seen] == [(9, 3), (14, 3), (20, 3)]
    assert not result
    first, second = result.faults
    assert ("(14, 3)" in first, "bound 5 " in first, "(20, 3)" in second) == (True, True, True)
    assert repr(result).splitlines() == [first, second, "invalid: 3 cells checked, 2 faults"]
    assert result.to_record() == {
        "format_version": 1,
        "kind": "audit",
        "valid": False,
        "cells": 3,
        "faults": result.faults,
        "left_out": (),
    }
    rest = check_atlas(store, n=9)
    assert (repr(rest), rest.to_record()["valid"]) == ("valid: 1 cells checked, 0 faults", True)


def test_a_bound_that_the_cells_own_design_refutes_is_reported(monkeypatch):
    monkeypatch.setattr(audit, "stored_cells", lambda *_: [Cell(find(9, 3), 1, false_bound=8)])
    (fault,) = check_atlas("cells.db").faults
    assert "bound 8 " in fault


def test_an_empty_range_is_not_called_valid(store_of):
    with pytest.raises(InputError, match=r"cells\.db has no cells"):
        check_atlas(store_of(find(9, 3)), m=4)
    with pytest.raises(InputError, match="atlas has no cells"):
        check_atlas(n=5, m=7)


def test_only_the_slow_proofs_of_the_shipped_atlas_are_left_out(monkeypatch, store_of):
    monkeypatch.setattr(audit, "confirm_bound", lambda *_: True)
    quick = check_atlas(n=[20, 23, 27, 38, 41, 44], m=[2, 3])
    assert [line.partition(":")[0] for line in quick.left_out] == ["cell (23, 3)", "cell (41, 3)"]
    *named, verdict = repr(quick).splitlines()
    assert tuple(named) == quick.left_out
    assert verdict.startswith("valid: 12 cells checked, 0 faults, 2 slow")
    assert check_atlas(n=41, m=3, slow=True).left_out == ()
    assert check_atlas(store_of(cell(41, 3, 14, "three-blocks"))).left_out == ()
