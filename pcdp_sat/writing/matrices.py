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
        timed_out=answer.timed_out,
        matrix=answer.matrix.rows.tolist() if answer.matrix else None,
    )


def _section(answer: IngredientAnswer, form: str, name: str) -> str:
    wanted = answer.ingredient
    claims = stamp(
        wanted.kind, n=wanted.n, hole=wanted.hole, rows=wanted.rows, status=answer.status
    )
    head = commented(COMMENT_MARKS[form], [repr(answer), claims])
    if not answer.matrix:
        return head
    rows = answer.matrix.rows.tolist()
    if form == "text":
        return head + "".join(joined(row) + "\n" for row in rows)
    if form == "latex":
        return head + latex_matrix(rows)
    around = f"matrix(Zmod({wanted.n}), {{}})" if form == "sage" else "{}"
    return head + assignment(form, name, rows, around)


def write_matrices(
    answers: Sequence[IngredientAnswer], form: str, name: str | None, is_table: bool
) -> str:
    if form not in ("json", "jsonl"):
        sections = []
        for answer in answers:
            stem, order = name or answer.ingredient.kind, answer.ingredient.n
            sections.append(_section(answer, form, f"{stem}_{order}" if is_table else stem))
        return "\n".join(sections)
    records = list(map(ingredient_record, answers))
    if form == "json" and is_table:
        status = table_status(answer.status for answer in answers)
        timed_out = any(answer.timed_out for answer in answers)
        records = [record("ingredients", status=status, timed_out=timed_out, ingredients=records)]
    return "".join(to_json(fields) + "\n" for fields in records)
