"""Bringing a store of format version 1 up to date, with all that a user has added to it."""

import re
import sqlite3
from contextlib import suppress

from pcdp_sat.support.errors import InputError

ADDED_COLUMNS = {
    "count": ("INTEGER", "1"),
    "turns": ("INTEGER", "seconds > 0"),
    "spent": ("REAL", "seconds"),
    "promise": ("REAL", "0.0"),
}
"""The type of each column that version 1 lacks, and its value for an old row."""

_OLD_KEY = re.compile(r"PRIMARY\s+KEY\s*\(\W*n\W+m\W*?\)", re.IGNORECASE)


def migrate(database: sqlite3.Connection, name: object) -> None:
    """Add the new columns, and make the count a part of the key. Call it within a transaction.

    SQLite changes no key, so the table is made anew, from its own definition. Renaming the old
    one would take a user's views along, so its rows wait in a temporary table.
    """
    columns = [row["name"] for row in database.execute("PRAGMA table_info(cells)")]
    if taken := [column for column in columns if column.lower() in ADDED_COLUMNS]:
        raise InputError(
            f"{name} has a column {taken[0]!r} of your own, and this pcdp needs that name. "
            "Rename the column, and run this again. Nothing is changed"
        )
    working = _working_additions(database)
    for column, (kind, _) in ADDED_COLUMNS.items():
        database.execute(f"ALTER TABLE cells ADD COLUMN {column} {kind} NOT NULL DEFAULT 0")
    table, *indexes_and_triggers = (
        row["sql"]
        for row in database.execute(
            "SELECT sql FROM sqlite_master WHERE lower(tbl_name) = 'cells' AND sql IS NOT NULL "
            "ORDER BY type != 'table', rowid"
        )
    )
    table, keys = _OLD_KEY.subn("PRIMARY KEY (n, m, count)", table)
    if keys != 1:
        raise InputError(
            f"the key of the cells in {name} has been changed, so they cannot be converted. "
            "`pcdp merge` copies them to a new store"
        )
    values = list(map(_quoted, columns))
    values += (value for _, value in ADDED_COLUMNS.values())
    for statement in (
        f"CREATE TEMP TABLE kept AS SELECT {', '.join(values)} FROM cells",
        "DROP TABLE cells",
        table,
        "INSERT INTO cells SELECT * FROM temp.kept",
        "DROP TABLE temp.kept",
        *indexes_and_triggers,  # after the rows, which are no news to a trigger
    ):
        database.execute(statement)
    if broken := sorted({what for what, _ in working - _working_additions(database)}):
        raise InputError(
            f"{name} must get new columns and the key (n, m, count), which would break "
            f"{' and '.join(broken)}. Change that, or `pcdp merge` the cells into a new store. "
            "Nothing is changed"
        )


def _working_additions(database: sqlite3.Connection) -> set[tuple[str, object]]:
    """Try the user's views, foreign keys and triggers. List those that work, with an outcome."""
    working = set()
    listing = "SELECT type, name, tbl_name FROM sqlite_master WHERE type != 'index'"
    for kind, name, owner in database.execute(listing).fetchall():
        table = _quoted(owner)
        if kind == "view":  # a natural join may still work, but on more columns
            what, probes = f"your view {name!r}", [f"SELECT count(*) FROM {table}"]
        elif kind == "table":
            what = f"a foreign key of your table {name!r}"
            probes = [f"PRAGMA foreign_key_check({table})"]
        else:
            what, probes = f"a trigger of yours on {owner!r}", _firing_triggers(database, table)
        for number, probe in enumerate(probes):
            with suppress(sqlite3.OperationalError):
                rows = database.execute(probe).fetchall()
                working.add((what, rows[0][0] if kind == "view" else number))
    return working


def _firing_triggers(database: sqlite3.Connection, table: str) -> list[str]:
    """Return statements that compile each trigger of a table, and run none."""
    updates = ""
    with suppress(sqlite3.OperationalError):
        columns = database.execute(f"PRAGMA table_info({table})")
        updates = ", ".join(f"{_quoted(column['name'])} = 0" for column in columns)
    return [
        f"EXPLAIN INSERT INTO {table} DEFAULT VALUES",
        f"EXPLAIN UPDATE {table} SET {updates}",
        f"EXPLAIN DELETE FROM {table}",
    ]


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))
