"""The SQLite store of a grid. A cell is only ever replaced by a better one."""

import os
import sqlite3
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self

from pcdp_sat.atlas.cells import Cell, Row, best_of, from_row, to_row
from pcdp_sat.atlas.migration import ADDED_COLUMNS, migrate
from pcdp_sat.atlas.places import Place
from pcdp_sat.support.errors import InputError, RunError
from pcdp_sat.support.interrupts import POLL_SECONDS
from pcdp_sat.writing.changed_files import note_change

FORMAT_VERSION = 2
_APPLICATION_ID = int.from_bytes(b"PCDP")
_LOCK_SECONDS = 60
_REMEMBERED_HOPS = 1 << 24
_FAILURES = ("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_FULL", "SQLITE_IOERR", "SQLITE_NOMEM")

_SCHEMA = """
CREATE TABLE cells (
    n INTEGER NOT NULL,
    m INTEGER NOT NULL,
    design_index INTEGER,
    sequence TEXT,
    derivation TEXT,
    bound TEXT,
    seconds REAL NOT NULL,
    count INTEGER NOT NULL,
    turns INTEGER NOT NULL,
    spent REAL NOT NULL,
    promise REAL NOT NULL,
    PRIMARY KEY (n, m, count)
)
"""
_AT_PLACE = "WHERE n = :n AND m = :m AND count = :count"
_FIRST_COLUMNS = ("n", "m", "design_index", "sequence", "derivation", "bound", "seconds")
_SELECTED = {
    1: (*_FIRST_COLUMNS, *(f"{value} AS {name}" for name, (_, value) in ADDED_COLUMNS.items())),
    FORMAT_VERSION: (*_FIRST_COLUMNS, *ADDED_COLUMNS),
}
"""By format version: what gives today's columns. Any others are the user's own."""


class _PatientConnection(sqlite3.Connection):
    """A connection that waits for a lock in short steps, since SQLite's own wait ignores Ctrl-C."""

    def execute(self, *statement: Any) -> sqlite3.Cursor:
        end = time.monotonic() + _LOCK_SECONDS
        while True:
            try:
                return super().execute(*statement)
            except sqlite3.OperationalError as error:
                if not _name_of(error).startswith("SQLITE_BUSY") or time.monotonic() > end:
                    raise


def _name_of(error: sqlite3.Error) -> str:
    return getattr(error, "sqlite_errorname", "")


