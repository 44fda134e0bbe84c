"""request -> bounds -> constructions -> stored designs -> search -> verifier -> answer"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from pcdp_sat import shipped
from pcdp_sat.bounds.counting import constrained_bound
from pcdp_sat.clock import Deadline
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.constraints import Constraints, Label
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.errors import InputError, whole_number
from pcdp_sat.search.contest import Contest
from pcdp_sat.search.crew import Crew
from pcdp_sat.search.effort import Effort

_PLANS_TRIED = 6


@dataclass(frozen=True)
class Request:
    constraints: Constraints
    index: int | None = None
    symmetry: Symmetry | None = None
    family: str | None = None
    """The one family of constructions to use."""
    use_atlas: bool = True


def find(
    n: int,
    m: int,
    *,
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    symmetry: Symmetry | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
) -> Answer:
    """The best partition of Z_n into m non-empty blocks that can be found in the time limit.

    Args:
        index: Settle for any design of at most this index.
        sizes: The size of each block.
        balanced: The sizes differ by at most 1.
        channels: The m labels or frequencies. Block i belongs to the i-th lowest.
        min_gap: The least distance between consecutive hops, in the channels' units.
        pins: The channel that each of these slots must have.
        rounds: Every channel comes once in each round of m hops.
        symmetry: Search only among the designs that have it.
        method: auto, construct, stored, search, sat or cpsat.
        seed: The same arguments give the same design, if the run ends before its limit.
        workers: The threads to use. The default is one a core.

    Ctrl-C ends the search early, and returns the best so far with `interrupted` set.

    >>> answer = find(21, 7)
    >>> answer.status, answer.index, answer.design.blocks[1]
    (<Status.OPTIMAL: 'optimal'>, 3, (3, 7, 11))
    """
    constraints = Constraints.of(
        n,
        m,
        channels=channels,
        sizes=sizes,
        balanced=balanced,
        min_gap=min_gap,
        pins=pins,
        rounds=rounds,
    )
    return solve(Request(constraints, index, symmetry), Effort(method, time_limit, seed, workers))


def solve(
    request: Request,
    effort: Effort,
    start: Answer | None = None,
    report: Callable[[Answer], None] | None = None,
) -> Answer:
    """`start` holds what is known already. `report` hears of each improvement."""
    _check(request, effort)
    deadline, bound = Deadline(effort.time_limit), constrained_bound(request.constraints)
    with Crew(effort.threads, deadline) as crew:
        contest = Contest(
            request.constraints, bound, deadline, crew, request.index, request.symmetry, effort.seed
        )
        with deadline.catching_interrupts():
            if start:
                contest.raise_bound(start.bound)
            if start and start.design and start.derivation:
                contest.offer(start.design, start.derivation)
            _look_up(contest, request, effort.method)
            if not contest.settled and effort.searches:
                from pcdp_sat.search.portfolio import compete

                contest.report_to(report)
                compete(contest, effort.method)
    return contest.answer()


def _check(request: Request, effort: Effort) -> None:
    if request.index is not None:
        whole_number("the index", request.index, 0)
    if request.symmetry:
        request.symmetry.permutation(request.constraints.n, request.constraints.m)
        if not effort.searches:
            raise InputError(f"a symmetry needs a search, and method {effort.method} has none")
    if request.family and (request.symmetry or effort.method not in ("auto", "construct")):
        raise InputError("a family of constructions goes with method auto or construct")


def _look_up(contest: Contest, request: Request, method: str) -> None:
    """Use the constructions and the atlas, as far as the method allows."""
    n, m = request.constraints.n, request.constraints.m
    use_atlas = method in ("auto", "stored") and request.use_atlas and n <= shipped.MAX_LENGTH
    if use_atlas and (bound := shipped.stored_bound(n, m)):
        contest.raise_bound(bound)
    if request.symmetry or contest.settled:
        return
    if use_atlas or method in ("auto", "construct"):
        # Only constraints can reject a construction, so without them the first is the last.
        for plan in plans_for(n, m, request.family)[:_PLANS_TRIED]:
            if not contest.design or plan.index < contest.design.index:
                contest.offer(plan.build(), plan.derivation)
            if contest.settled or contest.deadline.passed:
                break
    if use_atlas and not contest.settled and (stored := shipped.stored_design(n, m)):
        contest.offer(*stored)
