"""`enumerate`."""

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import exit_code
from pcdp_sat.cli.output import Output, progress


@click.command("enumerate", context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int)
@click.option("--index", metavar="L", type=int, help="An index of at most L. Default: the optimum.")
@options.time_limit_option
@options.output_options("text", "json")
def enumerate_designs(n: int, m: int, index: int | None, time_limit: float, output: Output) -> int:
    """Every design of a small case, up to x -> ax + b and renumbering the blocks."""
    with progress("{} classes".format) as update:
        listed = pcdp_sat.enumerate_designs(n, m, index, time_limit=time_limit, progress=update)
    return output.show(listed, exit_code(listed.status, listed.interrupted))
