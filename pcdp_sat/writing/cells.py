"""The cells of a store or of the atlas, as tables."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.designs.answer import Answer, CellAnswer
from pcdp_sat.designs.records import (
    CELL_COLUMNS,
    GRID_CORNER,
    ROW_SEPARATOR,
    SET_COLUMNS,
    Record,
    record,
    stamp,
    to_json,
)
from pcdp_sat.shipped import atlas
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.heat_map import by_count, has_sets, heat_map, page
from pcdp_sat.writing.sequences import answer_record
from pcdp_sat.writing.text import joined

_DIGITS_ACROSS = 56
_TEXT_LAYOUT = {
    "n": "{:>6}",
    "m": " {:>6}",
    "count": " {:>6}",
    "lower_bound": " {:>12}",
    "index": " {:>6}",
    "status": "  {:<8}",
    "bound_argument": " {}",
}
_LATEX_HEADS = {"n": "$n$", "m": "$m$", "count": "$K$", "bound_argument": "bound by"}
_LATEX_PREAMBLE = (f"% {stamp('table')}", r"% Needs \usepackage{longtable}.")

Cells = Sequence[CellAnswer]


def _columns(cells: Cells) -> tuple[str, ...]:
    return SET_COLUMNS if has_sets(cells) else CELL_COLUMNS


def _rows(cells: Cells) -> Iterator[list[str]]:
    *attributes, _ = _columns(cells)
    for cell in cells:
        values = *(getattr(cell, name) for name in attributes), cell.bound.argument
        yield ["" if value is None else str(value) for value in values]


def _record(cell: CellAnswer) -> Record:
    fields = answer_record(cell) | {"count": cell.count}
    del fields["timed_out"]  # it speaks of one run, and a cell may have had many
    return fields


def _text(cells: Cells) -> str:
    layout = "".join(_TEXT_LAYOUT[column] for column in _columns(cells)) + "\n"
    return "".join(layout.format(*row) for row in (_columns(cells), *_rows(cells)))


def _csv(cells: Cells) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow([*_columns(cells), "derivation", "sequence"])
    for cell, row in zip(cells, _rows(cells), strict=True):
        # A store may come from anyone, and a spreadsheet runs what looks like a formula.
        rule = re.sub(r"^(?=\s*[-=+@])", "'", cell.derivation.rule if cell.derivation else "")
        sequences = cell.design.array.reshape(-1, cell.n).tolist() if cell.design else []
        writer.writerow([*row, rule, ROW_SEPARATOR.join(map(joined, sequences))])
    return output.getvalue()


def _latex(cells: Cells) -> str:
    """It holds only numbers and the product's own words, so nothing needs escaping."""
    heads = [_LATEX_HEADS.get(column, column.replace("_", " ")) for column in _columns(cells)]
    lines = [
        *_LATEX_PREAMBLE,
        rf"\begin{{longtable}}{{{'r' * (len(heads) - 2)}ll}}",
        " & ".join(heads) + r" \\ \hline \endhead",
        *(" & ".join(row) + r" \\" for row in _rows(cells)),
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"


class _Grid(NamedTuple):
    """The cells of one count."""

    count_named: int | None
    """None if the table has no sets."""
    columns: list[int]
    entries: dict[int, dict[int, str]]
    """By n and m: the least index, or the range in which it lies."""

    def rows(self, columns: list[int]) -> Iterator[list[str]]:
        return ([str(n), *(row.get(m, "") for m in columns)] for n, row in self.entries.items())


def _grids(cells: Cells, dash: str) -> Iterator[_Grid]:
    for count, layer in by_count(cells).items():
        entries: dict[int, dict[int, str]] = {}
        for cell in layer:
            upper = "" if cell.index == cell.lower_bound else f"{dash}{cell.index or cell.n}"
            entries.setdefault(cell.n, {})[cell.m] = f"{cell.lower_bound}{upper}"
        columns = sorted({cell.m for cell in layer})
        yield _Grid(count if has_sets(cells) else None, columns, entries)


def _csv_grid(cells: Cells) -> str:
    rows = []
    for grid in _grids(cells, ".."):  # a spreadsheet would take 5-6 for a date
        corner = f"{GRID_CORNER} (count {grid.count_named})" if grid.count_named else GRID_CORNER
        rows += [[corner, *map(str, grid.columns)], *grid.rows(grid.columns)]
    return "".join(",".join(row) + "\n" for row in rows)


def _latex_grid(cells: Cells) -> str:
    lines = list(_LATEX_PREAMBLE)
    for grid in _grids(cells, "--"):
        lines += _latex_parts(grid)
    return "\n".join(lines) + "\n"


def _latex_parts(grid: _Grid) -> Iterator[str]:
    """A wide grid becomes several tables, each of which fits across a page."""
    entries = (entry for row in grid.entries.values() for entry in row.values())
    widest = max(map(len, [*entries, *map(str, grid.columns)]), default=1)
    across = _DIGITS_ACROSS // (widest + 2)
    for part in (grid.columns[i : i + across] for i in range(0, len(grid.columns), across)):
        yield rf"\begin{{longtable}}{{r|{'r' * len(part)}}}"
        if grid.count_named:
            yield rf"\multicolumn{{{len(part) + 1}}}{{c}}{{$K = {grid.count_named}$}} \\"
        yield r"$n \backslash m$ & " + joined(part, " & ") + r" \\ \hline \endhead"
        yield from (" & ".join(row) + r" \\" for row in grid.rows(part) if any(row[1:]))
        yield r"\end{longtable}"


def atlas_entries(cells: Iterable[CellAnswer]) -> Iterator[Record]:
    """Leave out whatever counting, a construction or the splitting of blocks gives."""
    for n, row in groupby(cells, lambda answer: answer.n):
        inherited = n + 1
        for answer in row:
            if not isinstance(answer, Answer):
                raise InputError("the format atlas holds no sets")
            if answer.lower_bound > plain_bound(n, answer.m).value:
                yield atlas.bound_entry(answer)
            if answer.index is not None and answer.index < inherited:
                # A product of stored designs is kept, so that no entry depends on another.
                constructed = next(plans_for(n, answer.m, use_atlas=False), None)
                if not constructed or answer.index < constructed.index:
                    inherited = answer.index
                    yield atlas.design_entry(answer)


GRID_FORMATS = {"csv": _csv_grid, "latex": _latex_grid}
TABLE_FORMATS: dict[str, Callable[[Cells], str]] = {
    "text": _text,
    "json": lambda cells: to_json(record("table", cells=list(map(_record, cells)))) + "\n",
    "jsonl": lambda cells: "".join(to_json(_record(cell)) + "\n" for cell in cells),
    "csv": _csv,
    "latex": _latex,
    "html": page,
    "svg": heat_map,
    "atlas": lambda cells: atlas.to_text(atlas_entries(cells)),
}
