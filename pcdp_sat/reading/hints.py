"""The options that settle what a file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from pcdp_sat.designs.channels import Number, Tuples
from pcdp_sat.designs.matrix_request import KINDS
from pcdp_sat.support.errors import InputError, whole_number

LAYOUTS = ("sequence", "blocks", "digits", "set", "tuples", *KINDS)
BYTE_ORDERS = ("big", "little")


@dataclass(frozen=True)
class Hints:
    layout: str | None = None
    column: str | None = None
    """A heading, or a position counted from 1."""
    name: str | None = None
    """Of an array in source code, or of a key in JSON or YAML."""
    line: int | None = None
    sheet: str | None = None
    length: int | None = None
    decimal: str | None = None
    """"point" or "comma"."""
    macros: Mapping[str, str | None] = field(default_factory=dict)
    """For the C preprocessor. None means that a macro is not defined."""
    folder: Path | None = None
    """Where the file is, and so the headers that it includes."""
    suffix: str = ""
    """That of the file's name, in lower case."""
    count: int | None = None
    """Of the sequences in a flat array."""
    end_marker: Number | None = None
    byte_order: str | None = None
    tuples: Tuples = ()
    """The channels in their order, if the file records them."""

    def __post_init__(self) -> None:
        if self.layout not in (None, *LAYOUTS):
            raise InputError(
                f"there is no layout {self.layout!r}: choose from {', '.join(LAYOUTS)}"
            )
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"the decimal mark is point or comma, not {self.decimal!r}")
        if self.byte_order not in (None, *BYTE_ORDERS):
            raise InputError(f"the byte order is big or little, not {self.byte_order!r}")
        if self.count is not None:
            whole_number("the count", self.count, 1)
            if self.layout not in ("set", "tuples", "digits"):
                raise InputError("--count splits a flat array, so it goes with --as set")
        if self.end_marker is not None and self.layout in ("blocks", *KINDS):
            raise InputError(f"--end-marker ends a list of hops, and not --as {self.layout}")

    @property
    def selects(self) -> bool:
        return bool(self.name or self.line or self.sheet)

    @property
    def wants_rows(self) -> bool:
        """Has the user said that the table has several rows?"""
        return self.layout not in (None, "sequence", "digits")
