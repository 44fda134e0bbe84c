"""A better hop table, or a better set, on the same channels."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, SetAnswer, judge
from pcdp_sat.designs.channels import check_tuples_for
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.options import Options, resolved, takes_radio_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.table import TableLike, hop_table, tuples_of
from pcdp_sat.improving.keeping import Keeping
from pcdp_sat.improving.sources import needs_of, remarks_on_source
from pcdp_sat.improving.traits import traits_of
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.rewriting.rewriter import Rewriter
from pcdp_sat.support.clock import Deadline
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
    keep: bool | None = None,
    as_source: bool = False,
    in_place: bool = False,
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
    is set. Under a `zone`, `neighbours` or a `window`, that holds for the collisions instead. A
    remark names any other property of that table that is lost.

    Args:
        table: A list of hops, nested lists, a design, an answer, or what `load` returns.
        layout: "set" takes nested lists as sequences. Otherwise they are blocks of slots.
        repair: Change only as many slots as the options force. The index may then rise.
        keep: Also keep what the table has: its minimum gap, the uses of its channels, its rounds,
            a channel that comes at fixed intervals, and all that its file records it was made for.
            The next two imply it, unless it is False.
        as_source: Prepare for `save` in the format "source" or "diff", for a table from `load`. It
            refuses at once what cannot be rewritten, and keeps a value that a comment is on.
        in_place: Do that, and write the new values into the file, unless nothing better is found
            or the search is interrupted. Nothing else in it changes.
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
        InputError: If the arguments make no sense, or are too large for the method. Or if the
            table is to be rewritten, and that is not safe.
        InvalidDesignError: If blocks are given that do not partition the slots.
        RunError: If a solver or the machine fails. The file is then as it was.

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
    deadline = Deadline(time_limit)
    asked = _as_asked(given, options, index, repair, effort)
    check_tuples_for(asked.request.channels, tuples_of(table))
    traits = traits_of(given, asked.request.channels, table)
    rewriter, as_source = Rewriter.of(table), as_source or in_place
    needs = needs_of(rewriter, given, in_place) if as_source else []
    final = asked.with_traits(needs + traits if keep or (as_source and keep is None) else needs)
    answer = _improved(final, collisions, repair, effort, progress, deadline)
    new = hop_table(answer) if answer.design else None
    remarks = [*answer.remarks, *final.remarks(traits, new)]
    answer = replace(answer, tuples=tuples_of(table), rewriting=rewriter)
    if rewriter and as_source and new:
        is_written = in_place and not answer.interrupted
        if is_written:
            rewriter.write(answer)
        remarks += remarks_on_source(rewriter, new.has_same_hops(given), is_written)
    return replace(answer, remarks=tuple(remarks))


def _as_asked(
    given: HopTable, options: Options, index: int | None, repair: bool, effort: Effort
) -> Keeping:
    chosen = {"channels": given.channels} | resolved(options, given.channels)
    request = Request.of(given.design.n, None, chosen, len(given.rows) if given.is_set else None)
    is_start = given.has_channels(request.channels) and not repair
    return Keeping(given, request, index, is_start, effort.method in ("auto", "search"))


def _improved(
    keeping: Keeping,
    collisions: int | None,
    repair: bool,
    effort: Effort,
    progress: Callable[[Any], None] | None,
    deadline: Deadline,
) -> Answer | SetAnswer:
    given, request = keeping.given, keeping.request
    as_it_was = replace(given.request, measure=request.measure, against=request.against)
    if request.against:
        given = HopTable(SequenceSet(given.rows, as_it_was.fixed_rows), given.channels)
    with deadline.counting_overtime():
        before, how = given.design, Derivation(str(given.design), "the table given")
    start: Recipe[Any] | None = Recipe.ready(before, how) if keeping.is_start else None
    problem = table_problem(request, keeping.index, start).by_measure(collisions)
    problem.check_effort(effort)
    # The problem keeps the cost of its start, so that table is measured once.
    with deadline.counting_overtime():
        had = problem.cost(before) if start else as_it_was.worst_burst(before).hits
    answer: Answer | SetAnswer
    if repair:
        from pcdp_sat.problems.repair import repair_table  # it loads subprocess and pickle

        answer = repair_table(given, problem, effort, progress, deadline)
    elif keeping.is_reordering:
        from pcdp_sat.problems.reordering import ReorderingProblem  # it loads plans and a model

        reordering = ReorderingProblem(problem, given.rows, how, keeping.is_held())
        answer = solve(reordering, effort, progress, deadline)
    else:
        answer = solve(problem, effort, progress, deadline)
    if not repair and answer.collisions is not None and answer.collisions > had:
        answer = _without_design(answer, had)
    if answer.measured:
        answer = replace(answer, measured=answer.measured._replace(before=had))
    return replace(answer, before=given.figures)


def _without_design(answer: Answer | SetAnswer, had: int) -> Answer | SetAnswer:
    """The answer to the request for a table as good as the one given."""
    answer = replace(answer, design=None, derivation=None, remarks=(*answer.remarks, _NONE_AS_GOOD))
    if measured := answer.measured:
        measured = measured._replace(worst=None, wanted=had)
        return replace(answer, status=judge(None, measured.bound, had), measured=measured)
    return replace(answer, status=judge(None, answer.bound, had), wanted_index=had)