class Store:
    """Use it in a `with` block. With no path, it lives in memory.

    An older format is read as it is, and brought up to date by the first write.
    """

    def __init__(self, path: Path | None, create: bool = False) -> None:
        self._path = path
        self._verified: dict[Place, tuple[Row, Cell]] = {}
        self._verified_hops = 0
        try:
            if path and not (path.stat() and os.access(path, os.R_OK)):
                raise InputError(f"cannot open {path}: you have no permission to read it")
        except FileNotFoundError:
            if not create:
                raise InputError(f"{path}: there is no such store") from None
        except OSError as error:
            raise InputError(f"cannot open {path}: {error.strerror}") from None
        with self._explained():
            # A plain path, because SQLite takes no URI for a Windows network share.
            name = path.absolute() if path else ":memory:"
            self._database = _PatientConnection(name, timeout=POLL_SECONDS, isolation_level=None)
        self._database.row_factory = sqlite3.Row
        try:
            self._open(create)
        except BaseException:
            self._database.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def get(self, place: Place) -> Cell | None:
        return next(self._select(_AT_PLACE, place), None)

    def best_for(self, place: Place) -> Cell | None:
        """The stored cell, with the design of another in place of its own if that is better."""
        cell = self.get(place)
        if cell and not cell.is_open:
            return cell
        parents = "WHERE n = :n AND m <= :m AND count >= :count AND design_index < :index"
        order = "ORDER BY design_index, m, count DESC LIMIT 1"
        index = cell.answer.design.index if cell and cell.answer.design else place.n + 1
        for parent in self._select(f"{parents} {order}", place, index):
            inherited = Cell(place.take_over(parent.answer))
            return best_of([cell, inherited]) if cell else inherited
        return cell

    def cells(self) -> Iterator[Cell]:
        return self._select("ORDER BY n, m, count")

    def verify(self) -> None:
        """Read every cell, so that a damaged store is refused before anything is written to it."""
        deque(self.cells(), maxlen=0)

    def save(self, cell: Cell) -> Cell:
        """Commit the better design and the better bound of this cell and the stored one."""
        with self._writing():
            return self._merge(cell)

    def save_all(self, cells: Iterable[Cell]) -> None:
        """Commit all of them, or none."""
        with self._writing():
            for cell in cells:
                self._merge(cell)

    def _merge(self, cell: Cell) -> Cell:
        """Afterwards, no cell is worse than one with fewer channels or more sequences."""
        old = self.best_for(cell.place)
        cell = best_of([old, cell] if old else [cell])
        self._write(cell)
        self._pass_on(cell)
        return cell

    def _pass_on(self, cell: Cell) -> None:
        """What is left of a design may have a still lower index, so that is passed on in turn."""
        heirs = "WHERE n = :n AND m >= :m AND count <= :count"
        heirs += " AND coalesce(design_index, n + 1) > :index ORDER BY m, count DESC LIMIT 1"
        parents = [cell] if cell.answer.design else []
        while parents:
            parent = parents[-1]
            if heir := next(self._select(heirs, parent.place, parent.answer.index), None):
                heir = best_of([heir, Cell(heir.place.take_over(parent.answer))])
                self._write(heir)
                parents.append(heir)
            else:
                parents.pop()

    def _write(self, cell: Cell) -> None:
        row = to_row(cell)
        names, values = ", ".join(row), ", ".join(f":{name}" for name in row)
        # Replacing the row would empty any columns of the user's own.
        updates = ", ".join(f"{name} = :{name}" for name in row)
        try:
            if not self._database.execute(f"UPDATE cells SET {updates} {_AT_PLACE}", row).rowcount:
                self._database.execute(f"INSERT INTO cells ({names}) VALUES ({values})", row)
        except sqlite3.Error as error:
            if not _name_of(error).startswith(("SQLITE_CONSTRAINT", "SQLITE_ERROR")):
                raise
            raise InputError(
                f"a trigger or a rule that was added to {self._path} keeps cell {cell.place} "
                f"from being written: {error}"
            ) from None
        self._remember(row, cell)

    def _read(self, row: Row) -> Cell:
        """A large set takes seconds to verify, so an unchanged row is not verified again."""
        known_row, cell = self._verified.get(Place(row["n"], row["m"], row["count"]), ({}, None))
        if cell is None or known_row != row:
            self._remember(row, cell := from_row(row))
        return cell

    def _remember(self, row: Row, cell: Cell) -> None:
        place = cell.place
        if place not in self._verified:
            self._verified_hops += place.n * place.count
        if self._verified_hops > _REMEMBERED_HOPS:
            self._verified, self._verified_hops = {}, place.n * place.count
        self._verified[place] = row, cell

    def _open(self, create: bool) -> None:
        with self._explained():
            if create and self._pragma("page_count") == 0:
                with self._transaction("IMMEDIATE"):
                    if self._pragma("schema_version") == 0:  # no other run came first
                        self._database.execute(_SCHEMA)
                        self._database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                        self._database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            if self._pragma("application_id") != _APPLICATION_ID:
                raise InputError(f"{self._path} is not a pcdp store")
            self._version()
            if (verdict := self._pragma("quick_check")) != "ok":
                raise InputError(f"{self._path} is damaged: {verdict}")

    def _pragma(self, name: str) -> object:
        return self._database.execute(f"PRAGMA {name}").fetchone()[0]

    def _version(self) -> int:
        """Another run may change it, so it holds only within a transaction."""
        version = self._pragma("user_version")
        if not isinstance(version, int) or version not in _SELECTED:
            raise InputError(
                f"{self._path} has format version {version}, and this pcdp reads up to version "
                f"{FORMAT_VERSION}: it needs a newer pcdp"
            )
        return version

    def _select(
        self, clause: str, place: Place | None = None, index: int | None = None
    ) -> Iterator[Cell]:
        values = {"index": index, **(asdict(place) if place else {})}
        with self._transaction("DEFERRED"):
            table = f"SELECT {', '.join(_SELECTED[self._version()])} FROM cells"
            rows = self._database.execute(f"SELECT * FROM ({table}) {clause}", values).fetchall()
        for row in map(dict, rows):
            try:
                yield self._read(row)
            except (ValueError, TypeError, KeyError, ArithmeticError, RuntimeError) as fault:
                cause = f"it lacks {fault}" if isinstance(fault, KeyError) else fault
                numbers = [row.get("n"), row.get("m")]
                numbers += [] if row.get("count") == 1 else [row.get("count")]
                raise InputError(
                    f"{self._path} is damaged in cell {tuple(numbers)}: {cause}"
                ) from None

    @contextmanager
    def _writing(self) -> Iterator[None]:
        """A migration is part of the same transaction, so it happens whole or not at all."""
        with self._transaction("IMMEDIATE"):
            if self._version() != FORMAT_VERSION:
                migrate(self._database, self._path)
                self._database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            yield
        if self._path:
            note_change(self._path)

    @contextmanager
    def _transaction(self, kind: str) -> Iterator[None]:
        if self._database.in_transaction:
            yield
            return
        with self._explained(), self._database:
            self._database.execute(f"BEGIN {kind}")
            yield
            self._database.execute("COMMIT")  # it may have to wait for a lock too

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if _name_of(error).startswith(_FAILURES):
                raise RunError(f"the store {self._path} failed: {error}") from None
            if _name_of(error) == "SQLITE_READONLY_DIRECTORY":
                raise InputError(
                    f"SQLite must write a journal beside {self._path}, and its folder is "
                    "read-only. Copy the store to a folder that you can write to"
                ) from None
            raise InputError(f"{self._path} cannot be used as a pcdp store: {error}") from None
