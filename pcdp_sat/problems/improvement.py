"""A better hop table, or a better set, on the same channels."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, SetAnswer, judge
from pcdp_sat.designs.constraints import Constraints, Label
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.table import TableLike, hop_table
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.support.effort import Effort

_NONE_AS_GOOD = (
    "nothing as good as the table given was found to meet the options. "
    "`find` gives the best that does"
)


def improve(
    table: TableLike,
    *,
    layout: str | None = None,
    repair: bool = False,
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    exclude: Iterable[Label] = (),
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Any], None] | None = None,
) -> Answer | SetAnswer:
    """The best table of this length on these channels. The options are those of `find`.

    The result is never worse than the table given. If that table breaks the constraints, and
    none as good is found that keeps them, the answer has no design.

    Args:
        layout: "set" takes nested lists as sequences, and not as blocks.
        repair: Change only as many slots as the constraints force. The index may then rise.

    >>> improve([11, 11, 11, 12, 12, 12, 13, 13, 13]).index
    3
    >>> improve([5, 6, 7, 8, 5, 7, 6, 8], exclude=[7], repair=True).changed
    2
    """
    given, effort = hop_table(table, layout), Effort(method, time_limit, seed, workers)
    before = given.design
    constraints = Constraints.of(
        before.n,
        None,
        channels=given.channels if channels is None else channels,
        exclude=exclude,
        sizes=sizes,
        balanced=balanced,
        min_gap=min_gap,
        pins=pins,
        rounds=rounds,
        count=len(given.rows),
    )
    if repair:
        from pcdp_sat.problems.repair import repair_table

        return replace(
            repair_table(given, constraints, index, effort, progress), before=given.figures
        )
    start: Recipe[Any] | None = None
    if list(constraints.channels) == list(given.channels):
        start = Recipe.ready(before, Derivation(str(before), "the table given"))
    answer: Answer | SetAnswer
    if isinstance(before, Design):
        answer = solve(SequenceProblem(constraints, index, start=start), effort, progress)
    else:
        from pcdp_sat.problems.sets import SetProblem

        answer = solve(SetProblem(constraints, index, start=start), effort, progress)
    found: Design | SequenceSet | None = answer.design
    if found and found.index > before.index:
        status, wanted = judge(None, answer.bound, before.index), before.index
        answer = replace(answer, status=status, design=None, derivation=None, wanted_index=wanted)
        answer = replace(answer, remarks=(_NONE_AS_GOOD,))
    return replace(answer, before=given.figures)
