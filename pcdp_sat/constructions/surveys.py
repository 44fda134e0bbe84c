"""Questions about many plans at once, for single sequences and for sets."""

from collections.abc import Iterable, Iterator
from itertools import islice

from pcdp_sat.constructions.measured import MeasuredPlan, measured_plans
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.constructions.recipe import Plan
from pcdp_sat.constructions.sets.plan import SetPlan
from pcdp_sat.constructions.sets.planner import set_plans_for
from pcdp_sat.designs.channels import Label
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.measure import Measure, takes_measure
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound, best_collision_bound
from pcdp_sat.support.errors import InputError, whole_number

MAX_LENGTHS = 10_000
AnyPlan = Plan | SetPlan | MeasuredPlan


@takes_measure
def plans(
    n: int,
    m: int,
    *,
    count: int | None = None,
    family: str | None = None,
    zone: int | None = None,
    neighbours: Label | None = None,
    window: int | None = None,
) -> Iterator[AnyPlan]:
    """List every construction for a sequence of length n on m channels, or for a set.

    Args:
        n: The length, which is the number of points.
        m: The number of channels, or blocks.
        count: Plan a set of so many sequences.
        family: Only this family, such as "cyclotomic".
        $measure

    Returns:
        An iterator of plans, the best first. Each promises an `index`: the most slots in which a
        sequence agrees with a shift of itself, or of another. Each has a `derivation`, and
        `build()` gives the verified design or set. Under a `zone`, `neighbours` or a `window`, each
        also promises `collisions`, and those decide the order.

    Raises:
        InputError: If the numbers make no sense, or there is no such family. The message lists
            the families.

    Examples:
        >>> from pcdp_sat.constructions import plans
        >>> next(plans(255, 16, count=8)).build()
        <(255, 16, 16)-set of 8>
    """
    measure = {"zone": zone, "neighbours": neighbours, "window": window}
    if (request := Request.of(n, m, measure, count)).measure:
        return measured_plans(request, family)
    return _plans_up_to(None, n, m, count, family)


def _plans_up_to(
    index: int | None, n: int, m: int, count: int | None, family: str | None
) -> Iterator[AnyPlan]:
    if count is None:
        return plans_for(n, m, family, index=index)
    return set_plans_for(n, m, count, family, index)


@takes_measure
def optimal_plans(
    lengths: Iterable[int],
    m: int,
    *,
    count: int | None = None,
    family: str | None = None,
    zone: int | None = None,
    neighbours: Label | None = None,
    window: int | None = None,
) -> list[AnyPlan]:
    """Find the lengths at which m channels have a construction that meets the lower bound.

    Args:
        lengths: At most 10,000 lengths to try.
        m: The number of channels, or blocks.
        count: Plan sets of so many sequences.
        family: Only this family, such as "cyclotomic".
        $measure

    Returns:
        The best plan for each such length. It has its `n`, its `index` and a `derivation`, and
        `build()` gives the verified design or set. Under a `zone`, `neighbours` or a `window`, it
        is its `collisions` that meet the bound.

    Raises:
        InputError: If there are too many lengths, or there is no such family.

    Examples:
        >>> from pcdp_sat.constructions import optimal_plans
        >>> [plan.n for plan in optimal_plans(range(238, 243), 40)]
        [240]
    """
    listed = list(islice(lengths, MAX_LENGTHS + 1))
    links = 1 if count is None else whole_number("the count", count, 1)
    if len(listed) > MAX_LENGTHS:
        raise InputError(f"a range takes at most {MAX_LENGTHS:,} lengths")
    usable = (n for n in listed if whole_number("m", m, 1) <= n * links)
    measure = {"zone": zone, "neighbours": neighbours, "window": window}
    longest = Measure.of(measure, MAX_LENGTH)
    requests = (Request.of(n, m, measure, count) for n in usable if n >= (longest.window or n))
    return [plan for request in requests if (plan := _optimal_plan(request, family))]


def _optimal_plan(request: Request, family: str | None) -> AnyPlan | None:
    if request.measure:
        best = next(measured_plans(request, family), None)
        return best if best and best.collisions == best_collision_bound(request).value else None
    count = request.count if request.is_set else None
    return next(_plans_up_to(best_bound(request).value, request.n, request.m, count, family), None)
