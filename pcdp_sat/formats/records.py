"""The JSON objects that the product writes, and the stamp that the other formats carry."""

import json
import re
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.errors import InputError, whole_number

Record = dict[str, Any]

FORMAT_VERSION = 1
_STAMP = re.compile(r"pcdp((?:[ \t]+\w+=[\w.-]+)+)")


def record(kind: str, **fields: object) -> Record:
    return {"format_version": FORMAT_VERSION, "kind": kind, **fields}


def to_json(value: object) -> str:
    return json.dumps(value, default=lambda x: float(x) if isinstance(x, Decimal) else asdict(x))


def check_version(fields: Record) -> None:
    version = whole_number("format_version", fields.get("format_version", FORMAT_VERSION), 1)
    if version > FORMAT_VERSION:
        raise InputError(f"the file has format version {version}, so it needs a newer pcdp")


def answer_record(answer: Answer) -> Record:
    fields = record(
        "pcdp",
        n=answer.n,
        m=answer.m,
        status=answer.status,
        index=answer.index,
        lower_bound=answer.lower_bound,
        bound_argument=answer.bound.argument,
        bound_reason=answer.bound.reason,
        derivation=answer.derivation,
        sequence=answer.design.array.tolist() if answer.design else None,
    )
    if answer.constraints and (asked := constraint_fields(answer.constraints)):
        fields["constraints"] = asked
        if "channels" in asked:
            fields["hops"] = answer.hops
    return fields


def constraint_fields(constraints: Constraints) -> Record:
    """Whatever differs from the default, under the names of the arguments of `find`."""
    channels = constraints.channels
    is_default = isinstance(channels, range) or list(channels) == list(range(constraints.m))
    fields = {
        "channels": None if is_default else channels,
        "sizes": constraints.sizes,
        "balanced": constraints.balanced,
        "min_gap": constraints.min_gap,
        "pins": [[slot, channels[symbol]] for slot, symbol in constraints.pins],
        "rounds": constraints.rounds,
    }
    return {name: value for name, value in fields.items() if value}


def constraint_arguments(fields: object) -> Record:
    """The inverse of `constraint_fields`, as keyword arguments."""
    kinds = {
        "channels": list,
        "sizes": list,
        "balanced": bool,
        "min_gap": object,
        "pins": list,
        "rounds": bool,
    }
    try:
        if isinstance(fields, dict) and all(isinstance(v, kinds[key]) for key, v in fields.items()):
            return {key: dict(value) if key == "pins" else value for key, value in fields.items()}
    except (KeyError, TypeError, ValueError):
        pass
    raise InputError(f"the file's constraints are malformed: {str(fields)[:80]}")


def stamp(kind: str, **claims: object) -> str:
    """One line, for a comment, with the format's version and what the file claims."""
    return "pcdp " + " ".join(f"{key}={value}" for key, value in record(kind, **claims).items())


def read_stamp(text: str) -> Record:
    match = _STAMP.search(text)
    pairs = (pair.split("=") for pair in match[1].split()) if match else ()
    fields = {
        key: int(value) if re.fullmatch(r"\d{1,18}", value) else value for key, value in pairs
    }
    check_version(fields)
    return fields
