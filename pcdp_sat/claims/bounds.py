"""What a file claims of the lower bound, and the status that rests on it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from pcdp_sat.claims.common import (
    Claims,
    best_known,
    known_design,
    look_up,
    mismatches,
    refuse,
    status_faults,
)
from pcdp_sat.designs.answer import Bound, Status
from pcdp_sat.engines.exhaustion import multipliers, three_blocks
from pcdp_sat.problems.pipeline import Problem, blank_answer
from pcdp_sat.problems.sets import SetProblem
from pcdp_sat.problems.tables import TableProblem
from pcdp_sat.support.arithmetic import prime_factors
from pcdp_sat.support.effort import SOLVER_NAMES
from pcdp_sat.support.errors import InvalidDesignError, whole_number

_EXHAUSTIONS = ("quotient", "exhaustive", "multiplier", "three-blocks")
"""These know nothing of constraints or of sets, so what they prove is a bound on rho(n, m)."""


def check_bound_claims(
    claims: Claims, problem: TableProblem[Any, Any], index: int | None
) -> str | None:
    """Raises `InvalidDesignError`. Returns a remark if the bound could not be confirmed."""
    bound = claims.get("lower_bound")
    if bound is not None:
        bound = whole_number("the lower bound", bound, 0)
    wanted = problem.worst if problem.wanted is None else min(problem.wanted, problem.worst)
    refuse(status_faults(claims, index, bound, wanted if "wanted_index" in claims else None))
    if index is not None and bound is not None:
        refuse(mismatches(claims, {"distance": index - bound}))
    least = bound or 0
    if claims.get("status") == Status.OPTIMAL and index is not None:
        least = index
    elif claims.get("status") == Status.IMPOSSIBLE:
        least = max(least, wanted + 1)
    if not least and "bound_argument" not in claims:
        return None

    counted = problem.bound()
    # Commented files that carry no list of constraints may have had some.
    is_request_known = "constraints" in claims
    if claims.get("bound_argument") in _EXHAUSTIONS:
        refuse(_exhaustion_faults(claims["bound_argument"], problem, least))
    if is_request_known and bound is not None:
        refuse(_argument_faults(claims, bound, counted))
    if "condition" in claims:
        refuse(mismatches(claims, {"condition": _condition(problem)}))
    if least <= counted.value:
        return None
    doubt = f"not confirmed: the file's claim that no index is below {least}"
    if is_request_known:
        for reached in _known_indices(replace(problem, index=None)):
            if reached < least:
                raise InvalidDesignError(
                    f"the file claims that no index is below {least}, but {reached} exists"
                )
    else:
        doubt += ". It may rest on constraints that the file does not record"
    stored = problem.stored_bound()
    return None if stored and least <= stored.value else doubt


def _condition(problem: Problem[Any, Any]) -> str:
    return str(blank_answer(problem).condition)


def _exhaustion_faults(argument: str, problem: TableProblem[Any, Any], bound: int) -> Iterator[str]:
    n, m = problem.request.n, problem.request.m
    if not _can_prove(argument, n, m, bound):
        yield f"the argument {argument} cannot give the bound {bound} for n = {n}, m = {m}"
    elif (reached := best_known(n, m)) < bound:
        yield (
            f"by the argument {argument}, no sequence with n = {n}, m = {m} has an index below "
            f"{bound}, but {reached} exists"
        )


def _can_prove(argument: str, n: int, m: int, bound: int) -> bool:
    if m >= n or (m == 2 and (n - bound) % 2):  # two blocks give the index the parity of n
        return False
    if argument == "three-blocks":
        return three_blocks.applies(n, m, bound - 1)
    if argument == "multiplier":
        return multipliers.applies(n, m, bound - 2)
    return argument == "exhaustive" or len(prime_factors(n)) > 1


def _argument_faults(claims: Claims, bound: int, counted: Bound) -> Iterator[str]:
    argument, reason = claims.get("bound_argument"), claims.get("bound_reason")
    if argument in (*_EXHAUSTIONS, *SOLVER_NAMES):
        refuted = re.search(r"index (\d{1,18})$", str(reason))
        if bound <= counted.value or (refuted and not 0 < bound - int(refuted[1]) <= 2):
            yield f"the bound {bound} does not come from the argument {argument} as it is given"
    elif argument is not None:
        facts = {"lower_bound": counted.value, "bound_argument": counted.argument}
        yield from mismatches(claims, facts | {"bound_reason": counted.reason})


def _known_indices(problem: Problem[Any, Any]) -> Iterator[int]:
    """Of the verified designs that the constructions and the atlas give for this request."""
    for method in "construct", "stored":
        if design := look_up(problem, method).design:
            yield design.index
    if isinstance(problem, SetProblem):
        # One sequence makes a set, if each link takes it on channels of its own.
        n, m, count = problem.request.n, problem.request.m, problem.request.count
        if m >= count and (single := known_design(n, min(m // count, n))):
            links = problem.admit(single.array * count + np.arange(count)[:, None])
            if links:
                yield links.index
