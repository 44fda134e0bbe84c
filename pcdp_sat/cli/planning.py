"""`plan`."""

from itertools import islice

import click

from pcdp_sat import constructions
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import UNKNOWN
from pcdp_sat.cli.lists import parse_range
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.teaching import Command
from pcdp_sat.designs.records import Record, record
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.errors import whole_number


@click.command(cls=Command)
@click.argument("lengths", metavar="N")
@click.argument("m", type=int)
@options.count_option
@options.family_option
@options.THEORY.option(
    "--all", "every", is_flag=True, help="List every construction that applies, the best first."
)
@options.output_options("text", "json")
def plan(
    lengths: str, m: int, count: int | None, family: str | None, every: bool, output: Output
) -> int:
    """Say how a design of length N with M blocks would be constructed, without building it.

    (N, M, L) is a partition of Z_N into M blocks, with no difference inside blocks more than L
    times. L is its index. With a range such as 200:300 for N, it lists the lengths at which M
    blocks, or channels, have an optimal construction.

    Examples:
        # Every construction for 50 blocks in Z_150.
        pcdp plan 150 50 --all

        # Which periods suit a radio with 40 channels?
        pcdp plan 200:300 40

        # A set of 8 sequences.
        pcdp plan 255 16 --count 8
    """
    if not lengths.lstrip("-").isdecimal():
        return _list_lengths(parse_range("n", lengths), m, count, family, output)
    n = whole_number("n", int(lengths[:20]), 1)
    plans = list(
        islice(constructions.plans(n, m, count=count, family=family), None if every else 1)
    )
    bound = best_bound(Request.of(n, m, count=count))
    entries = [{"index": plan.index, "derivation": plan.derivation} for plan in plans]
    lines = [str(plan.derivation) for plan in plans] or ["unknown: no construction applies"]
    fields = record("plan", n=n, m=m, **_counted(count), lower_bound=bound.value, plans=entries)
    text = "\n".join([*lines, f"lower bound {bound.value}: {bound.reason}", ""])
    return output.either(fields, text, 0 if plans else UNKNOWN)


def _counted(count: int | None) -> Record:
    return {} if count is None else {"count": count}


def _list_lengths(
    lengths: range, m: int, count: int | None, family: str | None, output: Output
) -> int:
    plans = constructions.optimal_plans(lengths, m, count=count, family=family)
    entries = [{"n": plan.n, "index": plan.index, "derivation": plan.derivation} for plan in plans]
    lines = [f"n = {plan.n}: index {plan.index}, by {plan.derivation.rule}" for plan in plans]
    text = (
        "\n".join(lines or ["unknown: no length in the range has an optimal construction"]) + "\n"
    )
    fields = record(
        "plans", m=m, **_counted(count), lengths=[plan.n for plan in plans], plans=entries
    )
    return output.either(fields, text, 0 if plans else UNKNOWN)
