"""The records that pcdp writes, and JSON by others that uses the same keys."""

import base64
import csv
import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pcdp_sat.designs.channels import as_number
from pcdp_sat.designs.matrix_request import KINDS
from pcdp_sat.designs.records import (
    CELL_COLUMNS,
    FORMAT_VERSION,
    GRID_CORNER,
    ROW_SEPARATOR,
    SET_COLUMNS,
    Record,
    check_version,
)
from pcdp_sat.designs.system import FREE
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.choosing import choose
from pcdp_sat.reading.comments import comments_in, first_stamp, stamp_claims
from pcdp_sat.reading.documents import Pairs, json_value
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.interpreting import interpret
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.prose import with_prose
from pcdp_sat.reading.text import looks_numeric, parse_number, parse_numbers, split_list
from pcdp_sat.support.errors import InputError

TABLE_KEYS = ("hops", "sequence", "blocks", "sequences")
_CONTAINERS = {"table": "cells", "ingredients": "ingredients", "enumeration": "representatives"}
_OWN_KINDS = ("pcdp", "set", "improvement", "dss", "atlas", *KINDS, *_CONTAINERS)
_WHOLE_CLAIMS = ("format_version", "n", "m", "index", "lower_bound")
_MAX_PAGE = 1 << 28


def plain(value: Any) -> Any:
    """JSON with dictionaries, and keys in lower case. Raises `KeyError` for a repeated key."""
    if isinstance(value, Pairs):
        fields = {key.strip().lower(): plain(inner) for key, inner in value}
        if len(fields) < len(value):
            raise KeyError
        return fields
    is_nested = isinstance(value, list) and value and isinstance(value[0], Pairs | list)
    return list(map(plain, value)) if is_nested else value


def without_foreign_version(value: Any) -> Any:
    """Drop a `format_version` that is another program's. Every record of ours names its kind."""
    if not isinstance(value, dict) or value.get("format_version") == FORMAT_VERSION:
        return value
    is_own = "kind" in value and ("n" in value or value["kind"] in _OWN_KINDS)
    return {key: inner for key, inner in value.items() if is_own or key != "format_version"}


def has_rival_key(value: object) -> bool:
    """Is this another program's object, with hops under a key that is none of ours?"""
    if not isinstance(value, dict) or "kind" in value:
        return False
    lists = (key for key, inner in value.items() if isinstance(inner, list))
    return any(key not in TABLE_KEYS and mark_of(key) is Mark.HOPS for key in lists)


def is_record(value: object) -> bool:
    if not isinstance(value, dict):
        return False
    is_design = any(isinstance(value.get(key, 0), list | str | None) for key in TABLE_KEYS)
    is_own = "format_version" in value or value.get("kind") in ("dss", *KINDS) or "marker" in value
    return is_design or (is_own and "kind" in value) or {"n", "m", "lower_bound"} <= value.keys()


def read_record(fields: Record, hints: Hints, where: str, prose: str = "") -> Iterator[Table]:
    claims = with_prose(fields, prose) | {"copies": [], "is_record": True}
    for key in _WHOLE_CLAIMS:
        if isinstance(fields.get(key), str):
            claims[key] = parse_number(fields[key].strip(), f"{where}{key}: ")
    check_version(claims)
    kind = str(fields.get("kind"))
    if kind in _CONTAINERS:
        inner = fields.get(_CONTAINERS[kind])
        if not isinstance(inner, list) or not all(isinstance(entry, dict) for entry in inner):
            raise InputError(f"{where}the JSON needs a list of objects under {_CONTAINERS[kind]}")
        tables = [table for entry in inner for table in read_record(entry, hints, where)]
        yield from tables
        yield Table(
            "collection", [], f"{where}the whole {kind}", claims=claims | {"members": tables}
        )
    elif kind in KINDS:
        yield Table(
            kind, _rows(fields.get("matrix"), where), f"{where}a matrix, in JSON", claims=claims
        )
    elif "matrix" in fields:
        raise InputError(f"{where}the matrix is of kind {kind}, and not one of {', '.join(KINDS)}")
    elif "marker" in fields:
        marker = [FREE if s is None else s for s in _rows([fields["marker"] or []], where)[0]]
        yield Table(
            "marker", [marker] if marker else [], f"{where}a marker, in JSON", claims=claims
        )
    elif kind != "atlas":
        yield _design(claims, hints, where)


