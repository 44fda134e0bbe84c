"""What the readers and the writers agree on: the format's version, the stamp, and JSON."""

import json
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.support.errors import InputError, whole_number

Record = dict[str, Any]

FORMAT_VERSION = 1
CELL_COLUMNS = ("n", "m", "lower_bound", "index", "status", "bound_argument")
SET_COLUMNS = (*CELL_COLUMNS[:2], "count", *CELL_COLUMNS[2:])
"""Those of a table that has a set in it."""
ROW_SEPARATOR = " / "
GRID_CORNER = "n \\ m"
MORE_ROWS = r"\noindent The rows continue:"
"""In LaTeX, it stands between the parts of a matrix that is too tall for a page."""


def record(kind: str, **fields: object) -> Record:
    return {"format_version": FORMAT_VERSION, "kind": kind, **fields}


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain)


def _plain(value: Any) -> object:
    if isinstance(value, Decimal):
        # A label with more digits than a float holds goes as text, which the readers take too.
        return float(value) if Decimal(repr(float(value))) == value else f"{value:f}"
    if isinstance(value, Derivation):
        return value.to_dict()
    return asdict(value)


def stamp(kind: str, **claims: object) -> str:
    """One line, for a comment, with the format's version and what the file claims."""
    fields = record(kind, **claims)
    return "pcdp " + " ".join(
        f"{key}={value}" for key, value in fields.items() if value is not None
    )


def check_version(fields: Record) -> None:
    version = whole_number("format_version", fields.get("format_version", FORMAT_VERSION), 1)
    if version > FORMAT_VERSION:
        raise InputError(f"the file has format version {version}, so it needs a newer pcdp")
