"""`plan`."""

from itertools import islice

import click

from pcdp_sat import constructions
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import UNKNOWN
from pcdp_sat.cli.lists import parse_range
from pcdp_sat.cli.options import Keywords
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.radio import measure_options
from pcdp_sat.cli.teaching import Command
from pcdp_sat.constructions.measured import MeasuredPlan
from pcdp_sat.constructions.surveys import AnyPlan
from pcdp_sat.designs.answer import Collisions, describe_collision_bound
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.measure import Measure
from pcdp_sat.designs.records import Record, record
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound, best_collision_bound
from pcdp_sat.support.errors import whole_number


@click.command(cls=Command)
@click.argument("lengths", metavar="N")
@click.argument("m", type=int)
@options.count_option
@measure_options
@options.family_option
@options.THEORY.option(
    "--all", "every", is_flag=True, help="List every construction that applies, the best first."
)
@options.output_options("text", "json")
def plan(
    lengths: str,
    m: int,
    count: int | None,
    measure: Keywords,
    family: str | None,
    every: bool,
    output: Output,
) -> int:
    """Say how a design of length N with M blocks would be constructed, without building it.

    (N, M, L) is a partition of Z_N into M blocks, with no difference inside blocks more than L
    times. L is its index. With a range such as 200:300 for N, it lists the lengths at which M
    blocks, or channels, have an optimal construction. With --zone, --neighbours or --window, a plan
    promises collisions as those count them, on the channels 0 to M - 1.

    Examples:
        # Every construction for 50 blocks in Z_150.
        pcdp plan 150 50 --all

        # Which periods suit a radio with 40 channels?
        pcdp plan 200:300 40

        # A set of 8 sequences, and one for links whose clocks agree to within a slot.
        pcdp plan 255 16 --count 8
        pcdp plan 255 16 --count 8 --zone 1
    """
    asked: Keywords = measure | {"count": count, "family": family}
    if not lengths.lstrip("-").isdecimal():
        return _list_lengths(parse_range("n", lengths), m, asked, output)
    n = whole_number("n", int(lengths[:20]), 1)
    plans = list(islice(constructions.plans(n, m, **asked), None if every else 1))
    request = Request.of(n, m, measure, count)
    bound = best_bound(request)
    lines = [str(plan.derivation) for plan in plans] or ["unknown: no construction applies"]
    fields = record("plan", n=n, m=m, **_counted(count), lower_bound=bound.value)
    fields["plans"] = list(map(_entry, plans))
    if request.measure:
        bound = best_collision_bound(request)
        fields |= Collisions(request.measure, bound, None).to_json()
        fields["collisions"] = fields["plans"][0]["collisions"] if plans else None
        lines.append(describe_collision_bound(bound))
    else:
        lines.append(f"lower bound {bound.value}: {bound.reason}")
    return output.either(fields, "\n".join(lines) + "\n", 0 if plans else UNKNOWN)


def _counted(count: int | None) -> Record:
    return {} if count is None else {"count": count}


def _entry(plan: AnyPlan) -> Record:
    measured = {"collisions": plan.collisions} if isinstance(plan, MeasuredPlan) else {}
    return measured | {"index": plan.index, "derivation": plan.derivation}


def _describe(plan: AnyPlan) -> str:
    if isinstance(plan, MeasuredPlan):
        return f"n = {plan.n}: collisions {plan.collisions}, by {plan.derivation.rule}"
    return f"n = {plan.n}: index {plan.index}, by {plan.derivation.rule}"


def _list_lengths(lengths: range, m: int, asked: Keywords, output: Output) -> int:
    plans = constructions.optimal_plans(lengths, m, **asked)
    lines = list(map(_describe, plans)) or [
        "unknown: no length in the range has an optimal construction"
    ]
    fields = record("plans", m=m, **_counted(asked["count"]), lengths=[plan.n for plan in plans])
    fields["plans"] = [{"n": plan.n} | _entry(plan) for plan in plans]
    if measure := Measure.of(asked, MAX_LENGTH):
        fields["measure"] = measure.to_json()
    return output.either(fields, "\n".join(lines) + "\n", 0 if plans else UNKNOWN)
