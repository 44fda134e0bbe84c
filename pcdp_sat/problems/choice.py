"""The problem that a request poses."""

from typing import Any

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.request import Request
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.problems.sets import SetProblem
from pcdp_sat.problems.tables import TableProblem


def table_problem(
    request: Request, index: int | None = None, start: Recipe[Any] | None = None
) -> TableProblem[Any, Any]:
    if request.is_set:
        return SetProblem(request, index, start=start)
    return SequenceProblem(request, index, start=start)
