"""What the constructions give a request that has options, or sequences in use."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.engine import WORK, Family, Fit, continuation, fit, repaired
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_FAMILIES_TRIED, _FAMILIES_TRIED_IF_LARGE = 32, 4
_MOST_HALVINGS = 7
_REPAIRS_TRIED = 2


def fitted_recipes(
    standing: Standing[Any], request: Request, families: Iterable[Family], fits: list[Fit]
) -> Iterator[Recipe[Any]]:
    """`fits` collects what is made."""
    for rank, (family, work) in enumerate(_with_work(families, request)):
        if not standing.is_beaten_by(family.promised_index) or _is_too_late(standing, rank):
            return
        fitted = fit(family, request, work)
        fits.append(fitted)
        yield from recipes_of(standing, request, fitted, may_repair=rank < _REPAIRS_TRIED)
        if standing.settled:
            return


def continued_recipes(
    standing: Standing[Any], request: Request, families: Iterable[Family], fits: list[Fit]
) -> Iterator[Recipe[Any]]:
    """From the first family that the fixed sequences are found to belong to."""
    for rank, (family, work) in enumerate(_with_work(families, request)):
        if _is_too_late(standing, rank):
            return
        if fitted := continuation(family, request, work):
            fits.append(fitted)
            yield from recipes_of(standing, request, fitted, may_repair=True)
            return


def _is_too_late(standing: Standing[Any], rank: int) -> bool:
    """Is it too late to try the family of this rank?

    The best, of rank 0, is tried even after the deadline, unless that costs a long verification.
    """
    return standing.deadline.passed if rank else standing.is_closed


def _with_work(families: Iterable[Family], request: Request) -> Iterator[tuple[Family, int]]:
    """The best few, each with half the work of the last."""
    tried = islice(families, _FAMILIES_TRIED_IF_LARGE if request.is_large else _FAMILIES_TRIED)
    return ((family, WORK >> min(rank, _MOST_HALVINGS)) for rank, family in enumerate(tried))


def recipes_of(
    standing: Standing[Any], request: Request, fitted: Fit, may_repair: bool
) -> Iterator[Recipe[Any]]:
    if fitted.faults == 0 or (may_repair and fitted.is_repairable(request)):
        rows = _repaired_in_time(standing, request, fitted)
        if rows is not None:
            yield Recipe.ready(rows, fitted.derivation(request))


def _repaired_in_time(standing: Standing[Any], request: Request, fitted: Fit) -> Ints | None:
    """Only a gap can make that slower than the verifier."""
    turns = repaired(fitted, request)
    try:
        while not (fitted.faults and request.min_gap and standing.deadline.passed):
            next(turns)
    except StopIteration as end:
        rows: Ints | None = end.value
        return rows
    return None
