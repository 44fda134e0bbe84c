"""A better hop table, or a better set, on the same channels."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, SetAnswer, judge
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.options import resolved, takes_radio_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.table import TableLike, hop_table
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
    is set. It keeps no other property of that table that the options do not ask for.

    Args:
        table: A list of hops, nested lists, a design, an answer, or what `load` returns.
        layout: "set" takes nested lists as sequences. Otherwise they are blocks of slots.
        repair: Change only as many slots as the options force. The index may then rise.
        index: Settle for any table of at most this index. The default is the least.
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
    if repair:
        from pcdp_sat.problems.repair import repair_table  # it loads subprocess and pickle

        repaired = repair_table(given, request, index, effort, progress)
        return replace(repaired, before=given.figures)
    start: Recipe[Any] | None = None
    if list(request.channels) == list(given.channels):
        start = Recipe.ready(before, Derivation(str(before), "the table given"))
    answer: Answer | SetAnswer = solve(table_problem(request, index, start), effort, progress)
    if answer.index is not None and answer.index > before.index:
        answer = replace(
            answer,
            status=judge(None, answer.bound, before.index),
            design=None,
            derivation=None,
            wanted_index=before.index,
            remarks=(_NONE_AS_GOOD,),
        )
    return replace(answer, before=given.figures)
