"""Questions about many plans at once, for single sequences and for sets."""

from collections.abc import Iterable, Iterator
from itertools import islice

from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.constructions.recipe import Plan
from pcdp_sat.constructions.sets.plan import SetPlan
from pcdp_sat.constructions.sets.planner import set_plans_for
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.errors import InputError, whole_number

MAX_LENGTHS = 10_000


def plans(
    n: int, m: int, *, count: int | None = None, family: str | None = None
) -> Iterator[Plan | SetPlan]:
    """List every construction for a sequence of length n on m channels, or for a set.

    Args:
        n: The length, which is the number of points.
        m: The number of channels, or blocks.
        count: Plan a set of so many sequences.
        family: Only this family, such as "cyclotomic".

    Returns:
        An iterator of plans, the best first. Each promises an `index`: the most slots in which a
        sequence agrees with a shift of itself, or of another. Each has a `derivation`, and
        `build()` gives the verified design or set.

    Raises:
        InputError: If the numbers make no sense, or there is no such family. The message lists
            the families.

    Examples:
        >>> from pcdp_sat.constructions import plans
        >>> next(plans(255, 16, count=8)).build()
        <(255, 16, 16)-set of 8>
    """
    return _plans_up_to(None, n, m, count, family)


def _plans_up_to(
    index: int | None, n: int, m: int, count: int | None, family: str | None
) -> Iterator[Plan | SetPlan]:
    if count is None:
        return plans_for(n, m, family, index=index)
    return set_plans_for(n, m, count, family, index)


def optimal_plans(
    lengths: Iterable[int], m: int, *, count: int | None = None, family: str | None = None
) -> list[Plan | SetPlan]:
    """Find the lengths at which m channels have a construction that meets the lower bound.

    Args:
        lengths: At most 10,000 lengths to try.
        m: The number of channels, or blocks.
        count: Plan sets of so many sequences.
        family: Only this family, such as "cyclotomic".

    Returns:
        The best plan for each such length. It has its `n`, its `index` and a `derivation`, and
        `build()` gives the verified design or set.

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
    bounds = ((n, best_bound(Request.of(n, m, count=count)).value) for n in usable)
    best = (next(_plans_up_to(bound, n, m, count, family), None) for n, bound in bounds)
    return [plan for plan in best if plan]
