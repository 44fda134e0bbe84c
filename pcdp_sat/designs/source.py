"""The file that a table came from, and what is to become of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from pcdp_sat.designs.channels import Number


class Listing(NamedTuple):
    """A list in a file."""

    name: str = ""
    line: int = 0
    last_line: int = 0
    """0 if only its start is known."""
    rows: Sequence[Sequence[Number]] = ()
    """Empty if it cannot be read."""


@dataclass(frozen=True, repr=False, eq=False)
class Source:
    language: str
    parts: tuple[Listing, ...] = (Listing(),)
    """The table, or each of the separate lists that make it."""
    copies: tuple[Listing, ...] = ()
    """Other lists that were taken for the same table."""
    listings: tuple[Listing, ...] = ()
    """All that the file has."""
    has_columns: bool = False
    """Was the table read down the columns of rows or records, which may have other fields?"""
    certain_change: str = ""
    """The remark on a line that certainly changes the table as the program runs."""
    has_unknown_type: bool = False
    possible_end_marker: Number | None = None
    """A last value that looks as if it ends the list, and that was taken for a hop."""
    path: str = ""
    data: bytes = b""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those that it was read with."""

    @property
    def end_marker(self) -> object:
        return self.options.get("end_marker")


class Edit(NamedTuple):
    path: str
    old: bytes
    new: bytes


class Rewriting(Protocol):
    def edits(self, answer: Any) -> Sequence[Edit]:
        """Each file of the old table, with that of the answer in it. May raise `InputError`."""
