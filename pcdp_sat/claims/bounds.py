"""What a file claims of the lower bound, and the status that rests on it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pcdp_sat.bounds.arguments import ARGUMENTS, CODE, GAP, Argument, index_step
from pcdp_sat.bounds.superseded import superseded_bounds
from pcdp_sat.claims.common import (
    Claims,
    altered_figures,
    least_claimed,
    mismatches,
    refuse,
    status_faults,
)
from pcdp_sat.claims.lookup import best_known, known_design, look_up
from pcdp_sat.constructions.sets.planner import on_own_channels
from pcdp_sat.designs.answer import describe_distance
from pcdp_sat.designs.request import Request
from pcdp_sat.problems.tables import TableProblem
from pcdp_sat.shipped.known import known_bounds
from pcdp_sat.support.errors import InvalidDesignError, whole_number

_NEWER = (CODE.name, GAP.name)
"""A release without these may have needed a search for a bound that they give."""


def check_bound_claims(
    claims: Claims, problem: TableProblem[Any, Any], index: int | None
) -> str | None:
    """Raises `InvalidDesignError`. Returns a remark if the bound could not be confirmed."""
    request, bound = problem.request, claims.get("lower_bound")
    if bound is not None:
        bound = whole_number("the lower bound", bound, 0)
    wanted = problem.acceptable
    refuse(status_faults(claims, index, bound, wanted if "wanted_index" in claims else None))
    if index is not None and bound is not None:
        refuse(altered_figures(claims.get("prose", ()), [describe_distance(index, bound)]))
    least = least_claimed(claims, index, bound, wanted)
    if not least and "bound_argument" not in claims:
        return None

    argument = ARGUMENTS.get(str(claims.get("bound_argument")))
    if argument and argument.refutes:
        refuse(_exhaustion_faults(argument, request, least))
    # Commented files that carry no list of constraints may have had some.
    is_request_known = "constraints" in claims
    if is_request_known and bound is not None and claims.get("bound_argument") is not None:
        refuse(_argument_faults(claims, argument, bound, request))
    refuse(altered_figures([claims.get("condition")], [request.condition(problem.wanted)]))
    if least <= problem.bound().value:
        return None
    doubt = f"not confirmed: the file's claim that no index is below {least}"
    if not is_request_known:
        return f"{doubt}. It may rest on constraints that the file does not record"
    for reached in _known_indices(replace(problem, index=None)):
        if reached < least:
            raise InvalidDesignError(
                f"the file claims that no index is below {least}, but {reached} exists"
            )
    return doubt


def _exhaustion_faults(argument: Argument, request: Request, bound: int) -> Iterator[str]:
    n, m, step = request.n, request.m, index_step(request.m)
    if (n - bound) % step or not argument.applies(n, m, bound - step):
        yield f"the argument {argument.name} cannot give the bound {bound} for n = {n}, m = {m}"
    elif (reached := best_known(n, m)) < bound:
        yield (
            f"by the argument {argument.name}, no sequence with n = {n}, m = {m} has an index "
            f"below {bound}, but {reached} exists"
        )


def _argument_faults(
    claims: Claims, argument: Argument | None, value: int, request: Request
) -> Iterator[str]:
    """A file may name any argument that gives its bound, though a better one is known by now."""
    counted = [*known_bounds(request, use_atlas=False), *superseded_bounds(request, value)]
    best = max(counted, key=lambda bound: bound.value)
    if argument and argument.needs_search:
        if any(value <= bound.value and bound.argument not in _NEWER for bound in counted):
            yield f"the bound {value} does not come from the argument {argument.name}"
        return
    claimed = value, claims["bound_argument"]
    meant = next((bound for bound in counted if (bound.value, bound.argument) == claimed), best)
    yield from mismatches(claims, {"lower_bound": meant.value, "bound_argument": meant.argument})
    yield from altered_figures([claims.get("bound_reason")], [meant.reason])


def _known_indices(problem: TableProblem[Any, Any]) -> Iterator[int]:
    """Of the verified designs that the constructions and the atlas give for this request."""
    for method in "construct", "stored":
        if design := look_up(problem, method).design:
            yield design.index
    n, m, count = problem.request.n, problem.request.m, problem.request.count
    if problem.request.is_set and m >= count and (single := known_design(n, min(m // count, n))):
        links = problem.admit(on_own_channels(single, count))
        if links:
            yield links.index
