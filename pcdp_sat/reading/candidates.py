"""The tables that a file may be meant to hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.values import TOO_LARGE, Fields, Items, Unknown, Value, all_numbers, is_number
from pcdp_sat.support.errors import InputError

_MAX_CANDIDATES = 100_000


@dataclass(frozen=True)
class Candidate:
    """Numbers, with their name, place and shape."""

    rows: Sequence[Sequence[Any]] = ()
    shape: str = "list"
    """A "list" is one row. There are "lists" in brackets, "rows" on lines, and "columns"."""
    origin: str = ""
    """For "read as", where the shape does not say enough: such as "column 2"."""
    name: str = ""
    line: int = 0
    last_line: int = 0
    sheet: str = ""
    scope: str = ""
    obstacle: str = ""
    """Why it cannot be read. That matters only if it is the one that is meant."""
    is_minor: bool = False
    """Is it unlikely to be meant, if there is anything else?"""
    macros: tuple[str, ...] = ()
    """The unknown macros that decide whether it is compiled."""
    remarks: tuple[str, ...] = ()
    used_options: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return sum(map(len, self.rows))

    @property
    def full_name(self) -> str:
        return ".".join(filter(None, (self.scope, self.name)))


def candidates_in(value: Value, place: Candidate, hints: Hints) -> list[Candidate]:
    """The lists in a value, however deep. `place` gives the name and the line of the whole."""
    seen: set[int] = set()

    def walk(value: Value, name: str) -> Iterator[Candidate]:
        if isinstance(value, Unknown) and value.is_list:
            yield replace(
                place, name=name, obstacle=value.reason, is_minor=value.reason == TOO_LARGE
            )
        if not isinstance(value, Items | Fields) or id(value) in seen:
            return
        seen.add(id(value))
        if len(seen) > _MAX_CANDIDATES:
            raise InputError(f"the file has more than {_MAX_CANDIDATES:,} separate lists")
        if isinstance(value, Fields):
            for key, inner in value.pairs:
                yield from walk(inner, f"{name}.{key}" if name else key)
            return
        line = value.line if name != place.name and value.line else place.line or value.line
        if table := _table(value, replace(place, name=name, line=line), hints):
            yield table
        else:
            for i, inner in enumerate(value.values):
                yield from walk(inner, f"{name}[{i}]")

    return list(walk(value, place.name))


def _is_flat(value: Value) -> bool:
    return isinstance(value, Items) and (
        isinstance(value.values, range) or {Items, Fields}.isdisjoint(map(type, value.values))
    )


def _table(items: Items, place: Candidate, hints: Hints) -> Candidate | None:
    """None if it is no list of values, of such lists, or of records."""
    while len(items.values) == 1 and isinstance(inner := items.values[0], Items):
        if _is_flat(inner):
            break
        items = inner
    is_lost = not all_numbers(items.values) and all(
        isinstance(value, Unknown) and value.is_list for value in items.values
    )
    if _is_flat(items) and not is_lost:
        return _of_lists([items], items, place, hints)
    distinct = {id(value): value for value in items.values}.values()
    if all(isinstance(value, Fields) for value in distinct):
        return _of_records(items, place, hints)
    lists = [value for value in items.values if isinstance(value, Items)]
    lost = [value for value in distinct if isinstance(value, Unknown) and value.is_list]
    has_oversized = any(value.reason == TOO_LARGE for value in lost)
    if has_oversized or sum(len(row.values) for row in lists) > MAX_LENGTH:
        return replace(place, obstacle=TOO_LARGE, is_minor=True)
    if not all(_is_flat(value) or value in lost for value in distinct):
        return None
    if lost:
        return replace(place, obstacle=lost[0].reason)
    return _of_lists(lists, items, replace(place, shape="lists"), hints)


def _of_lists(lists: list[Items], whole: Items, place: Candidate, hints: Hints) -> Candidate:
    rows = [row.values for row in lists]
    table = replace(place, rows=rows)
    unknown = [v for row in rows if not all_numbers(row) for v in row if isinstance(v, Unknown)]
    is_blank = not any(map(any, rows))
    is_minor = place.is_minor or is_blank or table.size < 2 or 2 * len(unknown) > table.size
    notes = tuple(dict.fromkeys(filter(None, (items.note for items in (whole, *lists)))))
    table = replace(table, is_minor=is_minor, remarks=place.remarks + notes)
    if unknown or not table.size:
        return replace(table, obstacle=unknown[0].reason if unknown else "the list is empty")
    for items in (whole, *lists) if hints.length is None else ():
        if items.declared not in (None, len(items.values)):
            return replace(
                table,
                obstacle=f"it is declared with length {items.declared}, but lists "
                f"{len(items.values)} values: mend the file, or take the values as they are "
                f"with --length {table.size}",
            )
    return table


def _of_records(items: Items, place: Candidate, hints: Hints) -> Candidate | None:
    """Records of plain values are the rows of a table with headings."""
    from pcdp_sat.reading.columns import Row, read_columns

    records = [dict(value.pairs) for value in items.values if isinstance(value, Fields)]
    if any(isinstance(v, Items | Fields) for record in records for v in record.values()):
        return None
    heading = list(dict.fromkeys(key for record in records for key in record))
    rows = [
        Row(fields.line, [str(v) if is_number(v := record.get(key)) else "" for key in heading])
        for fields, record in zip(items.values, records, strict=True)
        if isinstance(fields, Fields)
    ]
    if not any(any(row.fields) for row in rows):
        return None
    try:
        return replace(read_columns(heading, rows, hints), name=place.name, line=place.line)
    except InputError as error:
        return replace(place, obstacle=str(error), is_minor=True)
