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


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize("statement", ["DROP", "CREATE TABLE", "INSERT", "REPLACE", "COMMIT"])
def test_a_killed_migration_loses_nothing(old, statement):
    before = old_rows()
    assert subprocess.run([sys.executable, "-c", KILLED_WRITER, statement]).returncode == -9
    assert len(load_cells("old.db", count=None)) == len(before)
    assert (old_rows(), query("PRAGMA user_version")) == (before, [(1,)])
    assert old("grid --n 5 --m 5 --count 2 --store old.db").code == 0
    assert old_rows() == before
