"""Ingredient matrices in files."""

import re
from collections.abc import Iterator

from pcdp_sat.arrays import integer_array
from pcdp_sat.formats.documents import parse_json
from pcdp_sat.formats.records import Record, check_version, read_stamp, record, stamp
from pcdp_sat.formats.text import parse_numbers, split_list, without_comments
from pcdp_sat.formats.writers import commented, joined
from pcdp_sat.ingredients.request import KINDS, Ingredient, IngredientAnswer, Matrix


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


def matrix_records(text: str) -> Iterator[Record]:
    """The matrices in a file written by `pcdp ingredient`. Any other text has none."""
    if '"matrix"' in text:
        for value in parse_json(text) or ():
            entries = value.get("ingredients", [value]) if isinstance(value, dict) else ()
            yield from (
                e
                for e in entries
                if isinstance(e, dict) and e.get("kind") in KINDS and e.get("matrix")
            )
    elif read_stamp(text).get("kind") in KINDS:
        for section in re.split(r"(?m)^(?=# pcdp )", text)[1:]:
            lines = filter(str.strip, without_comments(section).splitlines())
            fields, rows = read_stamp(section), [parse_numbers(split_list(line)) for line in lines]
            yield fields | {
                "matrix": rows or [[]] * (3 if fields["kind"] == "pdm" else fields.get("rows", 4))
            }


def read_matrix(fields: Record) -> Matrix:
    """The verified matrix of a record."""
    check_version(fields)
    wanted = Ingredient(
        fields["kind"], fields.get("n", 0), fields.get("hole", 0), fields.get("rows", 4)
    )
    return wanted.verified(integer_array("the matrix", fields["matrix"], dimensions=2))
