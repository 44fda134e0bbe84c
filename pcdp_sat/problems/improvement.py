"""A better hop table, or a better set, on the same channels."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, SetAnswer, judge
from pcdp_sat.designs.channels import check_tuples_for
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import resolved, takes_radio_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.table import Table, TableLike, hop_table, tuples_of
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.support.effort import Effort, takes_effort

_NONE_AS_GOOD = (
    "nothing as good as the table given was found to meet the options. "
    "`find` gives the best that does"
)


@takes_effort
@takes_radio_options
def improve(
    table: TableLike,
    *,
    layout: str | None = None,
    repair: bool = False,
    index: int | None = None,
    collisions: int | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Any], None] | None = None,
    **options: Unpack[RadioOptions],
) -> Answer | SetAnswer:
    """Find the best hop table, or set, with the length and the channels of a given one.

    The index is the most slots in which a sequence agrees with a cyclic shift of itself, or of
    another in its set. The result never has a higher one than the table given, unless `repair`
    is set. Under a `zone`, `neighbours` or a `window`, that holds for the collisions instead. It
    keeps no other property of that table that the options do not ask for.

    Args:
        table: A list of hops, nested lists, a design, an answer, or what `load` returns.
        layout: "set" takes nested lists as sequences. Otherwise they are blocks of slots.
        repair: Change only as many slots as the options force. The index may then rise.
        index: Settle for any table of at most this index. The default is the least.
        collisions: Settle for at most so many collisions, as `zone`, `neighbours` and `window`
            count them. With any of those, the status speaks of that count, the lower index
            wins among equals, and `index` is only a limit.
        method: "auto" tries constructions, the atlas of stored designs, and then search and
            solvers. "construct", "stored", "search", "sat" and "cpsat" each use just one.
            A repair takes "auto" or "search".
        $effort
        progress: It is given the answer so far, whenever a search improves on it.
        $radio_options

    Returns:
        An `Answer`, or a `SetAnswer` for a set, whose `before` holds the figures of the table
        given. It has no design if that table breaks the options, and none as good was found
        that meets them.

    Raises:
        InputError: If the arguments make no sense, or are too large for the method.
        InvalidDesignError: If blocks are given that do not partition the slots.
        RunError: If a solver or the machine fails.

    Examples:
        >>> from pcdp_sat import improve
        >>> answer = improve([11, 11, 11, 12, 12, 12, 13, 13, 13])
        >>> answer.before.worst, answer.index
        (6, 3)
        >>> improve([5, 6, 7, 8, 5, 7, 6, 8], exclude=[7], repair=True).changed
        2
    """
    given = hop_table(table, layout)
    effort = Effort(method, time_limit, seed, workers)
    before = given.design
    asked = {"channels": given.channels} | resolved(options, given.channels)
    request = Request.of(before.n, None, asked, len(given.rows) if given.is_set else None)
    check_tuples_for(request.channels, tuples_of(table))
    start: Recipe[Any] | None = None
    if list(request.channels) == list(given.channels) and not repair:
        start = Recipe.ready(before, Derivation(str(before), "the table given"))
    problem = table_problem(request, index, start).by_measure(collisions)
    problem.check_effort(effort)
    if start or not request.measure:
        had = problem.cost(before)  # the problem keeps that, so the table is measured once
    else:
        had = replace(given.request, measure=request.measure).worst_burst(before).hits
    answer: Answer | SetAnswer
    if repair:
        from pcdp_sat.problems.repair import repair_table  # it loads subprocess and pickle

        answer = repair_table(given, problem, effort, progress)
    else:
        answer = solve(problem, effort, progress)
        if answer.collisions is not None and answer.collisions > had:
            answer = _without_design(answer, had)
    if answer.measured:
        answer = replace(answer, measured=answer.measured._replace(before=had))
    elif isinstance(table, Table) and (recorded := recorded_measure(table.claims, before.n)):
        remark = f"the file's table was made for {recorded}, which counts only if it is asked for"
        answer = replace(answer, remarks=(*answer.remarks, remark))
    return replace(answer, before=given.figures, tuples=tuples_of(table))


def _without_design(answer: Answer | SetAnswer, had: int) -> Answer | SetAnswer:
    """The answer to the request for a table as good as the one given."""
    answer = replace(answer, design=None, derivation=None, remarks=(_NONE_AS_GOOD,))
    if measured := answer.measured:
        measured = measured._replace(worst=None, wanted=had)
        return replace(answer, status=judge(None, measured.bound, had), measured=measured)
    return replace(answer, status=judge(None, answer.bound, had), wanted_index=had)
