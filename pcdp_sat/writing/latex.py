"""Blocks and matrices in LaTeX, broken so that they fit on a page."""

import textwrap
from collections.abc import Iterable, Sequence

from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.records import MORE_ROWS
from pcdp_sat.writing.text import joined

_FORMULA_LENGTH = 30
_DIGITS_ACROSS = 60
_ROWS_ON_A_PAGE = 36
"""As many as fit in an article at 12 points."""


def latex_blocks(blocks: Iterable[Sequence[int]]) -> str:
    """Lines break only between formulas, so a long block is several of them."""
    written = []
    for block in blocks:
        pieces = textwrap.wrap(rf"\{{{joined(block, ', ')}\}}", _FORMULA_LENGTH)
        written.append("\n".join(f"${piece}$" for piece in pieces))
    body = ",\n".join(written)
    return f"{{\\raggedright\n$\\{{${body}$\\}}$\n\\par}}\n"


def latex_matrix(rows: Sequence[Sequence[Number]]) -> str:
    """Write a matrix as arrays, in several pieces if it is too tall or too wide for a page."""
    digits = max((len(joined([value])) for row in rows for value in row), default=1)
    across = max(_DIGITS_ACROSS // (digits + 2), 1)
    bands = (rows[top : top + _ROWS_ON_A_PAGE] for top in range(0, len(rows), _ROWS_ON_A_PAGE))
    return f"{MORE_ROWS}\n".join(_in_pieces(band, across) for band in bands)


def _in_pieces(rows: Sequence[Sequence[Number]], across: int) -> str:
    length = len(rows[0])
    pieces = []
    for first in range(0, length, across):
        lines = [joined(row[first : first + across], " & ") for row in rows]
        # Only the two ends have a bracket. A full stop is LaTeX's invisible one.
        left = "(" if first == 0 else "."
        right = ")" if first + across >= length else "."
        alignment = "r" * min(across, length - first)
        opening = rf"\[\left{left}\begin{{array}}{{{alignment}}}"
        body = " \\\\\n".join(lines)
        closing = rf"\end{{array}}\right{right}\]"
        pieces.append(f"{opening}\n{body}\n{closing}\n")
    return "".join(pieces)
