"""A better hop table on the same channels."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from pcdp_sat.applications.hops import HopTable, TableLike
from pcdp_sat.bounds.counting import constrained_bound
from pcdp_sat.designs.answer import Answer, Status, judge
from pcdp_sat.designs.constraints import Constraints, Label
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.finder import Request, solve
from pcdp_sat.search.effort import Effort


def improve(
    table: TableLike,
    *,
    balanced: bool = False,
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
) -> Answer:
    """The best table of this length on these channels. The options are those of `find`.

    The result is never worse than the table given. If that table breaks the constraints, and
    none as good is found that keeps them, the answer has no design.

    >>> improve([11, 11, 11, 12, 12, 12, 13, 13, 13]).index
    3
    """
    hops = HopTable.of(table)
    constraints = Constraints.of(
        hops.design.n,
        hops.design.m,
        channels=hops.channels,
        balanced=balanced,
        min_gap=min_gap,
        pins=pins,
        rounds=rounds,
    )
    return improve_under(hops, Request(constraints), Effort(method, time_limit, seed, workers))


def improve_under(
    hops: HopTable, request: Request, effort: Effort, report: Callable[[Answer], None] | None = None
) -> Answer:
    before, constraints, start = hops.design, request.constraints, None
    if list(constraints.channels) == list(hops.channels):
        derivation = Derivation(pcdp_name(before.n, before.m, before.index), "the table given")
        bound = constrained_bound(constraints)
        start = Answer(before.n, before.m, Status.FOUND, bound, before, derivation)
    answer = solve(request, effort, start, report)
    if answer.design and answer.design.index > before.index:
        status = judge(None, answer.bound, before.index)
        return replace(answer, status=status, design=None, derivation=None)
    return answer
