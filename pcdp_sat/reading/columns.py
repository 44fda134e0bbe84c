"""Choosing the column of hops in a table."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pcdp_sat.designs.channels import Number
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.text import QuotingError, looks_numeric, parse_number, spells_number
from pcdp_sat.support.errors import InputError

_SLOT_HEADING = re.compile(
    r".*slot.*|\W*+(index|idx|step|pos(ition)?|[itn]|no|nr)\W*|[^\w#]*+#\W*", re.IGNORECASE
)
_OWN_SET_HEADING = re.compile(r"\s*sequence[_ ]?\d+\s*", re.IGNORECASE)
_OWN_TUPLE_HEADING = re.compile(r"\s*part_\d+\s*")
_USED_OPTIONS = ("column", "decimal")
_MOST_LISTED = 20


class OptionNeededError(QuotingError):
    """An option would settle it, and the message names that option."""


class Row(NamedTuple):
    line: int
    fields: list[str]


def is_slot_heading(heading: str) -> bool:
    return bool(_SLOT_HEADING.fullmatch(heading))


def is_known_heading(heading: str) -> bool:
    return is_slot_heading(heading) or bool(mark_of(heading))


def counts_slots(values: Sequence[Number]) -> bool:
    return values[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(values))


class _Column(NamedTuple):
    position: int
    heading: str
    cells: list[tuple[int, str]]

    def __str__(self) -> str:
        return repr(self.heading) if self.heading else str(self.position)

    @property
    def is_numeric(self) -> bool:
        return 2 * sum(looks_numeric(cell) for _, cell in self.cells) > len(self.cells)

    @property
    def is_slots(self) -> bool:
        """Does it count the slots? One that is headed "hop" may, and one for a channel not."""
        if mark_of(self.heading) is Mark.CHANNELS:
            return False
        if is_slot_heading(self.heading):
            return True
        if not all(spells_number(cell) for _, cell in self.cells):
            return False
        values = self.values(None)
        counts_with_gaps = values[0] in (0, 1) and all(a < b for a, b in pairwise(values))
        return counts_with_gaps if mark_of(self.heading) else counts_slots(values)

    def values(self, decimal: str | None) -> list[Number]:
        with_commas = [(line, cell) for line, cell in self.cells if "," in cell]
        if with_commas and not decimal:
            if all(re.fullmatch(r"-?\d{1,3}(,\d{3})+(\.\d*)?", cell) for _, cell in with_commas):
                line, cell = with_commas[0]
                raise OptionNeededError(
                    f"line {line}: the comma in {cell!r} could mark decimals or thousands: "
                    "use --decimal comma or --decimal point"
                )
            if not any("." in cell for _, cell in self.cells):
                decimal = "comma"
        try:
            return [
                parse_number(_with_point(cell, decimal), f"line {line}, column {self}: ")
                for line, cell in self.cells
            ]
        except InputError as error:
            words = error.quoted if isinstance(error, QuotingError) else ()
            raise QuotingError(str(error), self.heading, *words) from None

    @property
    def is_readable(self) -> bool:
        return all(spells_number(cell.replace(",", "")) for _, cell in self.cells)


def _with_point(cell: str, decimal: str | None) -> str:
    """The mark that is not the decimal one may only divide thousands."""
    if decimal is None:
        return cell
    mark, divider = (",", ".") if decimal == "comma" else (".", ",")
    whole, has_mark, fraction = cell.partition(mark)
    if re.fullmatch(rf"[-+]?\d{{1,3}}([{divider}]\d{{3}})+", whole):
        whole = whole.replace(divider, "")
    return f"{whole}.{fraction}" if has_mark else whole


def _field(fields: list[str], i: int) -> str:
    """A row may stop short."""
    return fields[i] if i < len(fields) else ""


def read_columns(heading: list[str], body: list[Row], hints: Hints) -> Candidate:
    width = max(len(row.fields) for row in body)
    columns = []
    for i in range(width):
        cells = [(row.line, _field(row.fields, i)) for row in body]
        columns.append(_Column(i + 1, _field(heading, i), cells))
    numeric = [column for column in columns if column.is_numeric]
    slots = [column for column in numeric if column.is_slots] if len(numeric) > 1 else []
    slots.sort(key=lambda column: not is_slot_heading(column.heading))
    if slots and is_slot_heading(slots[0].heading):  # then hops that count up are a sweep
        slots[1:] = (column for column in slots[1:] if not mark_of(column.heading))
    has_tuples = hints.layout == "tuples" or any(map(_OWN_TUPLE_HEADING.fullmatch, heading))
    if has_tuples:  # a synthesizer has a register called N, and a low byte may count too
        slots = [
            column
            for column in slots
            if is_slot_heading(column.heading)
            and counts_slots(sorted(column.values(hints.decimal)))
        ]
    candidates = [column for column in numeric if column not in slots] or slots[1:]
    is_set = has_tuples or hints.layout == "set" or any(map(_OWN_SET_HEADING.fullmatch, heading))
    if hints.column not in (None, "all"):
        chosen = [_named(columns, hints.column or "")]
    elif is_set or hints.column:
        chosen = [column for column in columns if column.is_numeric and column not in slots[:1]]
    else:
        chosen = [_only(candidates, columns, hints)]
    if not chosen:
        raise InputError("no column holds mostly numbers")
    rows = [column.values(hints.decimal) for column in chosen]
    origin = f"column {chosen[0]}" if len(chosen) == 1 else f"columns {chosen[0]} to {chosen[-1]}"
    if slots and slots[0] not in chosen:
        order = _slot_order(slots[0], hints)
        rows = [[row[i] for i in order] for row in rows]
        origin += f", in the order of column {slots[0]}"
    shape = "columns" if len(rows) > 1 else "list"
    if has_tuples:
        shape, rows = "tuples", list(map(list, zip(*rows, strict=True)))
    heading_of_one = chosen[0].heading if len(chosen) == 1 else ""
    return Candidate(
        rows,
        shape,
        origin,
        is_from_columns=True,
        heading=heading_of_one,
        used_options=_USED_OPTIONS,
    )


def _named(columns: list[_Column], name: str) -> _Column:
    matches = [column for column in columns if column.heading.lower() == name.strip().lower()]
    matches = matches or [column for column in columns if str(column.position) == name]
    if len(matches) != 1:
        listed = columns[:_MOST_LISTED]
        choices = ", ".join(map(str, listed))
        message = f"--column {name} does not pick one of {choices}: give a position, from 1"
        raise OptionNeededError(message, *(column.heading for column in listed))
    return matches[0]


def _only(candidates: list[_Column], columns: list[_Column], hints: Hints) -> _Column:
    likely = [column for column in candidates if mark_of(column.heading)] or candidates
    if not likely:
        raise InputError("no column holds mostly numbers")
    if len(likely) == 1 and is_slot_heading(likely[0].heading) and likely[0].is_slots:
        message = f"the only numbers are in {likely[0]}: if they are hops, use --column"
        raise OptionNeededError(message, likely[0].heading)
    if len(likely) == 1:
        return likely[0]
    if not any(column.is_readable for column in likely):
        likely[0].values(hints.decimal)  # no option would help, and this says why
    advice = ["choose with --column"]
    if all(column.is_readable for column in candidates):
        advice.append("take them all with --as set")
    is_all_numbers = all(c.is_readable or not any(cell for _, cell in c.cells) for c in columns)
    if is_all_numbers and not any(is_known_heading(column.heading) for column in likely):
        advice.append("read row by row with --as sequence")
    listed = likely[:_MOST_LISTED]
    message = f"the hops could be column {' or '.join(map(str, listed))}: {', or '.join(advice)}"
    raise OptionNeededError(message, *(column.heading for column in listed))


def _slot_order(column: _Column, hints: Hints) -> list[int]:
    """Rows may come in any order, but the slots must be evenly spaced."""
    slots = column.values(hints.decimal)
    order = sorted(range(len(slots)), key=slots.__getitem__)
    step = min((slots[b] - slots[a] for a, b in pairwise(order)), default=1)
    for a, b in pairwise(order):
        if slots[b] == slots[a] or 0 < step < slots[b] - slots[a]:
            raise InputError(
                f"line {column.cells[b][0]}: slot {slots[b]} follows slot {slots[a]}, "
                "so a row is missing or repeated"
            )
    return order
