"""Tables in JSON: the product's own records, and plain lists."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from pcdp_sat.designs.constraints import MAX_LABEL, Number, as_number
from pcdp_sat.errors import InputError
from pcdp_sat.formats.columns import Row, read_columns
from pcdp_sat.formats.records import Record, check_version
from pcdp_sat.formats.table import Hints, Table, from_lists
from pcdp_sat.formats.text import parse_number, without_comments

_KEYS = ("sequence", "blocks", "hops")
_WHOLE_CLAIMS = ("format_version", "n", "m", "index", "lower_bound")


def _unique_keys(pairs: list[tuple[str, Any]]) -> Record:
    fields = {key.strip().lower(): value for key, value in pairs}
    if len(fields) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return fields


def parse_json(text: str) -> list[Any] | None:
    """The values of JSON or JSON Lines. None if the text is not meant as either."""
    text = text if text.startswith("{") else without_comments(text)
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_unique_keys)
    if not re.match(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:', text):
        with suppress(ValueError, RecursionError):  # other languages write lists too
            return [decoder.decode(text)] if re.match(r"\s*\[", text) else None
        return None
    values, position = [], 0
    while match := re.compile(r"\S").search(text, position):
        try:
            value, position = decoder.raw_decode(text, match.start())
        except (ValueError, RecursionError) as error:
            raise InputError(f"the JSON is malformed: {error}") from None
        values.append(value)
    return values


def _number(value: object) -> Number:
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise InputError(f"{json.dumps(value, default=str)[:40]} in the JSON is not a number")
    return as_number("a number", value)


def _numbers(values: list[Any]) -> list[Number]:
    is_plain = set(map(type, values)) == {int} and max(max(values), -min(values)) < MAX_LABEL
    return values if is_plain else list(map(_number, values))


def _from_list(values: list[Any], hints: Hints) -> Table:
    if values and all(isinstance(value, list) for value in values):
        return from_lists(list(map(_numbers, values)), hints)
    if values and all(isinstance(value, dict) for value in values):
        heading = list(dict.fromkeys(key for value in values for key in value))
        rows = [
            Row(i, [str(value.get(key, "")) for key in heading])
            for i, value in enumerate(values, 1)
        ]
        return read_columns(heading, rows, hints)
    return Table("one sequence, from a list", _numbers(values))


def _lists(fields: Record) -> Iterator[tuple[str, list[Any]]]:
    for key, value in fields.items():
        if isinstance(value, list):
            yield key, value
        elif isinstance(value, dict) and key not in ("derivation", "constraints", "before"):
            yield from _lists(value)


def read_document(value: Any, hints: Hints) -> Table:
    if not isinstance(value, dict):
        return _from_list(value if isinstance(value, list) else [value], hints)
    claims = value | {
        key: _number(value[key]) for key in _WHOLE_CLAIMS if value.get(key) is not None
    }
    check_version(claims)
    if isinstance(digits := value.get("sequence"), str) and digits.isdigit():
        value = value | {"sequence": list(digits)}
    lists = dict(_lists(value))
    keys = (
        [hints.name.lower()]
        if hints.name
        else [key for key in _KEYS if key in lists] or list(lists)
    )
    if not keys or keys[0] not in lists:
        status = f" (its status is {value['status']})" if "status" in value else ""
        raise InputError(f"the JSON holds no {hints.name or 'sequence and no blocks'}{status}")
    if len(keys) > 1 and keys[0] not in _KEYS:
        raise InputError(f"the JSON has several lists ({', '.join(keys)}): choose one with --name")
    tables = [_from_list(lists[key], Hints("blocks") if key == "blocks" else hints) for key in keys]
    # The labels say most. The other forms of the same table are claims about it.
    table = tables.pop(-1 if keys[-1] == "hops" else 0)
    key = keys[-1] if keys[-1] == "hops" else keys[0]
    return Table(
        f"{table.how} named {key}, in JSON", table.hops, table.blocks, claims | {"copies": tables}
    )
