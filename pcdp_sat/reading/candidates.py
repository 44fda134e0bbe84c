"""The tables that a file may be meant to hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from pcdp_sat.designs.source import Listing
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.values import Remedy, Unknown, refused

FILLED_LATER = refused("it starts empty, and is filled as the program runs")


class Change(NamedTuple):
    """A place where a program changes a list as it runs."""

    line: int
    is_certain: bool = True
    is_in_order: bool = False
    """Can it only happen once the lines above it have run?"""

    def remark(self, name: str) -> str:
        verb = "changes" if self.is_certain else "may change"
        return f"line {self.line} {verb} {name}, and that is not followed"

    @staticmethod
    def gravest(changes: "Iterable[Change | None]") -> "Change | None":
        """Return the first that is certain, or else the first."""
        first = None
        for change in filter(None, changes):
            if change.is_certain:
                return change
            first = first or change
        return first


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
    heading: str = ""
    """That of its column, if it is one."""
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
    certain_change: str = ""
    """The remark on a line that certainly changes it as the program runs."""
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
    def mark(self) -> Mark:
        """How plainly its name or its heading says that it is the hop table."""
        return max(mark_of(self.full_name), mark_of(self.heading))

    @property
    def listing(self) -> Listing:
        return Listing(self.name, self.line, self.last_line, () if self.obstacle else self.rows)

    def blocked_by(self, unknown: Unknown) -> Self:
        """With the reason of an unknown value as its obstacle."""
        return replace(self, obstacle=unknown.reason, remedy=unknown.remedy)

    def changed_by(self, change: Change | None, name: str) -> Self:
        """Note where the program changes the variable of this name. A blank table is then lost."""
        if change is None:
            return self
        if self.rows and not any(map(any, self.rows)):
            return self.blocked_by(FILLED_LATER)
        remark = change.remark(name)
        certain = remark if change.is_certain else ""
        return replace(self, remarks=(*self.remarks, remark), certain_change=certain)
