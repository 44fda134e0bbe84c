"""The tables that a file may be meant to hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from pcdp_sat.designs.source import Listing
from pcdp_sat.reading.values import Remedy, Unknown, refused

FILLED_LATER = refused("it starts empty, and is filled as the program runs")
_TABLE_NAME = re.compile(
    r"(?!n_|num|.*_of_).*(hops|hopping|hop_?(set|list|map)|chan(nel)?s|freq(uencie)?s|seq(uence)?s?"
    r"|order|table|pattern|route)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Candidate:
    """Numbers, with their name, place and shape."""

    rows: Sequence[Sequence[Any]] = ()
    shape: str = "list"
    """A "list" is one row. There are "lists" in brackets, "rows" on lines, "columns", and
    "tuples", which are rows across several columns."""
    origin: str = ""
    """For "read as", where the shape does not say enough: such as "column 2"."""
    is_from_columns: bool = False
    """Was it read down the columns of a table, and not along its rows?"""
    name: str = ""
    line: int = 0
    last_line: int = 0
    sheet: str = ""
    scope: str = ""
    obstacle: str = ""
    """Why it cannot be read. That matters only if it is the one that is meant."""
    remedy: Remedy | None = None
    """For the obstacle."""
    is_minor: bool = False
    """Is it unlikely to be meant, if there is anything else?"""
    is_unordered: bool = False
    """Are its rows sets, which can only be blocks?"""
    macros: tuple[str, ...] = ()
    """The unknown macros that decide whether it is compiled."""
    remarks: tuple[str, ...] = ()
    used_options: tuple[str, ...] = ()
    parts: tuple["Candidate", ...] = ()
    """The separate lists that were taken together as this one."""
    copies: tuple["Candidate", ...] = ()

    @property
    def size(self) -> int:
        return sum(map(len, self.rows))

    @property
    def is_named(self) -> bool:
        """Does the file name it? One that it does not may have a number, such as ~2."""
        return bool(self.name) and not self.name.startswith("~")

    @property
    def full_name(self) -> str:
        return ".".join(filter(None, (self.scope, self.name)))

    @property
    def listing(self) -> Listing:
        return Listing(self.name, self.line, self.last_line, () if self.obstacle else self.rows)

    def blocked_by(self, unknown: Unknown) -> Self:
        """With the reason of an unknown value as its obstacle."""
        return replace(self, obstacle=unknown.reason, remedy=unknown.remedy)

    def changed_by(self, remark: str | None) -> Self:
        """With a remark on where the program changes it. A blank table then says nothing."""
        if remark is None:
            return self
        if self.rows and not any(map(any, self.rows)):
            return self.blocked_by(FILLED_LATER)
        return replace(self, remarks=(*self.remarks, remark))


def names_a_table(name: str) -> bool:
    """Does the name end as those of hop tables do?"""
    return bool(_TABLE_NAME.fullmatch(name.rpartition(".")[2]))


def names_hops(name: str) -> bool:
    """And says so itself, which `channels` does not."""
    return names_a_table(name) and "hop" in name.rpartition(".")[2].lower()