def _rows(value: object, where: str) -> list[list[Any]]:
    if value is not None and not (
        isinstance(value, list) and all(isinstance(r, list) for r in value)
    ):
        raise InputError(f"{where}the matrix or the marker is not a list")
    return value or []


def _design(claims: Record, hints: Hints, where: str) -> Table:
    """The labels say most. The other forms of the same table are claims about it."""
    keys = [key for key in TABLE_KEYS if claims.get(key) is not None]
    keys.sort(key=lambda key: key != (hints.name or "").lower())
    claims.setdefault("constraints", {})
    if not keys:
        kind = "set" if claims.get("kind") == "set" else "sequence"
        return Table(kind, [], f"{where}a record with no design", claims=claims)
    tables = []
    for key in keys:
        value = list(claims[key]) if isinstance(claims[key], str) else claims[key]
        has_tuples = key == "hops" and "tuples" in claims
        if has_tuples and "sequences" in keys:
            value = [hop for sequence in _rows(value, where) for hop in sequence]
        found = candidates_in(json_value([_pairs(value)], ""), Candidate(name=key), hints)
        if not found:
            raise InputError(f"{where}the JSON's {key} is no list of numbers")
        layout = "set" if "sequences" in keys else None
        if key == "blocks":
            layout = "blocks"
        asked = hints if key == keys[0] and layout != "blocks" else Hints()
        if has_tuples:
            asked = with_recorded_tuples(asked, claims)
        tables.append(interpret(choose(found, Hints()), asked, layout))
    how = f"{where}{tables[0].how}, in JSON"
    return replace(tables[0], how=how, claims=claims | {"copies": tables[1:]})


def with_recorded_tuples(hints: Hints, claims: Record) -> Hints:
    """A file of ours that lists tuples has a hop in each row, one sequence after another."""
    if "tuples" not in claims or "format_version" not in claims:
        return hints
    if hints.layout not in (None, "tuples", "set"):
        return hints
    try:
        tuples = tuple(tuple(as_number("a number", x) for x in hop) for hop in claims["tuples"])
    except TypeError:
        raise InputError("the file's list of tuples is malformed") from None
    count = claims.get("count") if claims.get("kind") == "set" else None
    return replace(hints, layout="tuples", count=hints.count or count, tuples=tuples)


def _pairs(value: Any) -> Any:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [Pairs(entry.items()) if isinstance(entry, dict) else entry for entry in value]
    return Pairs(value.items()) if isinstance(value, dict) else value


def read_marker(text: str, claims: Record) -> Table | None:
    """A marker has * where data goes."""
    if claims.get("kind") != "dss" and not re.fullmatch(r"[\d\s,]*+\*[\d\s,*]*", text):
        return None
    words = split_list(text)
    words = list(words[0]) if len(words) == 1 else words
    marker = parse_numbers([str(FREE) if word == "*" else word for word in words])
    return Table("marker", [marker] if marker else [], "a marker", claims=claims)


def read_short_set(text: str, claims: Record) -> Table | None:
    """But for their stamp, sequences of one or two hops would be taken for columns."""
    if claims.get("kind") != "set" or claims.get("n") not in (1, 2):
        return None
    without_latex = re.sub(r"\\\[.*|\\end.*|&|\\\\", " ", text)
    rows = [line.split() for line in without_latex.splitlines() if line.strip()]
    if not all(len(row) == claims["n"] and all(map(looks_numeric, row)) for row in rows):
        return None
    how = f"a set of {len(rows)} sequences, from {len(rows)} rows"
    return Table("set", list(map(parse_numbers, rows)), how, claims=claims)


