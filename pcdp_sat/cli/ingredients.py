"""`ingredient`."""

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import exit_code
from pcdp_sat.cli.lists import parse_whole_numbers
from pcdp_sat.cli.options import Keywords
from pcdp_sat.cli.output import Output, progress
from pcdp_sat.designs.matrix_request import KINDS, Ingredient, table_status
from pcdp_sat.writing.matrices import MATRIX_FORMATS

_MAX_ORDERS = 10_000


@click.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("kind", type=click.Choice(KINDS))
@click.argument("orders", metavar="N")
@click.option("--hole", metavar="W", type=int, help="For hdm. Default: as in Theorem 6.2.")
@click.option("--rows", metavar="K", default=4, show_default=True, help="With the zero row.")
@options.effort_options()
@options.output_options(*MATRIX_FORMATS)
def ingredient(
    kind: str, orders: str, hole: int | None, rows: int, effort: Keywords, output: Output
) -> int:
    """A cyclic, holey or extendible partial difference matrix over Z_N.

    N may be a list or a range, such as 5:63:2. The time limit is for each order.
    """
    listed = parse_whole_numbers("n", orders, 1, _MAX_ORDERS)
    if kind == "hdm":  # of a range, only the orders that have such a hole
        listed = [n for n in listed if n % (hole or 2) == 0] or listed
    wanted, answers = [Ingredient.of(kind, n, hole, rows) for n in listed], []
    with progress(str, len(wanted)) as update:
        for entry in wanted:
            if update:
                update(entry)
            answers.append(pcdp_sat.find_ingredient(kind, entry.n, hole=hole, rows=rows, **effort))
            if answers[-1].interrupted:
                break
    code = exit_code(table_status(answer.status for answer in answers), answers[-1].interrupted)
    return output.show(answers if len(wanted) > 1 else answers[0], code)
