"""Reading hop tables and designs as people keep them."""

from dataclasses import replace
from pathlib import Path

from pcdp_sat.errors import InputError
from pcdp_sat.formats.brackets import read_brackets
from pcdp_sat.formats.documents import parse_json, read_document
from pcdp_sat.formats.records import read_stamp
from pcdp_sat.formats.rows import read_rows, read_whole_numbers
from pcdp_sat.formats.table import Hints, Table
from pcdp_sat.formats.text import read_text, without_comments


def parse_tables(text: str, hints: Hints) -> list[Table]:
    """The table in a text. JSON Lines can hold several."""
    if (values := parse_json(text)) is not None:
        is_record = [isinstance(value, dict) and "sequence" in value for value in values]
        if len(values) > 1 and all(is_record):
            return [read_document(value, hints) for value in values if value["sequence"]]
        tables = [read_document(values if len(values) > 1 else values[0], hints)]
    else:
        claims, text = read_stamp(text), without_comments(text)
        if claims.get("n") == 1:
            hints = replace(hints, layout=hints.layout or "sequence")
        table = read_whole_numbers(text) if hints == Hints() else None
        table = table or read_brackets(text, hints) or read_rows(text, hints)
        tables = [replace(table, claims=claims)]
    count = len(tables[0].hops)
    if not (count or tables[0].blocks):
        raise InputError("the list is empty")
    if hints.length is not None and count not in (0, hints.length):
        raise InputError(f"--length is {hints.length}, but the file lists {count} values")
    return tables


def parse_table(text: str, hints: Hints) -> Table:
    tables = parse_tables(text, hints)
    if len(tables) != 1:
        raise InputError(f"the file holds {len(tables)} designs, and this command takes one")
    return tables[0]


def read_table(path: str | Path, hints: Hints) -> Table:
    return parse_table(read_text(path), hints)
