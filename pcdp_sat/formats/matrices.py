"""Ingredient matrices in files."""

import re
from typing import Any

from pcdp_sat.arrays import integer_array
from pcdp_sat.errors import whole_number
from pcdp_sat.formats.documents import parse_json
from pcdp_sat.formats.records import Record, check_version, read_stamp, record, stamp
from pcdp_sat.formats.text import parse_numbers, split_list, without_comments
from pcdp_sat.formats.writers import commented, joined
from pcdp_sat.ingredients.request import KINDS, MAX_ROWS, Ingredient, IngredientAnswer, Matrix


def ingredient_record(answer: IngredientAnswer) -> Record:
    wanted = answer.ingredient
    return record(
        wanted.kind,
        n=wanted.n,
        hole=wanted.hole,
        rows=wanted.rows,
        status=answer.status,
        derivation=answer.derivation,
        matrix=answer.matrix.rows.tolist() if answer.matrix else None,
    )


def ingredient_text(answer: IngredientAnswer) -> str:
    wanted = answer.ingredient
    if not answer.matrix:
        return commented("#", [repr(answer)])
    claims = stamp(wanted.kind, n=wanted.n, hole=wanted.hole, rows=wanted.rows)
    rows = "".join(joined(row) + "\n" for row in answer.matrix.rows.tolist())
    return commented("#", [repr(answer), claims]) + rows


def matrix_records(text: str) -> list[Record]:
    """The matrices in a file written by `pcdp ingredient`. Any other text has none."""
    entries: list[Any] = []
    if '"matrix"' in text:
        for value in parse_json(text) or ():
            table = value.get("ingredients") if isinstance(value, dict) else None
            entries += table if isinstance(table, list) else [value]
    elif read_stamp(text).get("kind") in KINDS:
        entries += map(_section_record, re.split(r"(?m)^(?=# pcdp )", text)[1:])
    records = (entry for entry in entries if isinstance(entry, dict))
    return [fields for fields in records if fields.get("kind") in KINDS and fields.get("matrix")]


def _section_record(section: str) -> Record:
    fields, lines = read_stamp(section), filter(str.strip, without_comments(section).splitlines())
    rows = [parse_numbers(split_list(line)) for line in lines]
    # An HDM whose hole is the whole group has no columns, so its rows are blank lines.
    blank_rows = whole_number("the number of rows", fields.get("rows", 4), 2, MAX_ROWS)
    return fields | {"matrix": rows or [[]] * blank_rows}


def read_matrix(fields: Record) -> Matrix:
    """The verified matrix of a record."""
    check_version(fields)
    n, hole, rows = fields.get("n", 0), fields.get("hole", 0), fields.get("rows", 4)
    matrix = integer_array("the matrix", fields["matrix"], dimensions=2)
    return Ingredient(fields["kind"], n, hole, rows).verified(matrix)
