"""`ingredient`."""

from pathlib import Path

import click

from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit, exit_code, progress
from pcdp_sat.designs.answer import Status
from pcdp_sat.errors import InputError
from pcdp_sat.formats.matrices import ingredient_record, ingredient_text
from pcdp_sat.formats.ranges import parse_whole_numbers
from pcdp_sat.formats.records import record, to_json
from pcdp_sat.ingredients.finder import solve_ingredient
from pcdp_sat.ingredients.request import KINDS, Ingredient, IngredientAnswer, theorem_hole
from pcdp_sat.search.effort import Effort

_MAX_ORDERS = 10_000


def _wanted(kind: str, orders: str, hole: int | None, rows: int) -> list[Ingredient]:
    listed = parse_whole_numbers("n", orders, 1)
    if len(listed) > _MAX_ORDERS:
        raise InputError(f"a table takes at most {_MAX_ORDERS:,} orders, not {len(listed):,}")
    if kind == "hdm":  # of a range, only the orders that have such a hole
        listed = [n for n in listed if n % (hole or 2) == 0] or listed
    if hole is None:
        return [Ingredient(kind, n, theorem_hole(n) if kind == "hdm" else 0, rows) for n in listed]
    return [Ingredient(kind, n, hole, rows) for n in listed]


def _written(answers: list[IngredientAnswer], form: str, is_table: bool, status: Status) -> str:
    if form == "text":
        return "\n".join(map(ingredient_text, answers))
    records = list(map(ingredient_record, answers))
    if form == "json" and is_table:
        records = [record("ingredients", status=status, ingredients=records)]
    return "".join(to_json(fields) + "\n" for fields in records)


@click.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("kind", type=click.Choice(KINDS))
@click.argument("orders", metavar="N")
@click.option("--hole", metavar="W", type=int, help="For hdm. Default: as in Theorem 6.2.")
@click.option("--rows", metavar="K", default=4, show_default=True, help="With the zero row.")
@options.effort_options()
@options.output_options("text", "json", "jsonl")
def ingredient(
    kind: str,
    orders: str,
    hole: int | None,
    rows: int,
    effort: Effort,
    form: str,
    output: Path | None,
) -> int:
    """A cyclic, holey or extendible partial difference matrix over Z_N.

    N may be a list or a range, such as 5:63:2. The time limit is for each order.
    """
    wanted, answers = _wanted(kind, orders, hole, rows), []
    with progress(len(wanted)) as update:
        for entry in wanted:
            update(str(entry))
            answers.append(solve_ingredient(entry, effort))
            if answers[-1].interrupted:
                break
    statuses = {answer.status for answer in answers}
    status = next(s for s in (Status.UNKNOWN, Status.FOUND, Status.IMPOSSIBLE) if s in statuses)
    emit(_written(answers, form, len(wanted) > 1, status), output)
    return exit_code(status, answers[-1].interrupted)
