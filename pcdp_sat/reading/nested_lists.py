"""The candidate tables in a value that a parser has read."""

from collections.abc import Iterator
from dataclasses import replace

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.reading.candidates import FILLED_LATER, Candidate
from pcdp_sat.reading.columns import OptionNeededError, Row, read_columns
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.names import mark_of
from pcdp_sat.reading.values import (
    TOO_LARGE,
    Fields,
    Items,
    Remedy,
    Unknown,
    Value,
    is_number,
)
from pcdp_sat.support.errors import InputError

_MAX_CANDIDATES = 100_000
_MAX_KEYS = 100


def candidates_in(value: Value, place: Candidate, hints: Hints) -> list[Candidate]:
    """The lists in a value, however deep. `place` gives the name and the line of the whole."""
    # An alias gives a table another name. But what lies deeper is listed only once.
    seen: dict[int, Candidate | None] = {}

    def walk(value: Value, name: str) -> Iterator[Candidate]:
        if isinstance(value, Unknown):
            if value.is_list or name == hints.name or (value.is_computed and mark_of(name)):
                named = replace(place, name=name).blocked_by(value)
                yield replace(named, is_minor=not (value.is_list and _matters(value, named)))
            return
        if not isinstance(value, Items | Fields):
            return
        if id(value) in seen:
            if table := seen[id(value)]:
                yield replace(table, name=name, is_minor=table.is_minor or name.endswith("]"))
            return
        seen[id(value)] = None
        if len(seen) > _MAX_CANDIDATES:
            raise InputError(f"the file has more than {_MAX_CANDIDATES:,} separate lists")
        if isinstance(value, Fields):
            for key, inner in value.pairs:
                yield from walk(inner, f"{name}.{key}" if name else key)
            return
        line = value.line or place.line
        if name == place.name and place.line:  # the whole is on the line of its name
            line = place.line
        table = seen[id(value)] = _table(value, replace(place, name=name, line=line), hints)
        if table:
            yield table
            return
        if stray := _stray_among_rows(value):
            yield replace(place, name=name, line=line).blocked_by(stray)
        for i, inner in enumerate(value.values):
            yield from walk(inner, f"{name}[{i}]")

    return list(walk(value, place.name))


def _matters(unknown: Unknown, place: Candidate) -> bool:
    """Programs compute all sorts of things from a table. Only its name makes one matter."""
    if unknown.is_computed:
        return bool(mark_of(place.name)) and not place.scope
    return not place.is_minor and unknown.reason != TOO_LARGE


def _stray_among_rows(items: Items) -> Unknown | None:
    """Refuse a list of rows that has something else too, or its rows would pass for the whole."""
    others = [value for value in items.values if not isinstance(value, Items | Fields)]
    if not others or sum(isinstance(v, Items) and v.is_numbers for v in items.values) < 2:
        return None
    cause = others[0].reason if isinstance(others[0], Unknown) else f"{others[0]} is no list"
    return Unknown(f"it has more than lists: {cause}")


def _is_flat(value: Value) -> bool:
    return isinstance(value, Items) and value.kinds.isdisjoint((Fields,)) and not _has_lists(value)


def _has_lists(items: Items) -> bool:
    return any(issubclass(kind, Items) for kind in items.kinds)


def _table(items: Items, place: Candidate, hints: Hints) -> Candidate | None:
    """None if it is no list of values, of such lists, or of records."""
    while len(items.values) == 1 and items.declared in (None, 1):
        if not isinstance(inner := items.values[0], Items) or _is_flat(inner):
            break
        items = inner.with_remarks(*items.remarks) if items.remarks else inner
    has_only_unknown_rows = not items.is_numbers and all(
        isinstance(value, Unknown) and value.is_list for value in items.values
    )
    if _is_flat(items) and not has_only_unknown_rows:
        return _of_lists([items], items, place, hints)
    if items.kinds == {Fields}:
        return _of_records(items, place, hints)
    distinct = {id(value): value for value in items.values}.values()
    lists = [value for value in items.values if isinstance(value, Items)]
    unread = [v for v in distinct if isinstance(v, Unknown) and (v.is_list or v.is_refused)]
    has_oversized = any(value.reason == TOO_LARGE for value in unread)
    if has_oversized or sum(len(row.values) for row in lists) > MAX_LENGTH:
        return replace(place, obstacle=TOO_LARGE, is_minor=True)
    if sum(map(_is_flat, distinct)) + len(unread) < len(distinct):
        return None
    if unread:
        return replace(place, is_minor=not _matters(unread[0], place)).blocked_by(unread[0])
    return _of_lists(lists, items, replace(place, shape="lists"), hints)


