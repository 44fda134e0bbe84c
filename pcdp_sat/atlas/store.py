"""The SQLite store of a grid. A cell is only ever replaced by a better one."""

import json
import sqlite3
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple, Self

from pcdp_sat.bounds.arguments import ARGUMENTS
from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.designs.answer import Answer, Bound, judge
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.support.errors import InputError, RunError, whole_number

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"PCDP")
_LOCK_SECONDS = 60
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
    PRIMARY KEY (n, m)
)
"""


class Cell(NamedTuple):
    answer: Answer
    seconds: float
    """The longest time limit under which the cell has been searched."""
    false_bound: int | None = None
    """A stored bound that the cell's own design refutes. The answer does without it."""


class Store:
    """Use it in a `with` block. With no path, it lives in memory."""

    def __init__(self, path: Path | None, create: bool = False) -> None:
        self._path = path
        try:
            if path:
                path.stat()
        except FileNotFoundError:
            if not create:
                raise InputError(f"{path}: there is no such store") from None
        except OSError as error:
            raise InputError(f"cannot open {path}: {error.strerror}") from None
        with self._explained():
            # A plain path, because SQLite takes no URI for a Windows network share.
            name = path.absolute() if path else ":memory:"
            self._database = sqlite3.connect(name, _LOCK_SECONDS, isolation_level=None)
        try:
            self._open(create)
        except BaseException:
            self._database.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def get(self, n: int, m: int) -> Cell | None:
        return next(self._select("WHERE n = ? AND m = ?", n, m), None)

    def best_with_fewer_blocks(self, n: int, m: int) -> Cell | None:
        condition = "WHERE n = ? AND m < ? AND sequence NOT NULL"
        return next(self._select(f"{condition} ORDER BY design_index, m LIMIT 1", n, m), None)

    def cells(self) -> Iterator[Cell]:
        return self._select("ORDER BY n, m")

    def verify(self) -> None:
        """Read every cell, so that a damaged store is refused before anything is written to it."""
        deque(self.cells(), maxlen=0)

    def save(self, cell: Cell) -> Cell:
        """Commit the better design and the better bound of this cell and the stored one."""
        with self._transaction():
            return self._merge(cell)

    def save_all(self, cells: Iterable[Cell]) -> None:
        """Commit all of them, or none."""
        with self._transaction():
            for cell in cells:
                self._merge(cell)

    def _merge(self, cell: Cell) -> Cell:
        n, m = cell.answer.n, cell.answer.m
        both = [old, cell] if (old := self.get(n, m)) else [cell]
        answers = [cell.answer for cell in both]
        best = min(answers, key=lambda answer: answer.design.index if answer.design else n + 1)
        # A design is verified, and so outranks any bound that it contradicts.
        ceiling = n if best.index is None else best.index
        bounds = [a.bound for a in answers if _is_stored(a.bound) and a.lower_bound <= ceiling]
        bound = max(bounds, key=lambda bound: bound.value, default=None)
        seconds = max(cell.seconds for cell in both)
        sequence = _compact_json(best.design.sequence) if best.design else None
        derivation = _compact_json(best.derivation.to_dict()) if best.derivation else None
        proof = _compact_json(asdict(bound)) if bound else None
        row = n, m, best.index, sequence, derivation, proof, seconds
        self._database.execute("REPLACE INTO cells VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        return Cell(_answer(n, m, best.design, best.derivation, bound), seconds)

    def _open(self, create: bool) -> None:
        with self._explained():
            if create and self._pragma("page_count") == 0:
                with self._transaction():
                    if self._pragma("schema_version") == 0:  # no other run came first
                        self._database.execute(_SCHEMA)
                        self._database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                        self._database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            if self._pragma("application_id") != _APPLICATION_ID:
                raise InputError(f"{self._path} is not a pcdp store")
            if (version := self._pragma("user_version")) != FORMAT_VERSION:
                raise InputError(
                    f"{self._path} has format version {version}, and this pcdp reads version "
                    f"{FORMAT_VERSION}: it needs a newer pcdp"
                )
            if (verdict := self._pragma("quick_check")) != "ok":
                raise InputError(f"{self._path} is damaged: {verdict}")

    def _pragma(self, name: str) -> object:
        return self._database.execute(f"PRAGMA {name}").fetchone()[0]

    def _select(self, clause: str, *values: int) -> Iterator[Cell]:
        with self._explained():
            rows = self._database.execute(f"SELECT * FROM cells {clause}", values).fetchall()
        for n, m, *fields in rows:
            try:
                yield _read_cell(n, m, *fields)
            except (ValueError, TypeError, KeyError, ArithmeticError, RuntimeError) as fault:
                raise InputError(f"{self._path} is damaged in cell ({n}, {m}): {fault}") from None

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._explained(), self._database:
            self._database.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorname", "").startswith(_FAILURES):
                raise RunError(f"the store {self._path} failed: {error}") from None
            raise InputError(f"{self._path} cannot be used as a pcdp store: {error}") from None


def _is_stored(bound: Bound) -> bool:
    return bound.argument in ARGUMENTS and ARGUMENTS[bound.argument].is_stored


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _read_cell(
    n: int,
    m: int,
    index: int | None,
    sequence: str | None,
    derivation: str,
    bound: str | None,
    seconds: float,
) -> Cell:
    design = how = proved = None
    if sequence is not None:
        design = Design(json.loads(sequence))
        how = Derivation.from_dict(json.loads(derivation))
        if (design.n, design.m, design.index) != (n, m, index):
            raise ValueError(f"it claims index {index}, but holds a {design}")
    if bound is not None:
        fields = json.loads(bound)
        proved = Bound(**fields | {"moduli": tuple(fields["moduli"])})
        if not _is_stored(proved):
            raise ValueError(f"its bound rests on the unknown argument {proved.argument!r}")
        if whole_number("its bound", proved.value, 0) > (design.index if design else n):
            return Cell(_answer(n, m, design, how, None), float(seconds), proved.value)
    return Cell(_answer(n, m, design, how, proved), float(seconds))


def _answer(
    n: int, m: int, design: Design | None, derivation: Derivation | None, bound: Bound | None
) -> Answer:
    bound = bound or plain_bound(n, m)
    return Answer(
        n, m, judge(design.index if design else None, bound, n), bound, design, derivation
    )
