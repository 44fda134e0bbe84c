"""`enumerate`."""

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import exit_code
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.progress import progress
from pcdp_sat.cli.teaching import Command


@click.command("enumerate", cls=Command)
@click.argument("n", type=int)
@click.argument("m", type=int)
@options.REQUEST.option(
    "--index", metavar="L", type=int, help="List all of index at most L. Default: the optimal ones."
)
@options.time_limit_option
@options.output_options("text", "json")
def enumerate_designs(n: int, m: int, index: int | None, time_limit: float, output: Output) -> int:
    """List every design of a small case, up to equivalence.

    A design is a partition of Z_N into M blocks, for N up to 64. Its index is the most times that
    a difference occurs inside blocks. Two are equivalent if a map x -> ax + b takes the blocks of
    one to those of the other. Each line gives the block of each point.

    Examples:
        # The optimal partitions of Z_13 into 4 blocks.
        pcdp enumerate 13 4

        # All of index at most 4 for n = 9 and m = 3, as JSON.
        pcdp enumerate 9 3 --index 4 -o designs.json
    """
    listed = pcdp_sat.enumerate_designs(
        n, m, index, time_limit=time_limit, progress=progress("{} classes".format)
    )
    return output.show(listed, exit_code(listed.status, listed.interrupted))
