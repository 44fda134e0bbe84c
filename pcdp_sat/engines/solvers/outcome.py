"""What a solver is told, and what it reports."""

from collections.abc import Sequence
from typing import NamedTuple

WORK_PER_EFFORT = 10_000_000


class Settings(NamedTuple):
    backend: str
    """"sat" or "cpsat"."""
    seed: int = 0
    workers: int = 1
    with_proof: bool = False
    is_brief: bool = False
    """Is it one of many short attempts, each on a model of its own?"""


class Outcome(NamedTuple):
    satisfiable: bool | None
    """None if the effort or the time ran out."""
    true_variables: Sequence[int] = ()
    is_best: bool = False
    """Is it proved that no solution makes more of the model's preferred literals true?"""
    proof: str = ""
    failure: str = ""
