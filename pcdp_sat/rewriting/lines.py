"""Literal values with no brackets to go by: plain lists, CSV, YAML, LaTeX and memory images."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby

from pcdp_sat.designs.channels import Number
from pcdp_sat.reading.text import parse_number
from pcdp_sat.rewriting.grids import Grid, Placement, Wanted, readings
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.support.errors import InputError

_NUMBER = r"(?<![\w.])[-+]?(?:0x[\da-f]+|0b[01]+|(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?)[ulf]*"
Notation = tuple[str, Callable[[str], Number]]
"""How a number looks, and what it means."""
_ESCAPES: Notation = (r"\\x[\da-f]{2}", lambda word: int(word[2:], 16))
_NOTATIONS: list[Notation] = [
    (_NUMBER, parse_number),
    (r"(?<![\w.])[-+]?\d+(?:,\d+)?", lambda word: parse_number(word.replace(",", "."))),
    (r"\b[\da-f]+\b", lambda word: int(word, 16)),
    (r"\b[01]+\b", lambda word: int(word, 2)),
    (r"\d", int),
]
_KEYED = re.compile(rf"""([^\W\d][\w.-]*)["']?:[ \t]*(["']?{_NUMBER}["']?)""", re.IGNORECASE)
_MOST_STARTS = 4
_LAST_LETTER = 0x10FFFF


def runs(text: Text, region: Span, wanted: Wanted, is_program: bool) -> Iterator[Placement]:
    """Each row as numbers that follow each other. In a program, only a string of bytes is such."""
    for pattern, meaning in [_ESCAPES] if is_program else _NOTATIONS:
        found = list(re.compile(pattern, re.IGNORECASE).finditer(text.code, *region))
        spans = [Span(*match.span()) for match in found]
        values = list(map(_forgiving(meaning), (match[0] for match in found)))
        yield from _runs_among(spans, values, wanted)
        if len(wanted.rows) > 1 and "\\begin{" in text.code_at(region):
            order = _by_matrix_rows(spans, text, len(wanted.rows))
            yield from _runs_among([spans[i] for i in order], [values[i] for i in order], wanted)


def _forgiving(meaning: Callable[[str], Number]) -> Callable[[str], Number | None]:
    @cache
    def value_of(word: str) -> Number | None:
        with suppress(InputError, ValueError):
            return meaning(word)
        return None

    return value_of


def _runs_among(
    spans: Sequence[Span], values: Sequence[Number | None], wanted: Wanted
) -> Iterator[Placement]:
    # With a letter for each value, the search for a row is that for a word.
    letters = {value: chr(1 + i % _LAST_LETTER) for i, value in enumerate(set(wanted.values))}
    whole = "".join("\0" if value is None else letters.get(value, "\0") for value in values)
    words = ["".join(map(letters.__getitem__, row)) for row in wanted.rows]
    first = -1
    for _ in range(_MOST_STARTS):
        at = first = whole.find(words[0], first + 1)
        placed: list[Span] = []
        for word in words:
            if first < 0 or (at := whole.find(word, at)) < 0:
                return
            placed += spans[at : at + len(word)]
            at += len(word)
        yield Placement(placed)


def _by_matrix_rows(spans: Sequence[Span], text: Text, count: int) -> list[int]:
    """In LaTeX a wide matrix comes in pieces, each with a line for every row."""
    by_line = groupby(range(len(spans)), lambda i: text.line_of(spans[i].start))
    lines = [list(line) for _, line in by_line]
    return [i for row in range(count) for line in lines[row::count] for i in line]


def delimited_grids(text: Text, region: Span) -> Iterator[Grid]:
    """With a record on each line, or in each column."""
    code = text.code_at(region)
    for separator in (mark for mark in "\t;|, " if mark in code or mark == " "):
        lines = list(_lines(text, region, separator))
        yield _headed(lines, text)
        rows = [line for line in lines if _has_number(line, text)]
        if len(set(map(len, rows))) == 1:
            yield _headed(list(zip(*rows, strict=True)), text)


def _headed(lines: Sequence[Sequence[Span]], text: Text) -> Grid:
    """The fields are known by the words above the first numbers, or else by their positions."""
    numeric = [i for i, line in enumerate(lines) if _has_number(line, text)]
    above = lines[numeric[0] - 1] if numeric and numeric[0] else []
    keys = [text.code_at(span).strip("\"'") for span in above]
    if len(set(keys)) < len(keys) or not all(keys):
        keys = []
    keys += map(str, range(len(keys), max(map(len, lines), default=0)))
    records = [dict(zip(keys, lines[i], strict=False)) for i in numeric]
    return Grid(records=records, has_only_literals=True)


def _lines(text: Text, region: Span, separator: str) -> Iterator[list[Span]]:
    mark = r"[ \t]+" if separator == " " else re.escape(separator)
    plain = r"\s" if separator == " " else rf"\n{mark}"
    field = re.compile(rf' *+((?:"[^"]*+"|[^{plain}])*+)( *\n|{mark}|\Z)')
    line: list[Span] = []
    for match in field.finditer(text.code, *region):
        line.append(Span(match.start(1), match.start(1) + len(match[1].rstrip())))
        if not match[2] or match[2].endswith("\n"):
            yield line
            line = []


def _has_number(line: Sequence[Span], text: Text) -> bool:
    return any(readings(text.code_at(span)) for span in line)


def keyed_grid(text: Text, region: Span) -> Grid:
    """The records of YAML. A key that comes again starts the next."""
    records: list[dict[str, Span]] = [{}]
    for match in _KEYED.finditer(text.code, *region):
        if match[1] in records[-1]:
            records.append({})
        records[-1][match[1]] = Span(*match.span(2))
    return Grid(records=records)
