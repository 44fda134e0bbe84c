"""Finding difference systems of sets that leave as much room for data as possible."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.bounds.redundancy import redundancy_bound
from pcdp_sat.clock import Deadline
from pcdp_sat.designs.answer import Bound, Status
from pcdp_sat.designs.system import MAX_ALPHABET, DifferenceSystem
from pcdp_sat.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.search.crew import Crew
from pcdp_sat.search.effort import Effort
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.outcome import SOLVER_NAMES, WORK_PER_EFFORT
from pcdp_sat.search.exact.solver import Solver
from pcdp_sat.search.exact.systems import SystemEncoding
from pcdp_sat.search.turns import Seat, Turns, take_turns

MAX_LENGTH = 1 << 14
_SMALL_MODEL = 20_000
_FIRST_RUN = 100_000
_LONGEST_RUN = 8_000_000
_RUNS_AT_ONCE = 4


@dataclass(frozen=True, repr=False)
class SystemAnswer:
    """The system of least redundancy found, and a lower bound on the redundancy."""

    n: int
    bound: Bound
    system: DifferenceSystem | None = None
    how: str | None = None
    interrupted: bool = False

    @property
    def status(self) -> Status:
        if self.system:
            return Status.OPTIMAL if self.system.redundancy == self.bound.value else Status.FOUND
        return Status.IMPOSSIBLE if self.bound.value > self.n else Status.UNKNOWN

    def __repr__(self) -> str:
        found = (
            f"{self.system} of redundancy {self.system.redundancy}, by {self.how}"
            if self.system
            else "no system"
        )
        bound = "reason" if self.status is Status.IMPOSSIBLE else f"lower bound {self.bound.value}"
        return f"{self.status}: {found}\n{bound}: {self.bound.reason}"


class _Search:
    def __init__(self, n: int, alphabet: int, index: int, effort: Effort) -> None:
        self.n, self.alphabet, self.index, self.effort = n, alphabet, index, effort
        self.deadline = Deadline(effort.time_limit)
        self.answer = SystemAnswer(n, redundancy_bound(n, alphabet, index))

    @property
    def encoding(self) -> SystemEncoding:
        """The question whether the best system so far can be beaten."""
        target = self.answer.system.redundancy - 1 if self.answer.system else self.n
        return SystemEncoding(self.n, min(self.alphabet, self.n), self.index, target)

    def is_over(self) -> bool:
        return self.answer.status in (Status.OPTIMAL, Status.IMPOSSIBLE) or self.deadline.passed

    def accept(self, marker: Ints, how: str) -> None:
        system = DifferenceSystem(marker, self.alphabet)
        if system.index < self.index:
            raise InvalidDesignError(f"{how} gave a {system}, and index {self.index} was asked for")
        self.answer = replace(self.answer, system=system, how=f"{how}, seed {self.effort.seed}")

    def by_local_search(self) -> Turns:
        """Climb from the bound to a first system, and then come down again."""
        from pcdp_sat.search.kernels.markers import search_marker

        def run(seed: int) -> Ints | None:
            marker, symbols = np.empty(self.n, np.int64), self.encoding.alphabet
            return (
                marker if search_marker(marker, symbols, self.index, points, work, seed) else None
            )

        seeds, points, work = count(self.effort.seed << 30), self.answer.bound.value, _FIRST_RUN
        with Crew(self.effort.threads, self.deadline) as crew:
            while True:
                batch = [next(seeds) for _ in range(_RUNS_AT_ONCE)]
                markers = crew.run(run, batch, work, lambda marker: marker is not None)
                if markers and markers[-1] is not None:
                    self.accept(markers[-1], "local search")
                else:
                    work = min(work * 5 // 4, max(_LONGEST_RUN, 100 * points**2))
                yield work * _RUNS_AT_ONCE
                climbed = points + 1 + points // 12
                points = self.encoding.redundancy if self.answer.system else min(climbed, self.n)

    def by_solver(self, backend: str, workers: int) -> Turns:
        name = SOLVER_NAMES[backend]
        with Solver(backend, self.deadline, self.effort.seed, workers) as solver:
            for turn in count(1):
                encoding = self.encoding
                outcome = solver.attempt(encoding, turn * turn)
                if outcome.satisfiable:
                    self.accept(encoding.decode(outcome.true_variables), name)
                elif outcome.satisfiable is False:
                    reason = f"{name} finds no system of redundancy {encoding.redundancy} or less"
                    bound = Bound(encoding.redundancy + 1, backend, reason)
                    self.answer = replace(self.answer, bound=bound)
                yield turn * turn * WORK_PER_EFFORT


def find_system(
    n: int,
    alphabet: int,
    index: int,
    *,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
) -> SystemAnswer:
    """A marker with as few fixed symbols as possible, for frames of length n.

    `index` is the comma-free index to reach. The method is auto, search, sat or cpsat.

    >>> find_system(25, 2, 3).system.redundancy
    12
    """
    whole_number("n", n, 2, MAX_LENGTH)
    whole_number("the alphabet", alphabet, 2, MAX_ALPHABET)
    effort = Effort(method, time_limit, seed, workers)
    if not effort.searches:
        raise InputError(f"no systems are stored or constructed, so method {method} has none")
    search = _Search(n, alphabet, whole_number("the index", index, 1), effort)
    if method in SOLVER_NAMES:
        refuse_if_too_large(search.encoding)
        seats = [Seat(search.by_solver(method, effort.threads))]
    else:
        seats = [Seat(search.by_local_search())]
        if method == "auto" and search.encoding.size <= _SMALL_MODEL:
            seats.append(Seat(search.by_solver("sat", 1), delay=20_000_000))
    with search.deadline.catching_interrupts():
        take_turns(seats, search.is_over)
    return replace(search.answer, interrupted=search.deadline.interrupted)
