"""What a reader makes of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pcdp_sat.designs.constraints import Number
from pcdp_sat.errors import InputError

LAYOUTS = ("sequence", "blocks", "digits")


@dataclass(frozen=True)
class Hints:
    """The options that settle what a file leaves ambiguous."""

    layout: str | None = None
    column: str | None = None
    """A heading, or a position counted from 1."""
    name: str | None = None
    """Of an array in source code, or of a key in JSON."""
    length: int | None = None
    decimal: str | None = None
    """"point" or "comma"."""


@dataclass(frozen=True)
class Table:
    """Hops or blocks as they stand in a file, not yet verified."""

    how: str
    """How the file was read."""
    hops: Sequence[Number] = ()
    blocks: Sequence[Sequence[Number]] = ()
    claims: dict[str, Any] = field(default_factory=dict)


def resembles_blocks(rows: Sequence[Sequence[Number]]) -> bool:
    """Is this a partition of 0..n-1, or would it be but for a few slips?"""
    points = [point for row in rows for point in row]
    distinct = set(points).intersection(range(len(points) + 1))
    return set(map(type, points)) == {int} and 3 * len(distinct) > 2 * len(points)


def is_partition(rows: Sequence[Sequence[Number]]) -> bool:
    points = sorted(point for row in rows for point in row)
    return points[0] in (0, 1) and all(p == points[0] + i for i, p in enumerate(points))


def from_rows(rows: Sequence[Sequence[Number]], layout: str | None, where: str) -> Table:
    """Rows that are blocks, or else a sequence that was laid out in rows."""
    if layout is None:
        raise InputError(
            f"the {len(rows)} {where} could be blocks, or one sequence laid out in rows: "
            "say which with --as blocks or --as sequence"
        )
    if layout == "blocks":
        return Table(f"{len(rows)} blocks, from the {where}", blocks=rows)
    return Table(f"one sequence, laid out in {len(rows)} {where}", [x for row in rows for x in row])


def from_lists(lists: Sequence[Sequence[Number]], hints: Hints) -> Table:
    """Inner lists are blocks, unless they are nothing like a partition."""
    return from_rows(
        lists, hints.layout or ("blocks" if resembles_blocks(lists) else None), "lists"
    )
