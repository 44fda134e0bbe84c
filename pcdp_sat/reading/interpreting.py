"""What the numbers of the chosen table mean: a sequence, blocks, a set or a matrix."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from pcdp_sat.designs.channels import MAX_LABEL, Number, as_number, numbered_tuples, sorted_tuples
from pcdp_sat.designs.hop_table import is_partition
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.arranging import Rows, joined_rows, split_evenly, up_to_marker
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.text import one_line
from pcdp_sat.reading.values import PRINT_IT
from pcdp_sat.support.errors import InputError

_Rows = Sequence[Sequence[Number]]
_Hop = TypeVar("_Hop")
_NARROW = 3
_NAMES = {"sequence": "one sequence", "blocks": "{} blocks", "set": "a set of {} sequences"}
_BIG_BY_DEFAULT = "if the last number is the most significant, use --byte-order little"
_EVEN_ROWS = (
    "the rows are equally long, so they could be a set of sequences (--as set), "
    "or a matrix (--as cdm, hdm or pdm)"
)
_EVEN_LISTS = (
    "the lists are equally long, so they could be a set of sequences (--as set), "
    "or one sequence (--as sequence)"
)
MAY_BE_A_SET = (_EVEN_ROWS, _EVEN_LISTS)


def resembles_blocks(rows: _Rows) -> bool:
    """Is this a partition of 0..n-1, or would it be but for a few slips?"""
    points = [point for row in rows for point in row]
    distinct = set(points).intersection(range(len(points) + 1))
    return set(map(type, points)) == {int} and 3 * len(distinct) > 2 * len(points)


def _share_channels(rows: _Rows) -> bool:
    users = Counter(channel for row in rows for channel in set(row))
    return 2 * sum(count for count in users.values() if count > 1) > users.total()


def _guess(rows: _Rows, shape: str) -> tuple[str, str | None]:
    """The layout, and a remark on the others that are as likely."""
    is_even = len(set(map(len, rows))) == 1
    if shape in ("columns", "tuples"):
        return "set" if shape == "columns" else shape, None
    if len(rows) == 1:
        is_block = shape == "lists" and is_partition(rows)
        return "sequence", "for one block, use --as blocks" if is_block else None
    if shape == "rows" and not (is_partition(rows) or (resembles_blocks(rows) and not is_even)):
        return "sequence", _EVEN_ROWS if is_even else None
    if shape == "lists" and resembles_blocks(rows):
        return "blocks", _EVEN_LISTS if is_even else None
    if shape == "lists" and is_even and len(rows[0]) > _NARROW and _share_channels(rows):
        others = "one sequence (--as sequence), or a matrix (--as cdm, hdm or pdm)"
        return "set", f"the lists could also be {others}"
    question = (
        f"the {len(rows)} {shape} could be blocks, or one sequence laid out in rows: "
        "say which with --as blocks or --as sequence"
    )
    if is_even:
        question += ". For a sequence in each, use --as set; for a hop in each, --as tuples"
    raise InputError(question)


def _labels(row: Sequence[Any]) -> list[Number]:
    if set(map(type, row)) == {int} and max(max(row), -min(row)) < MAX_LABEL:
        return row if isinstance(row, list) else list(row)
    return [as_number("a number", value) for value in row]


def _column(rows: _Rows, column: str) -> _Rows:
    width = min(map(len, rows))
    if column == "all":
        return [[row[i] for row in rows] for i in range(width)]
    if column not in map(str, range(1, width + 1)):
        raise InputError(f"--column {column} is not a position from 1 to {width}")
    return [[row[int(column) - 1] for row in rows]]


def _sequences(rows: Rows[_Hop], is_flat: bool, hints: Hints, marker: _Hop | None) -> Rows[_Hop]:
    """One that is flat may be laid out in several rows."""
    if is_flat and hints.count:
        return split_evenly(joined_rows(rows), hints.count, marker)
    if hints.count not in (None, len(rows)):
        raise InputError(f"--count is {hints.count}, but the file has {len(rows)} sequences")
    return [up_to_marker(row, marker) for row in ([joined_rows(rows)] if is_flat else rows)]


def _of_tuples(rows: _Rows, hints: Hints) -> Table:
    hops = [tuple(row) for row in rows]
    marker = None if hints.end_marker is None else (hints.end_marker,) * len(hops[-1])
    sequences = _sequences([hops], True, hints, marker)
    tuples, used = hints.tuples, set(joined_rows(sequences))
    remarks: tuple[str, ...] = ()
    if hints.byte_order or not used.issubset(tuples):
        tuples = sorted_tuples(used, hints.byte_order)
        order = f"--byte-order {hints.byte_order}" if hints.byte_order else _BIG_BY_DEFAULT
        remarks = (f"the channels are the distinct rows, numbered in sorted order: {order}",)
    layout = "set" if hints.count else "sequence"
    return Table(layout, numbered_tuples(sequences, tuples), remarks=remarks, tuples=tuples)


def _of_numbers(rows: _Rows, layout: str, shape: str, hints: Hints) -> Table:
    if layout not in ("sequence", "digits", "set"):
        return Table(layout, rows)
    is_wrapped = bool(hints.count) and (len(rows) == 1 or shape == "rows")
    sequences = _sequences(rows, layout != "set" or is_wrapped, hints, hints.end_marker)
    remarks: tuple[str, ...] = ()
    after = sum(map(len, rows)) - sum(map(len, sequences))
    if after > len(sequences):
        remarks = (f"{after} values, from the end marker on, are taken for no hops",)
    return Table("set" if layout == "set" or hints.count else "sequence", sequences, "", remarks)


def interpret(candidate: Candidate, hints: Hints, claimed_layout: str | None = None) -> Table:
    rows: _Rows = list(map(_labels, candidate.rows))
    shape = candidate.shape
    origin = candidate.origin
    if hints.column and shape == "lists":
        rows = _column(rows, hints.column)
        origin = f"column {hints.column}"
        shape = "columns" if len(rows) > 1 else "list"
    layout, doubt = hints.layout or claimed_layout, None
    if layout is None:
        layout, doubt = _guess(rows, shape)
    if candidate.is_unordered and layout != "blocks":
        name = candidate.name or "the list"
        raise InputError(f"{name} is a set, which has no order and no repeats. {PRINT_IT}")
    origin = origin or ("a list" if len(rows) == 1 else f"{len(rows)} {shape}")
    if layout == "tuples":
        table = _of_tuples(list(zip(*rows, strict=True)) if shape == "columns" else rows, hints)
    else:
        table = _of_numbers(rows, layout, shape, hints)
    count = sum(map(len, table.rows))
    if table.layout in ("sequence", "set") and hints.length not in (
        None,
        count,
        len(table.rows[0]),
    ):
        raise InputError(f"--length is {hints.length}, but the file lists {count} values")
    how = _NAMES.get(table.layout, "a matrix").format(len(table.rows))
    if table.tuples:
        how += ", a hop in each row"
    how += f", from {origin}"
    if candidate.is_named:
        how += f" named {candidate.full_name}"
    if candidate.sheet:
        how += f", on sheet {candidate.sheet!r}"
    remarks = (*candidate.remarks, *table.remarks, *filter(None, [doubt]))
    return replace(table, how=one_line(how), remarks=tuple(map(one_line, remarks)))
