"""What a file holds, and the other things that stand for a hop table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from pcdp_sat.designs.answer import IndexAnswer, request_of
from pcdp_sat.designs.channels import (
    Label,
    Number,
    Tuples,
    as_tuples,
    channel_list,
    numbered_tuples,
    sorted_tuples,
)
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.source import Source
from pcdp_sat.support.errors import InputError


@dataclass(frozen=True, repr=False)
class Table:
    """What `load` returns: numbers as they stand in a file, not yet verified.

    `verify`, `improve`, `save` and `against` all take one. Iterating gives its hops, or its rows.

    Attributes:
        layout: What the numbers are: "sequence", "blocks", "set", "marker", or a difference
            matrix: "cdm", "hdm" or "pdm".
        rows: The numbers. A sequence or a marker is one row. A run that found nothing has none.
        how: How the file was read, in words.
        remarks: The other ways in which it could have been read.
        claims: What the file says of itself, such as its index. `verify` checks these.
        is_whole_file: Does the file hold nothing else?
        tuples: If each hop is a row of numbers, those of channel 0, 1, and so on.
        source: The file as it was read, so that `improve` can put a better table into it.
        members: If several files make a set, the table of each.
        is_guess: Was it taken only as the one list that fits, with nothing to mark it as hops?

    Examples:
        >>> from pcdp_sat import Table
        >>> table = Table("sequence", [[11, 15, 11, 20]])
        >>> list(table), table.design.index
        ([11, 15, 11, 20], 2)
    """

    layout: str
    rows: Sequence[Sequence[Number]]
    how: str = ""
    remarks: tuple[str, ...] = ()
    claims: Mapping[str, Any] = field(default_factory=dict)
    is_whole_file: bool = True
    tuples: Tuples = field(default=(), kw_only=True)
    source: Source | None = field(default=None, kw_only=True, compare=False)
    members: tuple["Table", ...] = field(default=(), kw_only=True, compare=False)
    is_guess: bool = field(default=False, kw_only=True)

    @property
    def hops(self) -> Sequence[Number]:
        """The channel of each slot. For a set, those of its first sequence."""
        return self.rows[0] if self.layout == "sequence" and self.rows else hop_table(self).hops[0]

    @property
    def design(self) -> Design | SequenceSet:
        """The verified design of a sequence, of blocks, or of a set."""
        return hop_table(self).design

    def __iter__(self) -> Iterator[Any]:
        return iter(
            self.rows[0] if self.layout in ("sequence", "marker") and self.rows else self.rows
        )

    def __repr__(self) -> str:
        return f"<Table: {self.how}>"


TableLike = (
    Design | SequenceSet | Table | IndexAnswer[Any] | Iterable[Label] | Iterable[Iterable[Label]]
)
"""A design, a set, an answer, what `load` returns, a sequence of channels, or a list of blocks."""


def tuples_of(given: object) -> Tuples:
    return given.tuples if isinstance(given, Table | IndexAnswer) else ()


def shares_of(table: Table) -> Iterator[tuple[Table, range]]:
    """The table of each file, and which of the sequences are its own."""
    first = 0
    for member in table.members or [table]:
        count = len(member.rows) if member.layout == "set" else 1
        yield member, range(first, first + count)
        first += count


def on_common_tuples(tables: Sequence[Table]) -> Sequence[Table]:
    """Each file numbers its own tuples. Together, one number must stand for one channel."""
    known = {table.tuples for table in tables if table.tuples}
    if len(known) < 2:
        return tables
    is_big = all(own == sorted_tuples(own, "big") for own in known)
    tuples = sorted_tuples(chain(*known), "big" if is_big else "little")

    def renumbered(table: Table) -> Table:
        rows = numbered_tuples(as_tuples(table.rows, table.tuples), tuples)
        return replace(table, rows=rows, tuples=tuples)

    return [renumbered(table) if table.tuples else table for table in tables]


def with_recorded_channels(hops: HopTable, table: Table) -> HopTable:
    """Blocks have no labels of their own, so they take those that their file records."""
    recorded = table.claims.get("constraints")
    listed = recorded.get("channels") if isinstance(recorded, dict) else None
    if table.layout == "blocks" and isinstance(listed, list) and len(listed) == len(hops.channels):
        return HopTable(hops.design, channel_list(listed))
    return hops


def hop_table(given: TableLike | HopTable, layout: str | None = None) -> HopTable:
    """Nested lists are blocks, unless the layout is "set".

    Raises `InvalidDesignError` for blocks that do not partition Z_n.
    """
    if isinstance(given, IndexAnswer):
        if not given.design:
            raise InputError(f"the answer holds no design (its status is {given.status})")
        given = HopTable(given.design, request_of(given).channels)
    elif isinstance(given, Design | SequenceSet):
        given = HopTable(given, range(int(given.array.max()) + 1))
    if isinstance(given, HopTable):
        is_as_asked = layout != "set" or given.is_set
        return given if is_as_asked else HopTable(SequenceSet(given.rows), given.channels)
    if isinstance(given, Table):
        if given.layout not in ("sequence", "blocks", "set") or not given.rows:
            holds = f"a {given.layout}" if given.rows else "no design"
            raise InputError(f"this needs a hop table, and the file holds {holds}")
        if given.layout != "set":
            return hop_table(with_recorded_channels(hop_table(list(given)), given), layout)
        layout = "set"
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"this needs a hop table, not {given!r}: `load` reads one from a file")
    items: list[Any] = given.tolist() if isinstance(given, np.ndarray) else list(given)
    if items and isinstance(items[0], Iterable) and not isinstance(items[0], str):
        return (
            HopTable.of_set(list(map(list, items)))
            if layout == "set"
            else HopTable.of_blocks(items)
        )
    return HopTable.of_set([items]) if layout == "set" else HopTable.of_hops(items)
