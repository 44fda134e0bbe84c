"""How hard to try, and by what means."""

import os
from dataclasses import dataclass

from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.docstrings import Function, fill_docstring
from pcdp_sat.support.errors import InputError, whole_number

METHODS = ("auto", "construct", "stored", "search", "sat", "cpsat")
SOLVER_NAMES = {"sat": "CaDiCaL", "cpsat": "CP-SAT"}
SEEDS = 1 << 32
_MAX_WORKERS = 1024

_HELP = """\
time_limit: In seconds. When it passes, or on Ctrl-C, the best so far is returned.
seed: The same arguments give the same result, if the run ends before its limit.
workers: How many cores to use. The default is all."""


def takes_effort(function: Function) -> Function:
    """Spell `$effort` out in a function's docstring."""
    return fill_docstring(function, "$effort", _HELP)


@dataclass(frozen=True)
class Effort:
    method: str = "auto"
    time_limit: float = 10
    seed: int = 0
    workers: int | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(
                f"there is no method {self.method!r}: choose from {', '.join(METHODS)}"
            )
        Deadline(self.time_limit)
        whole_number("the seed", self.seed, 0, SEEDS - 1)
        if self.workers is not None:
            whole_number("the number of workers", self.workers, 1, _MAX_WORKERS)

    @property
    def constructs(self) -> bool:
        return self.method in ("auto", "construct")

    @property
    def uses_stored(self) -> bool:
        return self.method in ("auto", "stored")

    @property
    def searches(self) -> bool:
        return self.method not in ("construct", "stored")

    @property
    def threads(self) -> int:
        """The workers asked for, or else one for each core that this process may use."""
        cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
        return self.workers or len(cores) or os.cpu_count() or 1
