"""`ingredient`."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import exit_code
from pcdp_sat.cli.lists import parse_whole_numbers
from pcdp_sat.cli.options import Keywords
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.progress import status_line
from pcdp_sat.cli.teaching import Command
from pcdp_sat.designs.matrix_request import KINDS, Ingredient, IngredientAnswer, table_status
from pcdp_sat.writing.matrices import MATRIX_FORMATS

_MAX_ORDERS = 10_000


@click.command(cls=Command)
@click.argument("kind", type=click.Choice(KINDS))
@click.argument("orders", metavar="N")
@options.hole_option()
@options.rows_option()
@options.effort_options()
@options.output_options(*MATRIX_FORMATS)
def ingredient(
    kind: str, orders: str, hole: int | None, rows: int | None, effort: Keywords, output: Output
) -> int:
    """Find a difference matrix over Z_N, from which designs are built.

    In a cyclic difference matrix (cdm), any two rows differ by each element of Z_N once. In a
    holey one (hdm), they differ by each element outside a subgroup, the hole. An extendible
    partial one (pdm) has 3 rows of N - 3 entries, and gives a design with N blocks of size 3.

    N may be a list or a range, such as 5:63:2. The time limit is for each order.

    Examples:
        # A cyclic difference matrix with 4 rows over Z_15.
        pcdp ingredient cdm 15

        # One over Z_32 with a hole of order 2, for LaTeX.
        pcdp ingredient hdm 32 --hole 2 -o matrix.tex

        # A table of the even orders from 8 to 24.
        pcdp ingredient pdm 8:24:2 -o matrices.jsonl
    """
    listed = parse_whole_numbers("n", orders, 1, _MAX_ORDERS)
    if kind == "hdm":  # of a range, only the orders that have such a hole
        listed = [n for n in listed if n % (hole or 2) == 0] or listed
    wanted, answers = [Ingredient.of(kind, n, hole, rows) for n in listed], []

    def find(n: int, **changes: Any) -> IngredientAnswer:
        return pcdp_sat.find_ingredient(kind, n, hole=hole, rows=rows, **effort | changes)

    with suppress(KeyboardInterrupt):
        settled = _settled_from_the_top(find, listed) if len(listed) > 1 else {}
        for number, entry in enumerate(wanted, 1):
            status_line.text = f"{entry}, {number} of {len(wanted)}"
            answers.append(settled[entry.n] if entry.n in settled else find(entry.n))
            if answers[-1].interrupted:
                break
    # The orders that were not reached are unknown, and so the table as a whole is no verdict.
    answers += (IngredientAnswer(entry, interrupted=True) for entry in wanted[len(answers) :])
    is_interrupted = any(answer.interrupted for answer in answers)
    code = exit_code(table_status(answer.status for answer in answers), is_interrupted)
    return output.show(answers if len(wanted) > 1 else answers[0], code)


def _settled_from_the_top(
    find: Callable[..., IngredientAnswer], orders: list[int]
) -> dict[int, IngredientAnswer]:
    """Answer the highest orders, down to the first that needs a search.

    If any order is too large to search, that one is, and it is refused before time goes to others.
    """
    settled = {}
    for n in sorted(orders, reverse=True):
        answer = find(n, time_limit=0)
        if answer.interrupted:
            raise KeyboardInterrupt
        if answer.status == "unknown" or answer.timed_out:
            break
        settled[n] = answer
    return settled
