"""Ingredient matrices, and tables of them."""

from collections.abc import Sequence

from pcdp_sat.designs.matrix_request import IngredientAnswer, table_status
from pcdp_sat.designs.records import Record, record, stamp, to_json
from pcdp_sat.writing.latex import latex_matrix
from pcdp_sat.writing.text import COMMENT_MARKS, assignment, commented, joined

MATRIX_FORMATS = ("text", "json", "jsonl", "latex", "sage", "gap")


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


def _section(answer: IngredientAnswer, form: str, name: str) -> str:
    wanted, mark = answer.ingredient, COMMENT_MARKS[form]
    if not answer.matrix:
        return commented(mark, [repr(answer)])
    rows = answer.matrix.rows.tolist()
    head = commented(
        mark, [repr(answer), stamp(wanted.kind, n=wanted.n, hole=wanted.hole, rows=wanted.rows)]
    )
    if form == "text":
        return head + "".join(joined(row) + "\n" for row in rows)
    if form == "latex":
        return head + latex_matrix(rows)
    return head + assignment(
        form, name, rows, f"matrix(Zmod({wanted.n}), {{}})" if form == "sage" else "{}"
    )


def write_matrices(
    answers: Sequence[IngredientAnswer], form: str, name: str | None, is_table: bool
) -> str:
    if form not in ("json", "jsonl"):
        names = (f"{name or a.ingredient.kind}" + f"_{a.ingredient.n}" * is_table for a in answers)
        return "\n".join(_section(a, form, name) for a, name in zip(answers, names, strict=True))
    records = list(map(ingredient_record, answers))
    if form == "json" and is_table:
        records = [
            record(
                "ingredients", status=table_status(a.status for a in answers), ingredients=records
            )
        ]
    return "".join(to_json(fields) + "\n" for fields in records)
