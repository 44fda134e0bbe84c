"""Jupyter notebooks. Their cells may have run in any order, so only literals are read."""

import re
from collections.abc import Iterator
from typing import Any

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.documents import STRING, Pairs
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.literals.dialects import NOTEBOOK
from pcdp_sat.reading.source.literals.tables import read


def read_notebook(document: Pairs, text: str, hints: Hints) -> list[Candidate]:
    code, lines = _code_of(document, text)
    return read(code, hints, NOTEBOOK, lines)


def _code_of(document: Pairs, text: str) -> tuple[str, list[int]]:
    """The code of all cells, and for each of its lines, the line of the file that holds it."""
    code = []
    lines = [1]
    line = 1
    position = 0
    strings = _strings(document, is_code=False)
    for (string, is_code), match in zip(strings, re.finditer(STRING, text), strict=False):
        line += text.count("\n", position, match.start())
        position = match.start()
        if string == "source":  # the last line of a cell has no line break
            string = "\n;\n"
            is_code = True
        if is_code:
            code.append(string)
            lines[-1] = line
            lines += [line] * string.count("\n")
    return "".join(code), lines


def _strings(value: Any, is_code: bool) -> Iterator[tuple[str, bool]]:
    """Keys and values, in the order of the file."""
    if isinstance(value, str):
        yield value, is_code
    elif isinstance(value, Pairs):
        is_code_cell = dict(value).get("cell_type") == "code"
        for key, inner in value:
            yield key, False
            yield from _strings(inner, is_code_cell and key == "source")
    elif isinstance(value, list):
        for inner in value:
            yield from _strings(inner, is_code)
