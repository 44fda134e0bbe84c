"""What pcdp itself knows of a request, to hold a claim against."""

from typing import Any, TypeVar

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.problems.pipeline import Problem, solve
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.shipped import atlas
from pcdp_sat.support.effort import Effort

_Result = TypeVar("_Result")


def look_up(problem: Problem[Any, _Result], method: str, seconds: float = 10) -> _Result:
    answer = solve(problem, Effort(method, seconds))
    if getattr(answer, "interrupted", False):
        raise KeyboardInterrupt
    return answer


def known_design(n: int, m: int) -> Design | None:
    """The best that the constructions and the atlas give."""
    method = "stored" if n <= atlas.MAX_LENGTH else "construct"
    return look_up(SequenceProblem(Request.of(n, m)), method).design


def best_known(n: int, m: int) -> int:
    """An index that can be reached: that of the known design, or else n."""
    design = known_design(n, m)
    return design.index if design else n
