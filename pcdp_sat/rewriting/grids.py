"""Whether some spans of a text, in rows or in records, can be the values of a table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from pcdp_sat.designs.channels import Number
from pcdp_sat.reading.text import parse_number
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.support.errors import InputError

Record = Mapping[str, Span]
"""Fields, by their keys or their positions."""


class Wanted(NamedTuple):
    rows: Sequence[Sequence[Number]]
    """As the file lists them. A row has `width` values for each of its hops."""
    width: int = 1
    has_end_marker: bool = False
    is_in_columns: bool = False

    @property
    def values(self) -> list[Number]:
        return [value for row in self.rows for value in row]


class Placement(NamedTuple):
    spans: list[Span]
    """Of each value, row after row."""
    records: Sequence[Record] = ()
    """If each hop has a record with other fields, those."""


class Grid(NamedTuple):
    rows: Sequence[Sequence[Span]] = ()
    records: Sequence[Record] = ()
    has_only_literals: bool = False


@lru_cache(maxsize=1 << 16)
def readings(word: str) -> frozenset[Number]:
    """All that a literal may mean, in any language or locale. Empty for any other expression."""
    word = re.sub(r"(?i)\s*[kmg]?hz$", "", word.strip("\"' "))
    forms = {word}
    if re.fullmatch(r"[-+]?\d[\d.,]*\d", word):
        forms |= {word.replace(",", ""), word.replace(".", "").replace(",", ".")}
    if re.fullmatch("-?0[0-7]+", word):
        forms.add(str(int(word, 8)))
    values = set()
    for form in forms:
        with suppress(InputError):
            values.add(parse_number(form))
    return frozenset(values)


def _fits(text: Text, spans: Sequence[Span], values: Sequence[Number]) -> bool:
    """One spelling has one value, a literal its own, and a list or a record none."""
    if len(spans) != len(values):
        return False
    value_of: dict[str, Number] = {}
    for span, value in zip(spans, values, strict=True):
        if (word := text.code_at(span)) not in value_of:
            if word.startswith(("{", "[")) or (readings(word) and value not in readings(word)):
                return False
            value_of[word] = value
        if value_of[word] != value:
            return False
    return True


def placements_in(grid: Grid, text: Text, wanted: Wanted) -> Iterator[Placement]:
    size = sum(map(len, wanted.rows))
    if sum(map(len, grid.rows or grid.records)) < size:
        return
    for spans in () if wanted.is_in_columns else _along_rows(grid, wanted, size):
        if _fits(text, spans, wanted.values):
            yield Placement(spans)
    for placement in _down_columns(grid.records, text, wanted):
        if not grid.has_only_literals or all(map(readings, map(text.code_at, placement.spans))):
            yield placement


def _along_rows(grid: Grid, wanted: Wanted, size: int) -> Iterator[list[Span]]:
    spans = [span for row in grid.rows for span in row]
    if not wanted.has_end_marker:
        yield spans
        return
    yield spans[:size]
    count, length = len(wanted.rows), len(wanted.rows[0])
    if len(grid.rows) == count > 1:
        yield [span for row in grid.rows for span in row[:length]]
    elif count > 1 and (stride := len(spans) // count):
        starts = range(0, len(spans), stride)
        yield [span for start in starts for span in spans[start : start + length]]


def _down_columns(records: Sequence[Record], text: Text, wanted: Wanted) -> Iterator[Placement]:
    """A column for each sequence, or else for each part of a tuple."""
    lines = wanted.rows
    if wanted.width > 1:
        values = wanted.values
        lines = [values[i :: wanted.width] for i in range(wanted.width)]
    n = len(lines[0])
    if len(records) < n or any(len(line) != n for line in lines):
        return
    for start in dict.fromkeys([len(records) - n, 0, *range(min(len(records) - n, 3))]):
        for ordered in _orders(records[start : start + n], text):
            keys = [key for key in ordered[0] if all(key in record for record in ordered)]
            for first in range(len(keys)):
                columns = _matched(keys[first:], ordered, text, lines)
                if columns:
                    yield _placement(ordered, columns, wanted)


def _orders(records: Sequence[Record], text: Text) -> Iterator[Sequence[Record]]:
    """As they stand, and as each column that may count the slots sorts them."""
    yield records
    for key in list(records[0])[:16]:
        slots = [readings(text.code_at(record[key])) if key in record else () for record in records]
        if all(slots) and len(set(slots)) == len(slots):
            order = sorted(range(len(slots)), key=lambda i: min(slots[i]))
            if order != list(range(len(order))):
                yield [records[i] for i in order]


def _matched(
    keys: list[str], records: Sequence[Record], text: Text, lines: Sequence[Sequence[Number]]
) -> list[str]:
    """The first key must be that of the first line. Empty if some line has no column."""
    matched: list[str] = []
    for key in keys:
        if _fits(text, [record[key] for record in records], lines[len(matched)]):
            matched.append(key)
        if len(matched) in (0, len(lines)):
            return matched
    return []


def _placement(records: Sequence[Record], columns: list[str], wanted: Wanted) -> Placement:
    if wanted.width > 1:
        spans = [record[key] for record in records for key in columns]
    else:
        spans = [record[key] for key in columns for record in records]
    if len(spans) > wanted.width * len(records):  # a record holds a hop of each sequence
        return Placement(spans)
    others = [{key: span for key, span in r.items() if key not in columns} for r in records]
    return Placement(spans, others)
