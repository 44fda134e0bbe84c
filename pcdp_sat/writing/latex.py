"""Blocks and matrices in LaTeX, broken so that they fit on a page."""

import textwrap
from collections.abc import Iterable, Sequence

from pcdp_sat.designs.channels import Number
from pcdp_sat.writing.text import joined

_FORMULA_LENGTH = 30
_DIGITS_ACROSS = 60


def latex_blocks(blocks: Iterable[Sequence[int]]) -> str:
    """Lines break only between formulas, so a long block is several of them."""
    pieces = (textwrap.wrap(rf"\{{{joined(block, ', ')}\}}", _FORMULA_LENGTH) for block in blocks)
    body = ",\n".join("\n".join(f"${piece}$" for piece in block) for block in pieces)
    return f"{{\\raggedright\n$\\{{${body}$\\}}$\n\\par}}\n"


def latex_matrix(rows: Sequence[Sequence[Number]]) -> str:
    digits = max((len(joined([value])) for row in rows for value in row), default=1)
    across, length = max(_DIGITS_ACROSS // (digits + 2), 1), len(rows[0])
    pieces = []
    for first in range(0, length, across):
        lines = [joined(row[first : first + across], " & ") for row in rows]
        left, right = "(" if first == 0 else ".", ")" if first + across >= length else "."
        pieces.append(
            rf"\[\left{left}\begin{{array}}{{{'r' * min(across, length - first)}}}"
            + "\n"
            + " \\\\\n".join(lines)
            + "\n"
            + rf"\end{{array}}\right{right}\]"
            + "\n"
        )
    return "".join(pieces)
