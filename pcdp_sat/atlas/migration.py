"""Bringing a store of format version 1 up to date, with all that a user has added to it."""

import re
import sqlite3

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
    values = ['"{}"'.format(column.replace('"', '""')) for column in columns]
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
