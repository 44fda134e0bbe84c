"""Spreadsheets. A sheet reads as its CSV would, with a mark in each cell that has no value.

So such a cell is an error in the column of hops, and does no harm in a column of notes.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice
from operator import itemgetter

from python_calamine import CalamineSheet, CalamineWorkbook

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.rows import read_rows
from pcdp_sat.reading.sheet_survey import UNSAVED, Address, Survey, cell_name, places, survey_sheets
from pcdp_sat.reading.text import (
    QuotingError,
    decode,
    looks_numeric,
    spells_number,
    without_comments,
)
from pcdp_sat.support.errors import InputError

_MOST_EMPTY_CELLS = 2_000_000
"""Calamine takes room for every cell up to the furthest, empty or not."""
_MOST_MERGED = 1000
_COMMENT_MARK = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|%|/[/*]")
_UNSURVEYED = "in this format a cell with an error looks empty, and is skipped: save it as .xlsx"

_Cells = dict[Address, str]


def read_workbook(data: bytes, hints: Hints) -> list[Candidate]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        surveys = survey_sheets(data)
        too_wide = {name: survey for name, survey in surveys.items() if _is_too_wide(survey)}
        sheets = {n: book.get_sheet_by_name(n) for n in book.sheet_names if n not in too_wide}
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust library is no Exception
        raise InputError(f"the file is not text, and no readable spreadsheet: {error}") from None
    found = [_read_sheet(sheet, surveys.get(name), hints) for name, sheet in sheets.items()]
    for name, survey in too_wide.items():
        obstacle = (
            f"its {survey.filled:,} cells are spread as far as {cell_name(survey.corner)}: "
            "delete the stray ones, or copy the table to a new sheet"
        )
        found.append(Candidate(sheet=name, obstacle=obstacle))
    return found


def _is_too_wide(survey: Survey) -> bool:
    area = (survey.corner[0] + 1) * (survey.corner[1] + 1)
    return area > _MOST_EMPTY_CELLS + 4 * survey.filled


def _read_sheet(sheet: CalamineSheet, survey: Survey | None, hints: Hints) -> Candidate:
    top, left = sheet.start or (0, 0)
    cells = {
        (row, column): text
        for row, values in enumerate(sheet.to_python(), top)
        for column, value in enumerate(values, left)
        if value != "" and (text := _as_text(value))
    }
    numbers = [place for place, text in cells.items() if spells_number(text)]
    cells = _without_notes(cells, numbers)
    faults = _merged_numbers(sheet, survey, cells)
    if survey:
        faults |= survey.faults
    cells |= {place: _mark(place) for place in faults}
    try:
        table = read_rows(without_comments(decode(_as_csv(cells).encode())), hints)
    except InputError as error:
        is_minor = len(numbers) + len(faults) < 2
        return Candidate(sheet=sheet.name, obstacle=_explained(error, faults), is_minor=is_minor)
    remarks = list(table.remarks)
    if not survey:
        remarks.append(_UNSURVEYED)
    gaps = [place for place in _gaps(numbers, table) if place not in cells]
    if gaps:
        remarks.append(f"empty cells among the numbers were skipped, first {cell_name(gaps[0])}")
    return replace(table, sheet=sheet.name, remarks=tuple(remarks), is_minor=len(table.rows[0]) < 2)


def _without_notes(cells: _Cells, numbers: list[Address]) -> _Cells:
    """Text apart from the table is dropped. Text beside a number must not hide it, as a comment."""
    rows = {row for row, _ in numbers}
    columns = {column for _, column in numbers}
    end = max(rows, default=0) + 1
    return {
        (row, column): _COMMENT_MARK.sub("_", text) if row in rows else text
        for (row, column), text in cells.items()
        if row <= end or column in columns or not numbers or looks_numeric(text)
    }


def _merged_numbers(sheet: CalamineSheet, survey: Survey | None, cells: _Cells) -> _Cells:
    """A number that spans several cells may stand for one hop or for several."""
    merged = sheet.merged_cell_ranges or (survey.merged if survey else [])
    return {
        place: f"no value of its own: it is merged with {cell_name(first)}"
        for first, last in merged
        if spells_number(cells.get(first, ""))
        for place in islice(places(first, last), 1, _MOST_MERGED)
    }


def _as_text(value: object) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return f"{value:.0f}" if is_whole else " ".join(str(value).split())


def _gaps(numbers: list[Address], table: Candidate) -> Iterator[Address]:
    """Where an empty cell would go unnoticed: in a lone column, or in rows that are read across."""
    used = {column for _, column in numbers}
    if len(used) == 1:
        yield from places(numbers[0], numbers[-1])
    elif not table.is_from_columns:
        rows = [list(row) for _, row in groupby(numbers, key=itemgetter(0))]
        for row in rows:
            yield from (p for p in places(row[0], row[-1]) if p[1] in used or len(rows) == 1)


def _as_csv(cells: _Cells) -> str:
    """Each row is on the line of its number."""
    if not cells:
        return ""
    rows = {row for row, _ in cells}
    columns = [column for _, column in cells]
    span = range(min(columns), max(columns) + 1)
    saved = io.StringIO()
    writer = csv.writer(saved, delimiter="\t", lineterminator="\n")
    for row in range(max(rows) + 1):
        writer.writerow([cells.get((row, column), "") for column in span] if row in rows else [])
    return saved.getvalue()


def _mark(place: Address) -> str:
    """It looks like a spreadsheet's own errors, so it is taken for a bad value and for no title."""
    return f"#{cell_name(place)}!"


def _explained(error: InputError, faults: _Cells) -> str:
    """If the error quotes the mark of a faulty cell, say what that cell holds."""
    quoted = " ".join(error.quoted) if isinstance(error, QuotingError) else ""
    marks = {_mark(place): place for place in faults}
    named = [marks[mark] for mark in re.findall(r"#\w+!", quoted) if mark in marks]
    if not named:
        return str(error)
    fault = faults[named[0]]
    message = f"cell {cell_name(named[0])} holds {fault}"
    if (count := Counter(faults.values())[fault]) > 1:
        message += f" ({count} cells do)"
    if fault == UNSAVED:
        message += ": open the file in a spreadsheet program, and save it again"
    return message
