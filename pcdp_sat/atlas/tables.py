"""The cells of a store or of the atlas, as tables."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator

from pcdp_sat import shipped
from pcdp_sat.atlas.heat_map import heat_map, page
from pcdp_sat.atlas.shipped_cells import atlas_entries
from pcdp_sat.designs.answer import Answer
from pcdp_sat.formats.records import answer_record, record, stamp, to_json
from pcdp_sat.formats.writers import joined

_HEADING = ("n", "m", "lower_bound", "index", "status", "bound_argument")


def _rows(cells: Iterable[Answer]) -> Iterator[tuple[Answer, list[str]]]:
    for cell in cells:
        values = cell.n, cell.m, cell.lower_bound, cell.index, cell.status, cell.bound.argument
        yield cell, ["" if value is None else str(value) for value in values]


def _text(cells: Iterable[Answer]) -> str:
    rows = [_HEADING, *(row for _, row in _rows(cells))]
    return "".join("{:>6} {:>6} {:>12} {:>6}  {:<8} {}\n".format(*row) for row in rows)


def _csv(cells: Iterable[Answer]) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow([*_HEADING, "derivation", "sequence"])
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


TABLE_FORMATS: dict[str, Callable[[Iterable[Answer]], str]] = {
    "text": _text,
    "json": lambda cells: to_json(record("table", cells=list(map(answer_record, cells)))) + "\n",
    "jsonl": lambda cells: "".join(to_json(answer_record(cell)) + "\n" for cell in cells),
    "csv": _csv,
    "latex": _latex,
    "html": lambda cells: page(list(cells)),
    "svg": lambda cells: heat_map(list(cells)),
    "atlas": lambda cells: shipped.to_text(atlas_entries(cells)),
}
