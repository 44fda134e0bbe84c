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
    if broken := sorted(working - _working_additions(database)):
        raise InputError(
            f"{name} must get new columns and the key (n, m, count), which would break "
            f"{' and '.join(broken)}. Change that, or `pcdp merge` the cells into a new store. "
            "Nothing is changed"
        )


def _working_additions(database: sqlite3.Connection) -> set[str]:
    """Name the views that can be read, and the tables whose foreign keys fit their targets."""
    working = set()
    listing = "SELECT type, name FROM sqlite_master WHERE type IN ('view', 'table')"
    for kind, name in database.execute(listing).fetchall():
        with suppress(sqlite3.OperationalError):
            if kind == "view":
                database.execute(f"SELECT * FROM {_quoted(name)} LIMIT 0").close()
                working.add(f"your view {name!r}")
            else:
                database.execute(f"PRAGMA foreign_key_check({_quoted(name)})").close()
                working.add(f"a foreign key of your table {name!r}")
    return working


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))
