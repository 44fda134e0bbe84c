"""What a file claims of the collisions by its measure, and the status that rests on those."""

from collections.abc import Iterator
from dataclasses import replace

from pcdp_sat.bounds.arguments import ARGUMENTS, INDEX_BOUND
from pcdp_sat.claims.bounds import check_bound_claims
from pcdp_sat.claims.common import (
    Claims,
    altered_figures,
    is_own,
    least_claimed,
    mismatches,
    refuse,
    status_faults,
)
from pcdp_sat.claims.lookup import look_up
from pcdp_sat.designs.answer import Collisions, describe_distance
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.problems.measured import MeasuredProblem
from pcdp_sat.shipped.known import known_collision_bounds
from pcdp_sat.support.errors import InvalidDesignError, whole_number

_KEYS = ("measure", "collisions", "collisions_bound", "wanted_collisions")


def claims_collisions(claims: Claims) -> bool:
    return is_own(claims) and any(claims.get(key) is not None for key in _KEYS)


def check_collision_claims(
    claims: Claims, problem: MeasuredProblem, design: Design | SequenceSet | None
) -> str | None:
    """Raises `InvalidDesignError`. Returns a remark if a bound could not be confirmed."""
    # The status and the sentences speak of the collisions.
    of_index = {**claims, "status": None, "condition": None, "prose": (), "restated": ()}
    remark = check_bound_claims(of_index, problem.plain, design.index if design else None)
    request, known, wanted = problem.request, problem.bound(), problem.acceptable
    measured = Collisions(request.measure, known, problem.burst(design) if design else None)
    facts, bound = measured.to_json(), claims.get("collisions_bound")
    refuse(mismatches(claims, {key: facts[key] for key in ("collisions", "collisions_at")}))
    if bound is not None:
        bound = whole_number("the bound on the collisions", bound, 0)
    sentences = [request.condition(problem.index, problem.collisions)]
    if design:
        design.check_index(problem.plain.acceptable)
        sentences.append(measured.describe(request.count))
        sentences.append(describe_distance(facts["collisions"], bound or 0))
    refuse(status_faults(claims, facts["collisions"], bound, wanted))
    refuse(altered_figures([claims.get("condition"), *claims.get("prose", ())], sentences))
    if bound is not None and claims.get("collisions_argument") is not None:
        refuse(_argument_faults(claims, problem, bound))
    least = least_claimed(claims, facts["collisions"], bound, wanted)
    if least <= known.value:
        return remark
    for method in "construct", "stored":
        reached = look_up(replace(problem, collisions=None), method).collisions
        if reached is not None and reached < least:
            raise InvalidDesignError(
                f"the file claims that collisions cannot be below {least}, but {reached} exists"
            )
    doubt = f"not confirmed: the file's claim that collisions cannot be below {least}"
    return "\n".join(filter(None, (remark, doubt)))


def _argument_faults(claims: Claims, problem: MeasuredProblem, value: int) -> Iterator[str]:
    request, name = problem.request, str(claims["collisions_argument"])
    argument, on_index = ARGUMENTS.get(name), claims.get("lower_bound") or 0
    if argument and argument.needs_search and (request.counts_index or not argument.refutes):
        return
    if argument is INDEX_BOUND and value > request.n and on_index > problem.plain.acceptable:
        return  # it follows from the bound on the index, which is checked by itself
    reasons = [
        bound.reason
        for use_atlas in (True, False)
        for bound in known_collision_bounds(request, problem.index, use_atlas)
        if (bound.value, bound.argument) == (value, name)
    ]
    if not reasons:
        yield f"the argument {name[:40]} does not give the bound {value} on the collisions"
    elif claims.get("collisions_reason") not in reasons:
        yield from altered_figures([claims.get("collisions_reason")], reasons)
