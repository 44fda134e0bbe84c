"""What the readers and the writers agree on: the format's version, and constraints as JSON."""

import json
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.support.errors import InputError, whole_number

Record = dict[str, Any]

FORMAT_VERSION = 1
CELL_COLUMNS = ("n", "m", "lower_bound", "index", "status", "bound_argument")
GRID_CORNER = "n \\ m"
_CONSTRAINT_TYPES = {
    "channels": list,
    "sizes": list,
    "balanced": bool,
    "min_gap": object,
    "pins": list,
    "rounds": bool,
}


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


def constraint_fields(constraints: Constraints) -> Record:
    """Whatever differs from the default, under the names of the arguments of `find`."""
    channels = constraints.channels
    is_default = isinstance(channels, range) or list(channels) == list(range(constraints.m))
    fields = {
        "channels": None if is_default else list(channels),
        "sizes": list(constraints.sizes or ()),
        "balanced": bool(constraints.balanced),
        "min_gap": constraints.min_gap,
        "pins": [[slot, channels[symbol]] for slot, symbol in constraints.pins],
        "rounds": bool(constraints.rounds),
    }
    return {name: value for name, value in fields.items() if value}


def constraint_arguments(fields: object) -> Record:
    """The inverse of `constraint_fields`, as keyword arguments."""
    try:
        if isinstance(fields, dict) and all(
            isinstance(value, _CONSTRAINT_TYPES[key]) for key, value in fields.items()
        ):
            return {key: dict(value) if key == "pins" else value for key, value in fields.items()}
    except (KeyError, TypeError, ValueError):
        pass
    raise InputError(f"the file's constraints are malformed: {str(fields)[:80]}")
