"""The cells of a store or of the atlas, as tables."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.records import CELL_COLUMNS, GRID_CORNER, Record, record, stamp, to_json
from pcdp_sat.shipped import atlas
from pcdp_sat.writing.heat_map import heat_map, page
from pcdp_sat.writing.sequences import answer_record
from pcdp_sat.writing.text import joined

_DIGITS_ACROSS = 56


def _rows(cells: Iterable[Answer]) -> Iterator[tuple[Answer, list[str]]]:
    for cell in cells:
        values = cell.n, cell.m, cell.lower_bound, cell.index, cell.status, cell.bound.argument
        yield cell, ["" if value is None else str(value) for value in values]


def _text(cells: Iterable[Answer]) -> str:
    rows = [CELL_COLUMNS, *(row for _, row in _rows(cells))]
    return "".join("{:>6} {:>6} {:>12} {:>6}  {:<8} {}\n".format(*row) for row in rows)


def _csv(cells: Iterable[Answer]) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow([*CELL_COLUMNS, "derivation", "sequence"])
    for cell, row in _rows(cells):
        # A store may come from anyone, and a spreadsheet runs what looks like a formula.
        rule = re.sub(r"^(?=\s*[-=+@])", "'", cell.derivation.rule if cell.derivation else "")
        writer.writerow([*row, rule, joined(cell.design.sequence if cell.design else ())])
    return output.getvalue()


def _latex(cells: Iterable[Answer]) -> str:
    """It holds only numbers and the product's own words, so nothing needs escaping."""
    lines = [
        f"% {stamp('table')}",
        r"% Needs \usepackage{longtable}.",
        r"\begin{longtable}{rrrrll}",
        r"$n$ & $m$ & lower bound & index & status & bound by \\ \hline \endhead",
        *(" & ".join(row) + r" \\" for _, row in _rows(cells)),
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"


def _grid(cells: Iterable[Answer], dash: str) -> tuple[list[int], dict[int, dict[int, str]]]:
    """The values of m, and by n and m, rho(n, m) or the range in which it lies."""
    grid: dict[int, dict[int, str]] = {}
    for cell in cells:
        upper = "" if cell.index == cell.lower_bound else f"{dash}{cell.index or cell.n}"
        grid.setdefault(cell.n, {})[cell.m] = f"{cell.lower_bound}{upper}"
    return sorted({m for row in grid.values() for m in row}), grid


def _csv_grid(cells: Iterable[Answer]) -> str:
    columns, grid = _grid(cells, "..")  # a spreadsheet would take 5-6 for a date
    rows = ([str(n), *(row.get(m, "") for m in columns)] for n, row in grid.items())
    return "".join(",".join(row) + "\n" for row in ([GRID_CORNER, *map(str, columns)], *rows))


def _latex_grid(cells: Iterable[Answer]) -> str:
    """A wide grid becomes several tables, each of which fits across a page."""
    columns, grid = _grid(cells, "--")
    lines = [f"% {stamp('table')}", r"% Needs \usepackage{longtable}."]
    widest = max((len(entry) for row in grid.values() for entry in row.values()), default=1)
    across = _DIGITS_ACROSS // (max(widest, len(str(max(columns, default=0)))) + 2)
    for part in (columns[i : i + across] for i in range(0, len(columns), across)):
        rows = ([str(n), *(row.get(m, "") for m in part)] for n, row in grid.items())
        lines += [
            rf"\begin{{longtable}}{{r|{'r' * len(part)}}}",
            r"$n \backslash m$ & " + joined(part, " & ") + r" \\ \hline \endhead",
            *(" & ".join(row) + r" \\" for row in rows if any(row[1:])),
            r"\end{longtable}",
        ]
    return "\n".join(lines) + "\n"


def atlas_entries(cells: Iterable[Answer]) -> Iterator[Record]:
    """Leave out whatever counting, a construction or the splitting of blocks gives."""
    for n, row in groupby(cells, lambda answer: answer.n):
        inherited = n + 1
        for answer in row:
            if answer.lower_bound > plain_bound(n, answer.m).value:
                yield atlas.bound_entry(answer)
            if answer.index is not None and answer.index < inherited:
                # A product of stored designs is kept, so that no entry depends on another.
                constructed = next(plans_for(n, answer.m, use_atlas=False), None)
                if not constructed or answer.index < constructed.index:
                    inherited = answer.index
                    yield atlas.design_entry(answer)


GRID_FORMATS = {"csv": _csv_grid, "latex": _latex_grid}
TABLE_FORMATS: dict[str, Callable[[Iterable[Answer]], str]] = {
    "text": _text,
    "json": lambda cells: to_json(record("table", cells=list(map(answer_record, cells)))) + "\n",
    "jsonl": lambda cells: "".join(to_json(answer_record(cell)) + "\n" for cell in cells),
    "csv": _csv,
    "latex": _latex,
    "html": lambda cells: page(list(cells)),
    "svg": lambda cells: heat_map(list(cells)),
    "atlas": lambda cells: atlas.to_text(atlas_entries(cells)),
}
