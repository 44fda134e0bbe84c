"""Spreadsheets, and numpy's .npy files."""

import csv
import io
import math
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.reading.candidates import Candidate, candidates_in
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.rows import read_rows
from pcdp_sat.reading.text import decode, without_comments
from pcdp_sat.reading.values import TOO_LARGE, Items
from pcdp_sat.support.errors import InputError


def read_binary(data: bytes, hints: Hints) -> list[Candidate] | None:
    """None if the first bytes mark none of these formats."""
    if data.startswith(b"\x93NUMPY"):
        return _read_npy(data, hints)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(data, hints)
    if data.startswith(b"SQLite format 3"):
        raise InputError("the file is a database. To check a store, use `check atlas --store`")
    return None


def _read_npy(data: bytes, hints: Hints) -> list[Candidate]:
    file, layout = io.BytesIO(data), np.lib.format
    try:
        is_first = layout.read_magic(file) == (1, 0)
        read_header = layout.read_array_header_1_0 if is_first else layout.read_array_header_2_0
        shape, _, kind = read_header(file)
        if (
            kind.kind not in "iuf"
            or math.prod(shape) > MAX_LENGTH
            or max(shape, default=0) > MAX_LENGTH
        ):
            reason = TOO_LARGE if kind.kind in "iuf" else f"it holds {kind}, and not plain numbers"
            raise ValueError(reason)
        array = np.atleast_1d(np.load(io.BytesIO(data), allow_pickle=False).squeeze())
    except Exception as error:  # numpy's parser of headers lets many kinds through
        raise InputError(f"the .npy array cannot be read: {error}") from None

    def items(part: Any) -> Items:
        if part.ndim > 1:
            return Items(list(map(items, part)))
        return Items(list(map(Decimal, part.astype(str))) if kind.kind == "f" else part.tolist())

    return candidates_in(items(array), Candidate(), hints)


def _read_workbook(data: bytes, hints: Hints) -> list[Candidate]:
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust library is no Exception
        raise InputError(f"the file is not text, and no readable spreadsheet: {error}") from None
    return [_read_sheet(name, rows, hints) for name, rows in sheets.items()]


def _read_sheet(name: str, rows: list[list[Any]], hints: Hints) -> Candidate:
    """A sheet reads as its CSV would."""

    def text(cell: object) -> str:
        is_whole = isinstance(cell, float) and cell.is_integer()
        return f"{cell:.0f}" if is_whole else " ".join(str(cell).split())

    saved = io.StringIO()
    csv.writer(saved, delimiter="\t", lineterminator="\n").writerows(map(text, row) for row in rows)
    try:
        table = read_rows(without_comments(decode(saved.getvalue().encode())), hints)
    except InputError as error:
        numbers = sum(isinstance(cell, int | float) for row in rows for cell in row)
        return Candidate(sheet=name, obstacle=str(error), is_minor=numbers < 2)
    return replace(table, sheet=name, is_minor=len(table.rows[0]) < 2)
