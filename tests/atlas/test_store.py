import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from pcdp_sat import Bound, InputError, find
from pcdp_sat.atlas import store as store_module
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.store import Store


def sql(statement, *values):
    with closing(sqlite3.connect("grid.db")) as database, database:
        database.execute(statement, values)


def cells(pcdp, store="grid.db"):
    lines = pcdp("table --format jsonl --store", store).out.splitlines()
    return {(cell["n"], cell["m"]): cell for cell in map(json.loads, lines)}


@pytest.fixture
def filled(pcdp):
    with Store(Path("grid.db"), create=True) as store:
        for m in range(2, 6):
            store.save(Cell(find(14, m), 1))
    return pcdp


def test_a_cell_never_gets_worse(filled):
    with Store(Path("grid.db")) as store:
        cell = store.save(Cell(find(14, 3, method="search", time_limit=0), 0))
    assert (cell.answer.index, cell.answer.lower_bound, cell.seconds) == (5, 5, 1)


def test_a_row_is_verified_once_and_again_if_it_changes(filled, monkeypatch):
    read, from_row = [], store_module.from_row
    monkeypatch.setattr(store_module, "from_row", lambda row: read.append(row) or from_row(row))
    with Store(Path("grid.db")) as store:
        store.verify()
        store.save(store.get(Place(14, 3)))
        store.verify()
        assert len(read) == 4
        sql("UPDATE cells SET design_index = 4 WHERE m = 3")
        with pytest.raises(InputError, match="claims index 4"):
            store.verify()


def test_a_bound_from_cp_sat_is_not_stored(tmp_path):
    with Store(tmp_path / "grid.db", create=True) as store:
        store.save(Cell(replace(find(14, 3), bound=Bound(5, "cpsat", "CP-SAT finds none")), 1))
        assert store.get(Place(14, 3)).answer.status == "found"


def test_merging_keeps_the_best_of_each(filled):
    with Store(Path("other.db"), create=True) as store:
        for m in (3, 7):
            store.save(Cell(find(14, m, method="search", time_limit=0), 0))
    assert filled("merge grid.db --store other.db").code == 0
    merged = cells(filled, "other.db")
    assert (len(merged), merged[14, 3]["status"]) == (5, "optimal")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda: sql("PRAGMA user_version = 3"), "newer"),
        (lambda: sql("PRAGMA application_id = 0"), "not a pcdp store"),
        (lambda: Path("grid.db").write_text("n,m\n3,2\n" * 99), "not a database"),
        (lambda: Path("grid.db").write_bytes(Path("grid.db").read_bytes()[:5000]), "grid.db"),
        (lambda: sql("UPDATE cells SET design_index = 4 WHERE m = 3"), "cell (14, 3)"),
        (lambda: sql("UPDATE cells SET sequence = ? WHERE m = 2", str([0, 1] * 7)), "cell (14, 2)"),
        (lambda: sql("UPDATE cells SET derivation = '[' WHERE m = 4"), "cell (14, 4)"),
        (lambda: sql("UPDATE cells SET count = 2 WHERE m = 4"), "cell (14, 4, 2)"),
        (lambda: sql("UPDATE cells SET promise = -1 WHERE m = 5"), "cell (14, 5)"),
        (lambda: sql("UPDATE cells SET spent = 9e999 WHERE m = 5"), "infinite"),
        (lambda: sql("UPDATE cells SET bound = '{}' WHERE m = 5"), "lacks 'moduli'"),
    ],
)
@pytest.mark.parametrize("line", ["table", "grid --n 5:6 --m 2:3"])
def test_a_bad_store_is_refused_and_left_alone(filled, damage, message, line):
    damage()
    before = Path("grid.db").read_bytes()
    result = filled(f"{line} --store grid.db")
    assert result.code == 2
    assert message in result.err
    assert Path("grid.db").read_bytes() == before


def test_the_audit_catches_a_false_bound(filled):
    assert filled("check atlas --store grid.db").code == 0
    with Store(Path("grid.db")) as store:
        poor = find(15, 4, method="search", time_limit=0)
        store.save(Cell(replace(poor, bound=Bound(4, "exhaustive", "made up", (3, 15))), 1))
    result = filled("check atlas --store grid.db")
    assert result.code == 1
    assert "(15, 4)" in result.out


def test_text_from_a_store_stays_text_in_csv(filled):
    sql(
        "UPDATE cells SET derivation = ?",
        json.dumps({"result": "", "rule": "=1+1", "ingredients": []}),
    )
    assert ",'=1+1," in filled("table --store grid.db --format csv").out


@pytest.mark.parametrize("rival", ["in the store", "in the atlas"])
def test_a_false_bound_is_not_merged(filled, rival):
    n = 14 if rival == "in the store" else 15
    poor = find(n, 4, method="search", time_limit=0)
    with Store(Path("false.db"), create=True) as store:
        store.save(Cell(find(9, 3), 1))
        store.save(Cell(replace(poor, bound=Bound(4, "exhaustive", "made up", (2, 14))), 1))
    before = Path("grid.db").read_bytes()
    result = filled("merge false.db --store grid.db")
    assert (result.code, "false bound" in result.err) == (2, True)
    assert Path("grid.db").read_bytes() == before


def test_a_store_whose_design_refutes_its_bound_still_opens(filled):
    bound = {"value": 9, "argument": "exhaustive", "reason": "", "moduli": [2, 14]}
    sql("UPDATE cells SET bound = ? WHERE m = 4", json.dumps(bound))
    assert cells(filled)[14, 4]["lower_bound"] == 3
    assert filled("check atlas --store grid.db").code == 1


def test_a_path_is_never_taken_for_a_uri(pcdp):
    with Store(Path("file:a?mode=ro#b%20"), create=True) as store:
        store.save(Cell(find(9, 3), 1))
    assert list(cells(pcdp, "file:a?mode=ro#b%20")) == [(9, 3)]