def read_enumeration(text: str, hints: Hints) -> list[Table] | None:
    """The text form of `pcdp enumerate`. None for any other text."""
    stamp = first_stamp(text)
    if not stamp or not re.match(r" format_version=\d+ kind=enumeration ", stamp[1]):
        return None
    representatives = []
    for line in text[stamp.end() :].splitlines():
        hops, _, comment = line.partition("#")
        if hops.strip():
            count = re.search(r"automorphisms: (\d+)", comment)
            automorphisms = parse_number(count[1]) if count else None
            representatives.append({"sequence": hops.split(), "automorphisms": automorphisms})
    fields = stamp_claims(stamp[1]) | {"representatives": representatives}
    return list(read_record(fields, hints, "", comments_in(text[: stamp.start()])))


def read_cells(text: str, hints: Hints) -> list[Table] | None:
    """What `pcdp table` writes as CSV, HTML, text or LaTeX. None for any other text."""
    head, stamp = text[:2000], first_stamp(text)
    is_stamped = stamp is not None and "kind=table" in stamp[1].split()
    if head.startswith(GRID_CORNER) or (is_stamped and GRID_CORNER[0] + r" \backslash" in head):
        raise InputError("the file is a grid of indices, and holds no design")
    has_counts = re.match(r"\s*" + r"\W+".join(SET_COLUMNS), head) or "& $K$ &" in head
    columns = SET_COLUMNS if has_counts else CELL_COLUMNS
    if is_stamped and (packed := re.search(r'atob\("([^"]*)"\)', text)):
        records = list(_page_records(packed[1]))
    elif re.match(r"\s*" + r"\W+".join(columns), head):
        lines = text.strip().splitlines()
        rows = map(_csv_fields if "," in lines[0] else str.split, lines[1:])
        records = [(_cell_record(columns, row), "") for row in rows]
    elif is_stamped:
        rows_in_latex = re.findall(r"^(\d+ &.*?) \\\\$", text, re.MULTILINE)
        rows = map(re.compile(r"\s*&\s*").split, map(str.strip, rows_in_latex))
        records = [(_cell_record(columns, row), "") for row in rows]
    else:
        return None
    return [
        replace(table, how=table.how.removesuffix(", in JSON"))
        for i, (fields, prose) in enumerate(records, 1)
        for table in read_record(fields | {"format_version": 1}, hints, f"cell {i}: ", prose)
    ]


def _csv_fields(line: str) -> list[str]:
    """The last field may be too long for the csv module. It has no comma."""
    rest, _, hops = line.rpartition(",")
    return [*next(csv.reader([rest]), []), hops.strip('"')]


def _cell_record(columns: tuple[str, ...], row: list[str]) -> Record:
    if len(row) == len(columns) - 1:  # a cell with no design has no index
        row.insert(columns.index("index"), "")
    fields: Record = {key: word for key, word in zip(columns, row, strict=False) if word}
    is_summary = len(row) <= len(columns)
    hops = "" if is_summary else row[-1].strip()
    fields |= {"is_summary": is_summary, "wanted_index": None}
    if (count := parse_number(fields.pop("count", "1"), "the count: ")) == 1:
        return fields | {"sequence": hops.split() or None}
    sequences = [sequence.split() for sequence in hops.split(ROW_SEPARATOR)] if hops else None
    return fields | {"kind": "set", "count": count, "sequences": sequences}


def _page_records(packed: str) -> Iterator[tuple[Record, str]]:
    """Each cell's claims, and its prose. The pages of older releases have no stamps."""
    try:
        cells = json.loads(zlib.decompressobj(31).decompress(base64.b64decode(packed), _MAX_PAGE))
        for key, (reasons, sequence, *stamps) in cells.items():
            n, m, *count = map(int, key.split(","))
            cell: Record = {"n": n, "m": m, "sequences" if count else "sequence": sequence or None}
            if count:
                cell["count"] = count[0]
            yield stamp_claims(" ".join(stamps)) | cell, str(reasons)
    except (ValueError, TypeError, AttributeError, zlib.error) as error:
        raise InputError(f"the cells in the page are damaged: {error}") from None
