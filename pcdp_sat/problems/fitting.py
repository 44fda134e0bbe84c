"""What the constructions give a request that has options, or sequences in use."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.engine import WORK, Family, Fit, continuation, fit, repaired
from pcdp_sat.engines.standing import Standing
from pcdp_sat.support.arrays import Ints

_FAMILIES_TRIED = 8
_REPAIRS_TRIED = 2


def fitted_recipes(
    standing: Standing[Any], request: Request, families: Iterable[Family], fits: list[Fit]
) -> Iterator[Recipe[Any]]:
    """From the best families, each with half the work of the last. `fits` collects what is made."""
    for rank, family in enumerate(islice(families, _FAMILIES_TRIED)):
        if not standing.is_beaten_by(family.promise):
            return
        fitted = fit(family, request, WORK >> rank)
        fits.append(fitted)
        yield from _recipes(standing, request, fitted, may_repair=rank < _REPAIRS_TRIED)
        if standing.is_over():
            return


def continued_recipes(
    standing: Standing[Any], request: Request, families: Iterable[Family], fits: list[Fit]
) -> Iterator[Recipe[Any]]:
    for rank, family in enumerate(islice(families, _FAMILIES_TRIED)):
        if fitted := continuation(family, request, 4 * WORK >> rank):
            fits.append(fitted)
            yield from _recipes(standing, request, fitted, may_repair=True)
            return
        if standing.is_over():
            return


def _recipes(
    standing: Standing[Any], request: Request, fitted: Fit, may_repair: bool
) -> Iterator[Recipe[Any]]:
    if fitted.faults == 0 or (may_repair and fitted.is_repairable(request)):
        rows = _repaired_in_time(standing, request, fitted)
        if rows is not None:
            yield Recipe.ready(rows, fitted.derivation(request))


def _repaired_in_time(standing: Standing[Any], request: Request, fitted: Fit) -> Ints | None:
    turns = repaired(fitted, request)
    try:
        while not (fitted.faults and standing.deadline.passed):
            next(turns)
    except StopIteration as end:
        rows: Ints | None = end.value
        return rows
    return None
