"""The constructions that are worth measuring under a zone, neighbours or a window."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from pcdp_sat.constructions.measured import MeasuredPlan, measured_plans
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.derivation import Derivation, set_name
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.engine import WORK, Family, fit
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.fitting import recipes_of
from pcdp_sat.problems.tables import TableProblem
from pcdp_sat.support.arrays import Ints

_COMPARISONS = 10**8
"""For measuring each kind of candidate."""
_MOST_PLANS, _MOST_FAMILIES = 3, 8


def candidates(
    standing: Standing[Any], request: Request, plain: TableProblem[Any, Any], index_goal: int
) -> Iterator[Recipe[Any]]:
    """The best promises, and then families that promise only an index. One is always tried."""
    if request.counts_index:
        return
    affordable = _COMPARISONS // (request.comparisons() + 100 * request.n * request.count)
    plans = islice(measured_plans(request, plain.family), max(1, min(affordable, _MOST_PLANS)))
    families = islice(plain.families_on(request.m), min(affordable, _MOST_FAMILIES))
    spread = (
        _spread_out(family, request) for family in families if family.size > request.count > 1
    )
    for rank, family in enumerate(chain(map(_family_of, plans), spread)):
        is_best = standing.settled and (not standing.design or standing.design.index <= index_goal)
        if is_best or (rank and standing.deadline.passed) or standing.is_closed:
            return
        fitted = fit(family, request, WORK >> 5)
        yield from recipes_of(standing, request, fitted, may_repair=True)


def _family_of(plan: MeasuredPlan) -> Family:
    return Family(plan.m, plan.request.count, plan.index, lambda _: plan.rows(), plan.derivation)


def _spread_out(family: Family, request: Request) -> Family:
    """Members next to each other often differ by a constant, and so are neighbours throughout."""
    count, size = request.count, min(family.size, max(family.m, request.count))

    def members(_: int) -> Ints:
        return family.members(size)[:: size // count][:count]

    name = set_name(request.n, family.m, count, family.promised_index)
    derivation = Derivation(name, "choosing sequences far apart", (family.derivation,))
    return family._replace(size=count, members=members, derivation=derivation)
