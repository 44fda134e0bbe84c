"""Stores of format version 1, as the releases wrote them."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from pcdp_sat import load_cells

STORES = sorted((Path(__file__).parents[1] / "released").glob("*/store.sql"))
RELEASED = [path for path in STORES if "user_version = 1" in path.read_text()]
OLD_COLUMNS = "n, m, design_index, sequence, derivation, bound, seconds"

KILLED_WRITER = """
import os, pathlib, signal, sys
from pcdp_sat import find_set
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.store import Store

def die_at(statement):
    if statement.startswith(sys.argv[1]):
        os.kill(os.getpid(), signal.SIGKILL)

with Store(pathlib.Path("old.db")) as store:
    store._database.execute("PRAGMA cache_size = 1")  # so that the file is written early
    store._database.set_trace_callback(lambda statement: die_at(statement.strip()))
    store.save(Cell(find_set(5, 5, 2)))
"""


def query(statement):
    with closing(sqlite3.connect("old.db")) as database:
        return database.execute(statement).fetchall()


def old_rows():
    return query(f"SELECT {OLD_COLUMNS} FROM cells WHERE n != 5 ORDER BY n, m")


@pytest.fixture(params=RELEASED, ids=lambda path: path.parent.name)
def old(request, pcdp):
    with closing(sqlite3.connect("old.db")) as database:
        database.executescript(request.param.read_text())
    return pcdp


@pytest.mark.parametrize(
    "line",
    [
        "table --store old.db",
        "table --store old.db --count 2",
        "check atlas --store old.db",
        "merge old.db --store new.db",
        "grid --n 14 --m 3 --store old.db",
    ],
)
def test_reading_changes_nothing(old, line):
    before = Path("old.db").read_bytes()
    assert old(line).code == 0
    assert Path("old.db").read_bytes() == before


def test_the_first_write_keeps_every_cell(old):
    before = old_rows()
    query("CREATE VIEW own AS SELECT n, m FROM cells")
    assert old("grid --n 5 --m 5 --count 2 --store old.db").code == 0
    assert (old_rows(), query("PRAGMA user_version")) == (before, [(2,)])
    assert len(query("SELECT * FROM own")) == len(before) + 1
    assert len(load_cells("old.db", count=None)) == len(before) + 1


OWN_ADDITIONS = """
    ALTER TABLE cells ADD COLUMN "my note" TEXT DEFAULT 'new' CHECK ("my note" != '');
    UPDATE cells SET "my note" = n || ' ' || m;
    CREATE INDEX by_note ON cells ("my note");
    CREATE TABLE log (n);
    CREATE TRIGGER logging AFTER INSERT ON cells BEGIN INSERT INTO log VALUES (new.n); END;
"""


@pytest.mark.parametrize("dump", STORES, ids=lambda path: path.parent.name)
@pytest.mark.parametrize(
    "line", ["merge more.db --store old.db", "grid --n 13:15 --m 3 --time-limit 11 --store old.db"]
)
def test_a_users_columns_indexes_and_triggers_stay(pcdp, dump, line):
    with closing(sqlite3.connect("old.db")) as database:
        database.executescript(dump.read_text() + OWN_ADDITIONS)
    notes = set(query('SELECT n, m, "my note" FROM cells'))
    pcdp("grid --n 13:15 --m 3 --store more.db")
    assert pcdp(line).code == 0
    added = set(query('SELECT n, m, "my note" FROM cells')) - notes
    assert ((15, 3, "new") in added, {note for *_, note in added}) == (True, {"new"})
    assert sorted(query("SELECT n FROM log")) == sorted((n,) for n, *_ in added)
    assert query("SELECT type FROM sqlite_master WHERE name = 'by_note'") == [("index",)]


@pytest.mark.parametrize(
    ("addition", "cause"),
    [
        ("ALTER TABLE cells ADD COLUMN Count DEFAULT 7", "Rename the column"),
        ("CREATE VIEW whole(a, b, c, d, e, f, g) AS SELECT * FROM cells", "your view 'whole'"),
        (
            "CREATE VIEW met AS SELECT n FROM cells NATURAL JOIN (SELECT 5 AS count)",
            "your view 'met'",
        ),
        (
            "CREATE TRIGGER t AFTER DELETE ON cells BEGIN "
            "SELECT * FROM cells UNION SELECT 1, 2, 3, 4, 5, 6, 7; END",
            "a trigger of yours",
        ),
        ("CREATE TABLE notes(n, m, FOREIGN KEY (n, m) REFERENCES cells)", "your table 'notes'"),
        (
            "CREATE TRIGGER t AFTER INSERT ON cells BEGIN SELECT raise(ABORT, 'no'); END",
            "keeps cell (5, 5) from being written",
        ),
    ],
)
def test_a_store_stays_as_it_is_if_a_users_addition_is_in_the_way(old, addition, cause):
    query(addition)
    before = Path("old.db").read_bytes()
    assert {cell.count for cell in load_cells("old.db", count=None)} == {1}
    result = old("grid --n 5 --m 5 --store old.db")
    assert (result.code, cause in result.err) == (2, True)
    assert Path("old.db").read_bytes() == before


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize("statement", ["DROP", "CREATE TABLE", "INSERT", "UPDATE", "COMMIT"])
def test_a_killed_migration_loses_nothing(old, statement):
    before = old_rows()
    assert subprocess.run([sys.executable, "-c", KILLED_WRITER, statement]).returncode == -9
    assert len(load_cells("old.db", count=None)) == len(before)
    assert (old_rows(), query("PRAGMA user_version")) == (before, [(1,)])
    assert old("grid --n 5 --m 5 --count 2 --store old.db").code == 0
    assert old_rows() == before
