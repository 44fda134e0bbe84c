"""What a solver reports."""

from collections.abc import Sequence
from typing import NamedTuple

SOLVER_NAMES = {"sat": "CaDiCaL", "cpsat": "CP-SAT"}
WORK_PER_EFFORT = 10_000_000


class Outcome(NamedTuple):
    satisfiable: bool | None
    """None if the effort or the time ran out."""
    true_variables: Sequence[int] = ()
    proof: str = ""