def _of_lists(lists: list[Items], whole: Items, place: Candidate, hints: Hints) -> Candidate:
    table = replace(place, rows=[row.values for row in lists])
    distinct = list(dict.fromkeys(lists))
    unknown: list[Unknown] = []
    for row in distinct:
        if not row.is_numbers:
            unknown += [value for value in row.values if isinstance(value, Unknown)]
    non_numbers = sum(not (value.is_refused and _matters(value, place)) for value in unknown)
    is_blank = not any(any(row.values) for row in distinct)
    is_not_numeric = all(row.is_text for row in distinct) or 2 * non_numbers > table.size
    remarks = dict.fromkeys(remark for items in (whole, *distinct) for remark in items.remarks)
    table = replace(
        table,
        is_minor=place.is_minor or is_blank or table.size < 2 or is_not_numeric,
        is_unordered=any(row.is_unordered for row in distinct),
        remarks=(*place.remarks, *remarks),
    )
    if unknown:
        return table.blocked_by(unknown[0])
    if not table.size:
        return replace(table, obstacle="the list is empty")
    if fault := _length_fault([whole, *distinct], table.size, hints):
        return table.blocked_by(FILLED_LATER if is_blank else fault)
    return table


def _length_fault(lists: list[Items], size: int, hints: Hints) -> Unknown | None:
    if hints.length is not None:
        return None
    for items in lists:
        if items.is_partial and hints.end_marker not in items.values:
            reason = (
                f"it is declared with length {items.declared}, but lists {len(items.values)} "
                f"values: mend the file, or take the values as they are with --length {size}"
            )
            return Unknown(reason, remedy=Remedy.OPTION)
    return None


def _of_records(items: Items, place: Candidate, hints: Hints) -> Candidate | None:
    """Records of plain values are the rows of a table with headings."""
    records = [
        (dict(value.pairs), value.line) for value in items.values if isinstance(value, Fields)
    ]
    heading = list(dict.fromkeys(key for record, _ in records for key in record))
    cells = [(key, value) for record, _ in records for key, value in record.items()]
    if len(heading) > _MAX_KEYS or any(isinstance(value, Items | Fields) for _, value in cells):
        return None
    if not any(is_number(value) for _, value in cells):
        return None
    # Another column must not stand in for hops that cannot be read.
    unread = {key: value for key, value in cells if isinstance(value, Unknown)}
    hop_keys = list(filter(mark_of, heading))
    if hop_keys and unread.keys() >= set(hop_keys) and not hints.column:
        return replace(place, is_minor=True).blocked_by(unread[hop_keys[0]])
    if fault := _length_fault([items], len(records), hints):
        return place.blocked_by(fault)
    rows = []
    for record, line in records:
        values = map(record.get, heading)
        rows.append(Row(line, [str(value) if is_number(value) else "" for value in values]))
    try:
        table = read_columns(heading, rows, hints)
    except OptionNeededError as error:
        return replace(place, obstacle=str(error), remedy=Remedy.OPTION, is_minor=True)
    except InputError as error:
        return replace(place, obstacle=str(error), is_minor=True)
    return replace(
        place,
        rows=table.rows,
        shape=table.shape,
        origin=table.origin,
        is_from_columns=True,
        heading=table.heading,
        used_options=table.used_options,
        remarks=(*place.remarks, *items.remarks),
    )
